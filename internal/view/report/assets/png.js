// A canvas writes no resolution into a PNG, and programs then print it at a screen's.

const PREFIX = "data:image/png;base64,";
// The signature and the IHDR chunk, which must come first.
const HEAD_BYTES = 33;
const METRES_PER_INCH = 0.0254;

/** Four bytes, as a string of them, the highest first. @param {number} value */
const word = (value) => String.fromCharCode(...[24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff));

/** @param {string} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte.charCodeAt(0);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/**
 * Adds a pHYs chunk to a PNG.
 * @param {string} url a data: URL @param {number} dotsPerInch
 */
export function withResolution(url, dotsPerInch) {
  const png = atob(url.slice(PREFIX.length));
  const dotsPerMetre = word(Math.round(dotsPerInch / METRES_PER_INCH));
  const data = `${dotsPerMetre}${dotsPerMetre}\x01`; // across, down, and the code for metres
  const chunk = `${word(data.length)}pHYs${data}${word(crc32(`pHYs${data}`))}`;
  return PREFIX + btoa(png.slice(0, HEAD_BYTES) + chunk + png.slice(HEAD_BYTES));
}
