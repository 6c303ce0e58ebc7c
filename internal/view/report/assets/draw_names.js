/** @import {Camera} from "./camera.js" */
/** @import {Journey} from "./journey.js" */
/** @import {Network} from "./network.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Box, Point} from "./types.js" */
import { font, label } from "./canvas.js";
import { part } from "./dom.js";
import { endsOf } from "./draw_journey.js";
import { floorName } from "./floors.js";
import { boxAround, contains, distance, intersects } from "./geometry.js";

const LINE_HEIGHT = 14;
// On a long route, only this many hops are labelled: those in view that are nearest to the current step.
const MAX_HOPS = 150;
// With hops of fewer pixels, it is unclear which node a name belongs to.
const MIN_LABELLED_HOP = 14;
// The distance from a node to its name, in pixels.
const [STOP_REACH, CURRENT_REACH, END_REACH, SINK_REACH] = [6, 11, 12, 18];
/** The possible positions of a name, best first. */
export const SIDES = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
  [0.8, -0.8],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
];

/**
 * Names the nodes of a route. Its ends and the current step's nodes are always named, and the rest where there is room.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {Journey} journey @param {number} position
 */
export function drawNames(c, camera, network, journey, position) {
  const hops = hopsInView(camera, network, journey, position);
  const stops = stopsOf(camera, network, journey, position, hops);
  const trail = hops.flatMap((hop) => trailOf(camera, network.places[hop.from], network.places[hop.to]));
  const marks = stops.map(({ at, reach }) => boxAround(at, 0.7 * reach, 0.7 * reach));
  const taken = overlayBoxesOf(camera);
  for (const { node, at, reach, isLeading } of stops) {
    if (!isLeading && journey.typicalHop * camera.scale < MIN_LABELLED_HOP) break;
    const isShown = network.floors.shows(node);
    const id = network.shortened(network.nodes.ids[node]);
    const text = isShown ? id : `${id} (${floorName(network.floors.of(node))})`;
    const face = isLeading ? font(12, "600") : font(11);
    c.font = face;
    const [across, down] = [c.measureText(text).width / 2 + 2, LINE_HEIGHT / 2];
    const choices = SIDES.map(([x, y]) => {
      const centre = { x: at.x + x * reach + Math.sign(x) * across, y: at.y + y * reach + Math.sign(y) * down };
      const box = boxAround(centre, across, down);
      const isCut = box.west < 0 || box.south < 0 || box.east > camera.width || box.north > camera.height;
      const clashes = Number(isCut) + [...taken, ...marks].filter((other) => intersects(box, other)).length;
      return { centre, box, clashes, covered: trail.filter((point) => contains(box, point)).length };
    });
    const [best] = choices.sort((a, b) => a.clashes - b.clashes || a.covered - b.covered);
    // A name may cross the route, but not lie along it.
    if (!isLeading && (best.clashes > 0 || best.covered > 4)) continue;
    taken.push(best.box);
    label(c, text, best.centre, face, isShown ? "ink" : "other-floor");
  }
}

/** @param {Camera} camera @param {Network} network @param {Journey} journey @param {number} position */
function hopsInView(camera, { places, floors }, journey, position) {
  const view = camera.view();
  const isInView = (/** @type {number} */ node) => floors.shows(node) && contains(view, places[node]);
  const hops = journey.route.filter((hop) => isInView(hop.from) || isInView(hop.to));
  const current = hops.findLastIndex((hop) => hop.hops <= journey.steps[position].hops);
  const first = Math.max(0, Math.min(current - MAX_HOPS / 2, hops.length - MAX_HOPS));
  return hops.slice(first, first + MAX_HOPS);
}

/**
 * The nodes in view to name, with the leading ones first.
 * @param {Camera} camera @param {Network} network @param {Journey} journey @param {number} position
 * @param {Journey["route"]} hops
 */
function stopsOf(camera, { places, marks }, journey, position, hops) {
  const [{ from: source, to: target }, step] = [journey.steps[0], journey.steps[position]];
  const [s, t] = endsOf(camera, journey);
  const leading = [source, target, step.from, step.to].filter((node) => node >= 0);
  const nodes = new Set([...leading, ...hops.flatMap((hop) => [hop.from, hop.to])]);
  const view = camera.view();
  const reachOf = (/** @type {number} */ node) => {
    if (marks.sinks.includes(node)) return SINK_REACH;
    if (node === source || node === target) return END_REACH;
    return node === step.from ? CURRENT_REACH : STOP_REACH;
  };
  return [...nodes]
    .filter((node) => contains(view, places[node]))
    .map((node) => {
      const at = node === source ? s : node === target ? t : camera.pixelOf(places[node]);
      return { node, at, reach: reachOf(node), isLeading: leading.includes(node) };
    });
}

/**
 * Pixels along a hop, a few apart unless it is very long.
 * @param {Camera} camera @param {Point} from @param {Point} to
 */
function trailOf(camera, from, to) {
  const [a, b] = [camera.pixelOf(from), camera.pixelOf(to)];
  const count = Math.min(Math.ceil(distance(a, b) / 5), 200);
  return Array.from({ length: count }, (_, i) => ({
    x: a.x + ((b.x - a.x) * i) / count,
    y: a.y + ((b.y - a.y) * i) / count,
  }));
}

/** The areas that the map's buttons and its scale bar cover. @param {Camera} camera @returns {Box[]} */
function overlayBoxesOf({ width, height }) {
  const { offsetLeft, offsetTop, offsetHeight } = part("zoom");
  return [
    { west: offsetLeft - 2, east: width, south: 0, north: offsetTop + offsetHeight + 2 },
    { west: 0, east: 140, south: height - 32, north: height },
  ];
}
