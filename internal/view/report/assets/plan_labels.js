// The ids on a printed map, placed so that none covers another, or a thing to install.

/** @import {Camera} from "./camera.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Network} from "./network.js" */
/** @import {Box, Point} from "./types.js" */
import { font, label, line, stroke } from "./canvas.js";
import { SIDES } from "./draw_names.js";
import { boxAround, contains, distance, intersects } from "./geometry.js";

const FACE = font(11, "600");
const [HALF_HEIGHT, MARK_REACH, SINK_REACH] = [6.5, 6, 11];
/** The gaps to try between a mark and its label, in pixels. */
const GAPS = [5, 16, 30];

/** @typedef {{node: number, text: string, from: Point, centre: Point, box: Box}} Label */

/**
 * Labels as many of some nodes as there is room for, the first ones first.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {number[]} nodes
 * @param {Box[]} covered the parts of the map that hold something else
 */
export function placeLabels(c, camera, network, nodes, covered) {
  const pixelOf = (/** @type {number} */ node) => camera.pixelOf(network.places[node]);
  const reachOf = (/** @type {number} */ node) => (network.marks.sinks.includes(node) ? SINK_REACH : MARK_REACH);
  const marks = nodes.map((node) => boxAround(pixelOf(node), reachOf(node), reachOf(node)));
  const taken = [...covered, ...marks];
  const paper = { west: 0, south: 0, east: camera.width, north: camera.height };
  const isFree = (/** @type {Label} */ { box }) =>
    contains(paper, { x: box.west, y: box.south }) &&
    contains(paper, { x: box.east, y: box.north }) &&
    !taken.some((other) => intersects(box, other));
  /** @type {Label[]} */
  const labels = [];
  c.font = FACE;
  for (const node of nodes) {
    const [text, from] = [network.shortened(network.nodes.ids[node]), pixelOf(node)];
    const across = c.measureText(text).width / 2 + 2;
    const choices = GAPS.flatMap((gap) =>
      SIDES.map(([x, y]) => {
        const reach = reachOf(node) + gap;
        const centre = {
          x: from.x + x * reach + Math.sign(x) * across,
          y: from.y + y * reach + Math.sign(y) * HALF_HEIGHT,
        };
        return { node, text, from, centre, box: boxAround(centre, across, HALF_HEIGHT) };
      }),
    );
    const crossesLabel = (/** @type {Label} */ choice) =>
      leaderOf(choice).some((point) => labels.some(({ box }) => contains(box, point)));
    const best = choices.find((choice) => isFree(choice) && !crossesLabel(choice));
    if (!best) continue;
    labels.push(best);
    taken.push(best.box, ...leaderOf(best).map((point) => boxAround(point, 1, 1)));
  }
  return labels;
}

/** Pixels along the line from a label to its node, a few apart. @param {Label} placed */
function leaderOf({ from, box }) {
  const to = { x: Math.min(Math.max(from.x, box.west), box.east), y: Math.min(Math.max(from.y, box.south), box.north) };
  const steps = Math.ceil(distance(from, to) / 5);
  return Array.from({ length: steps + 1 }, (_, i) => ({
    x: from.x + ((to.x - from.x) * i) / steps,
    y: from.y + ((to.y - from.y) * i) / steps,
  }));
}

/** @param {Context} c @param {Label} placed @param {boolean} isItem a thing to install, and no mere landmark */
export function drawLabel(c, placed, isItem) {
  const colour = isItem ? "ink" : "muted";
  line(c, ...leaderOf(placed));
  stroke(c, colour, 0.8);
  label(c, placed.text, placed.centre, isItem ? FACE : font(10, "italic"), colour);
}
