// Numbers as the terminal writes them, whatever the reader's locale.

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} n */
export const count = (n) => whole.format(n);

/** @param {number} n @param {string} noun */
export const counted = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

/**
 * Three significant digits, or all of a large number's whole digits.
 * @param {number} v
 */
export const number = (v) => (v !== 0 && Math.abs(v) < 99.95 ? v.toPrecision(3) : count(v));

/**
 * A round number without the dust of its arithmetic.
 * @param {number} v
 */
export const round = (v) => (v || 0).toLocaleString("en", { maximumSignificantDigits: 7 });

/** @param {number} v */
export const metres = (v) => (v >= 10000 ? `${number(v / 1000)}\u00a0km` : `${number(v)}\u00a0m`);

/** @param {number} v */
export function seconds(v) {
  if (v >= 2 * 86400) return `${number(v / 86400)}\u00a0days`;
  if (v >= 7200) return `${number(v / 3600)}\u00a0h`;
  if (v >= 120) return `${number(v / 60)}\u00a0min`;
  return v >= 1 || v === 0 ? `${number(v)}\u00a0s` : `${number(v * 1000)}\u00a0ms`;
}

/**
 * The least of 1, 2 or 5 times a power of ten that is no smaller than a size.
 * @param {number} size
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((digit) => digit * power >= size) ?? 10);
}
