// The URL fragment records what is shown, as #message=ID&step=N&node=ID&floor=N.

// Browsers refuse a page that rewrites its URL many times a second.
const PAUSE_MILLISECONDS = 350;

/** @typedef {{message?: string, step?: string, node?: string, floor?: string}} UrlState */

let lastWritten = -Infinity;
let timer = 0;

/** @returns {UrlState} */
export function readUrlState() {
  clearTimeout(timer);
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {UrlState} state */
export function writeUrlState(state) {
  const write = () => {
    lastWritten = performance.now();
    history.replaceState(
      null,
      "",
      `#${new URLSearchParams(Object.entries(state).filter(([, value]) => value !== undefined))}`,
    );
  };
  clearTimeout(timer);
  const wait = lastWritten + PAUSE_MILLISECONDS - performance.now();
  if (wait > 0) timer = setTimeout(write, wait);
  else write();
}
