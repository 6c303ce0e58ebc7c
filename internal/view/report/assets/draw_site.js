// Links between floors, and the areas where a plan may put no relay.

/** @import {Camera} from "./camera.js" */
/** @import {Network} from "./network.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Point} from "./types.js" */
import { circle, fill, font, label, line, stroke } from "./canvas.js";
import { boxAround, boxOf, contains, intersects } from "./geometry.js";
import { colour } from "./theme.js";

// More of them than this in view would hide the floor.
const MAX_LEAVING = 1500;
// Tags keep clear of this many nodes at most, as each is compared with them all.
const MAX_AVOIDED = 1000;
const [TAG_HALF_HEIGHT, NODE_REACH] = [6, 7];
/** The possible sides of its node for a tag, best first. */
const TAG_SIDES = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [0, -2],
  [0, 2],
];

/**
 * A dashed line, to a ring where the far node stands on its own floor.
 * @param {Context} c @param {Point} from @param {Point} to
 */
export function drawLeavingLink(c, from, to) {
  line(c, from, to);
  stroke(c, "other-floor", 1, [4, 3], 0.7);
  circle(c, to, 2.8);
  stroke(c, "other-floor", 1.2);
}

/**
 * @param {Context} c @param {Camera} camera @param {Network} network
 * @param {number[][]} links as Floors.leaving gives them
 * @returns {number[] | undefined} their far ends, unless they were too many to draw
 */
export function drawLeaving(c, camera, { places }, links) {
  const view = camera.view();
  const inView = links.filter(([near, far]) => intersects(view, boxOf([places[near], places[far]])));
  if (inView.length > MAX_LEAVING) return undefined;
  for (const [near, far] of inView) drawLeavingLink(c, camera.pixelOf(places[near]), camera.pixelOf(places[far]));
  return inView.map(([, far]) => far);
}

/**
 * Says which floor each of some nodes is on, where there is room, unless it is the shown one.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {number[]} nodes
 */
export function drawFloorTags(c, camera, { places, floors }, nodes) {
  if (!floors.exist) return;
  const view = camera.view();
  const avoided = places.filter((place, node) => floors.shows(node) && contains(view, place)).slice(0, MAX_AVOIDED);
  const taken = avoided.map((place) => boxAround(camera.pixelOf(place), NODE_REACH, NODE_REACH));
  for (const node of new Set(nodes)) {
    if (floors.shows(node) || !contains(view, places[node])) continue;
    const { x, y } = camera.pixelOf(places[node]);
    const text = `${floors.of(node) > floors.shown ? "↑" : "↓"}${floors.of(node)}`.replace("-", "−");
    const across = 3.2 * text.length;
    const boxAt = (/** @type {Point} */ at) => boxAround(at, across, TAG_HALF_HEIGHT);
    const choices = TAG_SIDES.map(([right, down]) => ({ x: x + right * (across + 8), y: y + down * 14 }));
    const centre = choices.find((at) => !taken.some((other) => intersects(boxAt(at), other)));
    if (!centre) continue;
    taken.push(boxAt(centre));
    label(c, text, centre, font(11, "600"), "other-floor");
  }
}

/** Fills the current path, and a margin of some pixels around it. @param {Context} c @param {boolean} isArea */
export function paintKeepOut(c, isArea, margin = 0) {
  c.save();
  Object.assign(c, { lineJoin: "round", lineCap: "round", fillStyle: colour("keep-out") });
  if (isArea) c.fill("evenodd");
  stroke(c, "keep-out", Math.max(2 * margin, 2));
  c.restore();
}

/** @param {Context} c @param {Camera} camera @param {Network} network */
export function drawKeepOut(c, camera, { keepOut, keepOutBuffer }) {
  for (const rings of keepOut) {
    c.beginPath();
    for (const { solid, corners } of rings) {
      corners.forEach(({ x, y }, i) => c[i ? "lineTo" : "moveTo"](camera.x(x), camera.y(y)));
      if (solid) c.closePath();
    }
    paintKeepOut(c, rings[0].solid, keepOutBuffer * camera.scale);
  }
}

/** A building that ends below the shown floor. @param {Context} c with its path */
export function paintRoof(c) {
  fill(c, "building", 0.4);
}
