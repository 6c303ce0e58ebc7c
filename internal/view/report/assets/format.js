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
 * A round number without its floating-point error.
 * @param {number} v
 */
export const round = (v) => (v || 0).toLocaleString("en", { maximumSignificantDigits: 7 });

/** @param {number} v */
export const metres = (v) => (v >= 10000 ? `${number(v / 1000)}\u00a0km` : `${number(v)}\u00a0m`);

/**
 * Returns a function that writes times in the unit that suits a typical one.
 * @param {number} typical in seconds
 * @returns {(v: number) => string}
 */
function inUnitOf(typical) {
  const within = (/** @type {number} */ size, /** @type {string} */ name) => (/** @type {number} */ v) =>
    `${number(v / size)}\u00a0${name}`;
  if (typical >= 2 * 86400) return within(86400, "days");
  if (typical >= 7200) return within(3600, "h");
  if (typical >= 120) return within(60, "min");
  return typical >= 1 || typical === 0 ? within(1, "s") : within(0.001, "ms");
}

/** @param {number} v */
export const seconds = (v) => inUnitOf(v)(v);

/** The lower middle value, or 0 for none. @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;

/**
 * Returns a function that writes all of a column's times in one unit.
 * @param {number[]} times
 */
export const timeColumn = (times) => inUnitOf(median(times.filter((time) => time > 0)));

/**
 * Never rounds a part up to the whole.
 * @param {number} share
 */
export const percent = (share) => `${Math.floor(1e4 * share + 1e-9) / 100}%`;

/**
 * The smallest of 1, 2 or 5 times a power of ten that is no smaller than a size.
 * @param {number} size
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((digit) => digit * power >= size) ?? 10);
}
