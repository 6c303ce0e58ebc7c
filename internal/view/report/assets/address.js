// The address remembers what is shown, as #message=ID&step=N&node=ID.

// Browsers refuse a page that rewrites its address many times a second.
const PAUSE_MILLISECONDS = 350;

/** @typedef {{message?: string, step?: string, node?: string}} Address */

let lastWritten = -Infinity;
let timer = 0;

/** @returns {Address} */
export function readAddress() {
  clearTimeout(timer);
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {Address} address */
export function writeAddress(address) {
  const write = () => {
    lastWritten = performance.now();
    history.replaceState(null, "", `#${new URLSearchParams(Object.entries(address).filter(([, value]) => value !== undefined))}`);
  };
  clearTimeout(timer);
  const wait = lastWritten + PAUSE_MILLISECONDS - performance.now();
  if (wait > 0) timer = setTimeout(write, wait);
  else write();
}
