import { part } from "./dom.js";

/** @type {Map<string, string>} */
const colours = new Map();

/**
 * One of the colours of theme.css, for a canvas.
 * @param {string} name
 */
export function colour(name) {
  const value = colours.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  colours.set(name, value);
  return value;
}

/**
 * Follows the system's theme until the reader chooses the other.
 * @param {() => void} changed
 */
export function startTheme(changed) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;
  const apply = (/** @type {boolean} */ isDark) => {
    root.dataset.theme = isDark ? "dark" : "light";
    part("theme").textContent = isDark ? "Light" : "Dark";
    colours.clear();
    changed();
  };
  system.onchange = () => apply(system.matches);
  part("theme").onclick = () => apply(root.dataset.theme !== "dark");
  apply(system.matches);
  // Paper is white.
  addEventListener("beforeprint", () => {
    if (root.dataset.theme !== "dark") return;
    apply(false);
    addEventListener("afterprint", () => apply(true), { once: true });
  });
}
