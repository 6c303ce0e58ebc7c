/** @import {Camera} from "./camera.js" */
/** @import {Journey, Step} from "./journey.js" */
/** @import {Network} from "./network.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Point} from "./types.js" */
import { circle, cross, dashesOf, fill, font, label, line, sightLine, stroke, triangle } from "./canvas.js";
import { drawSink } from "./draw_marks.js";
import { drawKind } from "./draw_network.js";
import { TURN, bearing, boxOf, contains, distance, intersects, toward } from "./geometry.js";
import { KINDS } from "./network.js";

const END_RADIUS = 10;
const LANE_WIDTH = 7;
// A hop that fails is drawn this far along its link.
const FAILED_SHARE = 0.75;
/** The opacity of the hops on other floors. */
export const ELSEWHERE_ALPHA = 0.22;
const MIN_LENGTH_FOR_ARROW = 26;
const MIN_LENGTH_FOR_NODES = 16;

/** @param {Context} c @param {Camera} camera @param {Journey} journey */
export function drawGuides(c, camera, journey) {
  if (journey.triangle.length > 0)
    triangle(
      c,
      journey.triangle.map((corner) => camera.pixelOf(corner)),
    );
  sightLine(c, camera.pixelOf(journey.s), camera.pixelOf(journey.t));
}

/**
 * A hop curves to its right, further for each earlier use of its link.
 * @param {Camera} camera @param {Network} network @param {Step} step
 */
function curveOf(camera, { places }, step) {
  const [a, b] = [camera.pixelOf(places[step.from]), camera.pixelOf(places[step.to])];
  const length = distance(a, b) || 1;
  const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
  const bow = step.event === "hop" ? Math.min(LANE_WIDTH * Math.ceil(step.earlier / 2), length / 3) : 0;
  /** A point some way ahead of the curve's middle, and to its right. */
  const beside = (ahead = 0, aside = 0) => ({
    x: (a.x + b.x) / 2 + ahead * dx - (bow + aside) * dy,
    y: (a.y + b.y) / 2 + ahead * dy + (bow + aside) * dx,
  });
  return { step, a, b, length, beside, control: beside(0, bow) };
}

/** @typedef {ReturnType<typeof curveOf>} Curve */

/**
 * @param {Context} c @param {Curve[]} curves
 * @param {{width: number, alpha?: number, hasHalo?: boolean}} style
 */
function drawHops(c, curves, { width, alpha = 1, hasHalo = false }) {
  for (const look of new Set(curves.map((curve) => curve.step.look))) {
    const ofLook = curves.filter((curve) => curve.step.look === look);
    c.beginPath();
    let end = { x: NaN, y: NaN };
    for (const { a, b, control } of ofLook) {
      // Continuing from the last hop keeps the dashes even.
      if (a.x !== end.x || a.y !== end.y) c.moveTo(a.x, a.y);
      c.quadraticCurveTo(control.x, control.y, b.x, b.y);
      end = b;
    }
    c.lineJoin = "round";
    if (hasHalo) stroke(c, "ground", width + 2.5, [], 0.85);
    stroke(c, look, width, dashesOf(look), alpha);
    const size = 2.6 + width * 0.9;
    for (const { beside, length } of hasHalo ? ofLook : []) {
      if (length < MIN_LENGTH_FOR_ARROW) continue;
      line(c, beside(size * 1.2), beside(-size, size), beside(-size, -size));
      fill(c, look);
    }
  }
}

/**
 * Draws a journey as far as one of its steps, and the rest of it faintly.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {Journey} journey @param {number} position
 */
export function drawRoute(c, camera, network, journey, position) {
  const view = camera.view(60);
  const { places, floors } = network;
  const isOnFloor = (/** @type {Step} */ step) => floors.shows(step.from) || floors.shows(step.to);
  const elsewhere = journey.route.filter((step) => !isOnFloor(step)).map((step) => curveOf(camera, network, step));
  drawHops(c, elsewhere, { width: 2, alpha: ELSEWHERE_ALPHA });
  const curvesOf = (/** @type {Step[]} */ steps) =>
    steps
      .filter((step) => step.event === "hop" && isOnFloor(step))
      .filter((step) => intersects(view, boxOf([places[step.from], places[step.to]])))
      .map((step) => curveOf(camera, network, step));
  const [current, past] = [journey.steps[position], journey.steps.slice(0, position + 1)];
  const routeOf = (/** @type {Step[]} */ steps) => curvesOf(steps.filter((step) => !step.isFailed && !step.isCopy));
  const width = journey.steps.some((step) => step.earlier > 3) ? 1.8 : 3;
  drawHops(c, curvesOf(past.filter((step) => step.isCopy)), { width: 1.4 });
  for (const { a, b } of curvesOf(past.filter((step) => step.isFailed))) drawFailedHop(c, a, b, 2);
  drawHops(c, routeOf(journey.steps.slice(position + 1)), { width: width * 0.9, alpha: 0.7 });
  drawHops(c, routeOf(past), { width, hasHalo: true });
  if (current.isFailed) for (const { a, b } of curvesOf([current])) drawFailedHop(c, a, b, 3.5);
  else drawHops(c, curvesOf([current]), { width: 5, hasHalo: true });
  drawRetries(c, camera, network, past.filter(isOnFloor));
}

/**
 * It stops short of the receiver, at a bar.
 * @param {Context} c @param {Point} a @param {Point} b @param {number} width
 */
export function drawFailedHop(c, a, b, width) {
  const angle = bearing(a, b);
  const end = toward(a, angle, FAILED_SHARE * distance(a, b));
  line(c, toward(end, angle - TURN / 4, 3 * width), toward(end, angle + TURN / 4, 3 * width));
  c.moveTo(a.x, a.y);
  c.lineTo(end.x, end.y);
  stroke(c, "failed", width);
}

/** @param {Context} c @param {Camera} camera @param {Network} network @param {Journey} journey */
export function drawEnds(c, camera, network, journey) {
  const [s, t] = endsOf(camera, journey);
  const { from, to } = journey.steps[0];
  /** @type {(at: Point, letter: string, node: number) => void} */
  const draw = (at, letter, node) => {
    if (network.floors.shows(node)) drawEnd(c, at, letter, network.marks.sinks.includes(node));
    else label(c, letter, at, font(13, "italic 700"), "other-floor");
  };
  draw(s, "s", from);
  draw(t, "t", to);
}

/**
 * The pixels of s and t. When zoomed out they would overlap, so they are moved apart.
 * @param {Camera} camera @param {Journey} journey
 */
export function endsOf(camera, journey) {
  const [s, t] = [camera.pixelOf(journey.s), camera.pixelOf(journey.t)];
  const shift = Math.max(0, END_RADIUS + 1 - distance(s, t) / 2);
  return [toward(s, bearing(s, t), -shift), toward(t, bearing(s, t), shift)];
}

/**
 * Draws the route's nodes again, over its line, unless they are so close that they would hide it.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {Journey} journey
 */
export function drawStops(c, camera, { nodes, places, marks, floors }, journey) {
  if (journey.typicalHop * camera.scale < MIN_LENGTH_FOR_NODES) return;
  const [view, marked] = [camera.view(6), new Set(Object.values(marks).flat())];
  const stops = floors.shownOf(journey.stops);
  for (const node of stops.filter((stop) => contains(view, places[stop]) && !marked.has(stop))) {
    const at = camera.pixelOf(places[node]);
    const kind = nodes.kinds[node];
    circle(c, at, 4.5);
    fill(c, "ground");
    // The faint kinds must show beside the line.
    drawKind(c, kind, at, ["repeater", "corner relay"].includes(KINDS[kind]) ? 1.5 : 1);
  }
}

/** @param {Context} c @param {Camera} camera @param {Network} network @param {Step[]} steps */
function drawRetries(c, camera, network, steps) {
  /** @type {Map<string, Step[]>} */
  const byLink = new Map();
  for (const step of steps.filter((s) => s.look === "retry" && s.to >= 0)) {
    const link = `${step.from} ${step.to}`;
    byLink.set(link, [...(byLink.get(link) ?? []), step]);
  }
  for (const events of byLink.values()) {
    const { beside } = curveOf(camera, network, events[0]);
    drawRetry(c, beside());
    const retries = events.filter((step) => step.event === "retry").length;
    if (retries > 1) label(c, `×${retries}`, beside(0, 20), font(12, "600"), "retry");
  }
}

/**
 * @param {Context} c @param {Camera} camera @param {Network} network @param {Journey} journey
 * @param {number} position
 */
export function drawLosses(c, camera, network, journey, position) {
  for (const step of journey.steps.slice(0, position + 1)) {
    if (!network.floors.shows(step.from)) continue;
    // Most copies of a flood end as duplicates, which is not a loss.
    if (step.event === "drop" || (step.look === "lost" && !journey.isFlood))
      cross(c, camera.pixelOf(network.places[step.from]), 7, "lost");
  }
}

/** @param {Context} c @param {Point} at */
export function drawRetry(c, at, radius = 6) {
  circle(c, at, radius);
  fill(c, "ground");
  stroke(c, "retry", radius / 2.5);
}

/** @param {Context} c @param {Point} at @param {string} letter @param {boolean} isSink */
export function drawEnd(c, at, letter, isSink, size = 1) {
  // The disc would hide the sink's own mark.
  if (isSink) drawSink(c, at, 1.7);
  circle(c, at, END_RADIUS * size);
  fill(c, "ground");
  stroke(c, "ink", 1.8 * size);
  label(c, letter, at, font(13 * size, "italic 700"));
}
