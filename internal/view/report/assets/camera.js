/** @import {Box, Point} from "./types.js" */

/** Maps metres to the pixels of the map. It uses doubles, as a canvas's own transform is too coarse for UTM. */
export class Camera {
  centre = { x: 0, y: 0 };
  /** Pixels per metre. */
  scale = 1;
  width = 1;
  height = 1;
  minScale = 0;
  maxScale = Infinity;

  /** @param {number} x */
  x(x) {
    return (x - this.centre.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  y(y) {
    return (this.centre.y - y) * this.scale + this.height / 2;
  }

  /** @param {Point} place @returns {Point} */
  pixelOf(place) {
    return { x: this.x(place.x), y: this.y(place.y) };
  }

  /** @param {Point} pixel @returns {Point} */
  placeOf(pixel) {
    return {
      x: this.centre.x + (pixel.x - this.width / 2) / this.scale,
      y: this.centre.y - (pixel.y - this.height / 2) / this.scale,
    };
  }

  /**
   * What is in view, with a margin in pixels.
   * @returns {Box}
   */
  view(margin = 0) {
    const [low, high] = [
      this.placeOf({ x: -margin, y: this.height + margin }),
      this.placeOf({ x: this.width + margin, y: -margin }),
    ];
    return { west: low.x, south: low.y, east: high.x, north: high.y };
  }

  /** @param {Box} box @param {number} margin in pixels */
  fit(box, margin) {
    if (!(box.west <= box.east)) return;
    const room = (/** @type {number} */ size) => Math.max(size - 2 * margin, size / 2);
    const scale = Math.min(room(this.width) / (box.east - box.west), room(this.height) / (box.north - box.south));
    if (scale < Infinity) this.scale = scale; // one point has no size to fit
    this.centre = { x: (box.west + box.east) / 2, y: (box.south + box.north) / 2 };
  }

  /** Moves the map just enough to have a place in view. @param {Point} place @param {number} margin in pixels */
  include(place, margin) {
    const shift = (/** @type {number} */ at, /** @type {number} */ size) => {
      const edge = Math.min(margin, size / 2);
      return Math.min(Math.max(at, edge), size - edge) - at;
    };
    this.pan(shift(this.x(place.x), this.width), shift(this.y(place.y), this.height));
  }

  /** Moves the map by some pixels. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.centre = { x: this.centre.x - dx / this.scale, y: this.centre.y + dy / this.scale };
  }

  /** Zooms, keeping one pixel where it is. @param {number} factor */
  zoom(factor, pixel = { x: this.width / 2, y: this.height / 2 }) {
    const fixed = this.placeOf(pixel);
    this.scale = Math.min(Math.max(this.scale * factor, this.minScale), this.maxScale);
    this.pan(pixel.x - this.x(fixed.x), pixel.y - this.y(fixed.y));
  }

  copy() {
    return Object.assign(new Camera(), this);
  }
}
