/** @import {Camera} from "./camera.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Fence, Point} from "./types.js" */
import { line, stroke } from "./canvas.js";
import { boxOf, distance, intersects } from "./geometry.js";

// More fences than this in view would be unreadable, and slow.
const MAX_FENCES = 12000;
const BAND_WIDTH = 5;

/**
 * A fence is a line, with a band along each side that is solid.
 * @param {Context} c @param {Point} from in pixels @param {Point} to @param {{left: boolean, right: boolean}} solid
 * @param {number} size
 */
export function drawFence(c, from, to, { left, right }, size) {
  const width = BAND_WIDTH * size;
  const shift = ((Number(left) - Number(right)) * width) / 2 / (distance(from, to) || 1);
  // A canvas's y grows downward.
  const [dx, dy] = [(to.y - from.y) * shift, (from.x - to.x) * shift];
  line(c, { x: from.x + dx, y: from.y + dy }, { x: to.x + dx, y: to.y + dy });
  stroke(c, "fence", left && right ? 2 * width : width, [], 0.18);
  line(c, from, to);
  stroke(c, "fence", Math.max(size, 0.6));
}

/**
 * @param {Context} c @param {Camera} camera @param {Point[]} places @param {Fence[]} fences @param {number} size
 * @returns {boolean} whether they were few enough to draw
 */
export function drawFences(c, camera, places, fences, size) {
  const view = camera.view(BAND_WIDTH);
  const inView = fences.filter(({ a, b }) => intersects(view, boxOf([places[a], places[b]])));
  if (inView.length > MAX_FENCES) return false;
  for (const fence of inView)
    drawFence(c, camera.pixelOf(places[fence.a]), camera.pixelOf(places[fence.b]), fence, size);
  return true;
}
