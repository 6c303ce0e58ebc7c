/** @import {Camera} from "./camera.js" */
/** @import {Network} from "./network.js" */
/** @import {Context} from "./pen.js" */
/** @import {Shading} from "./shading.js" */
/** @import {Point} from "./types.js" */
/** @import {Wiring} from "./wiring.js" */
import { drawFences } from "./draw_fences.js";
import { drawMarks } from "./draw_marks.js";
import { TURN, holds, meet } from "./geometry.js";
import { drawLearnt } from "./learnt.js";
import { KINDS } from "./network.js";
import { circle, fill, stroke } from "./pen.js";
import { SHADES } from "./shading.js";
import { colour } from "./theme.js";

// More links than this in view would be a grey wash, and slow.
const MOST_LINKS = 25000;
// More corner relays than this would hide the outlines that they stand on.
const MOST_RELAYS = 6000;
// A canvas takes many short paths faster than one long one.
const BATCH = 200;

/** The radius of each of the KINDS, in pixels. */
const RADII = [3, 2.6, 1.4, 1.7];
/** A sensor's, where nodes are coloured by kind. */
const SENSOR_RADIUS = 4.4;
const SENSOR = KINDS.indexOf("sensor");

/**
 * @typedef {object} Layers
 * @property {Shading} [shading]
 * @property {boolean} showsLinks
 * @property {boolean} showsFences
 * @property {boolean} showsLearnt
 * @property {boolean} showsNames
 */

/**
 * Draws what stays the same from step to step, but for a repair or a change of the learnt links.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {Wiring} wiring
 * @param {number[] | undefined} learnt @param {Layers} layers
 * @returns {string[]} the layers that were asked for, but were too crowded
 */
export function drawNetwork(c, camera, network, wiring, learnt, { shading, showsLinks, showsFences, showsLearnt }) {
  c.fillStyle = colour("ground");
  c.fillRect(0, 0, camera.width, camera.height);
  const inView = nodesInView(camera, network);
  // Marks shrink as the nodes crowd.
  const size = Math.min(1, Math.max(0.32, Math.sqrt((camera.width * camera.height) / (inView.length + 1)) / 34));

  traceOutlines(c, camera, network, true);
  fill(c, "building");
  const crowded = [];
  if (showsLinks && !drawLinks(c, camera, network.places, wiring.links, size)) crowded.push("links");
  if (showsFences && !drawFences(c, camera, network.places, wiring.fences, size)) crowded.push("fences");
  if (showsLearnt && learnt) drawLearnt(c, camera, network.places, learnt, network.isTree, size);
  // Walls go over the links, many of which run along them.
  c.lineJoin = "bevel";
  traceOutlines(c, camera, network, true);
  stroke(c, "wall", Math.max(0.9 * size, 0.5));
  traceOutlines(c, camera, network, false);
  stroke(c, "thin-wall", 2.2 * size);
  if (shading) drawShaded(c, camera, network, inView, size, shading);
  else drawKinds(c, camera, network, inView, size);
  drawMarks(c, camera, network, !!shading);
  if (network.detail) {
    const { west, south, east, north } = network.detail;
    c.beginPath();
    c.rect(camera.x(west), camera.y(north), (east - west) * camera.scale, (north - south) * camera.scale);
    stroke(c, "muted", 1.5, [8, 5]);
  }
  return crowded;
}

/** @param {Camera} camera @param {Network} network */
function nodesInView(camera, { places, detail, scatter }) {
  const view = camera.view(6);
  /** @type {number[]} */
  const nodes = [];
  places.forEach((place, node) => holds(view, place) && nodes.push(node));
  if (!detail || nodes.length <= MOST_RELAYS) return nodes;
  // From afar, the nodes kept for a cropped network's journeys would pass for streaks in it.
  return nodes.filter((node) => scatter.has(node) || (nodes.length <= MOST_LINKS && holds(detail, places[node])));
}

/** Starts a path of the solid outlines in view, or of the thin ones. @param {Context} c @param {Camera} camera @param {Network} network @param {boolean} solid */
function traceOutlines(c, camera, network, solid) {
  const view = camera.view(2);
  c.beginPath();
  for (const { corners, box } of network.outlines.filter((o) => o.solid === solid && meet(o.box, view))) {
    let [x, y] = [camera.x(corners[0].x), camera.y(corners[0].y)];
    c.moveTo(x, y);
    // Corners within a pixel of the last one add only time, unless the whole outline is that small.
    const near = Math.min(1, ((box.east - box.west + box.north - box.south) * camera.scale) / 8);
    for (let i = 1; i < corners.length; i++) {
      const [nextX, nextY] = [camera.x(corners[i].x), camera.y(corners[i].y)];
      if (Math.abs(nextX - x) + Math.abs(nextY - y) < near && i < corners.length - 1) continue;
      c.lineTo((x = nextX), (y = nextY));
    }
  }
}

/**
 * @param {Context} c @param {Camera} camera @param {Point[]} places @param {Wiring["links"]} links @param {number} size
 */
function drawLinks(c, camera, places, links, size) {
  const { west, south, east, north } = camera.view();
  const ends = [];
  for (let end = 0; end < links.length; end += 2) {
    const a = places[links[end]];
    const b = places[links[end + 1]];
    if ((a.x < west && b.x < west) || (a.x > east && b.x > east) || (a.y < south && b.y < south) || (a.y > north && b.y > north)) continue;
    if (ends.push(a, b) > 2 * MOST_LINKS) return false;
  }
  for (let first = 0; first < ends.length; first += 2 * BATCH) {
    c.beginPath();
    for (let i = first; i < Math.min(first + 2 * BATCH, ends.length); i += 2) {
      c.moveTo(camera.x(ends[i].x), camera.y(ends[i].y));
      c.lineTo(camera.x(ends[i + 1].x), camera.y(ends[i + 1].y));
    }
    stroke(c, "link", Math.max(0.9 * size, 0.55));
  }
  return true;
}

/** @param {number} kind */
const colourOfKind = (kind) => colour(KINDS[kind].replace(" ", "-"));

/**
 * Sensors are discs, relays squares, corner relays small squares, and repeaters small discs.
 * @param {Context} c @param {number} kind @param {number} x @param {number} y @param {number} size
 */
export function drawNode(c, kind, x, y, size) {
  const radius = RADII[kind] * size;
  if (KINDS[kind].endsWith("relay") || radius < 1.3) return c.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  c.beginPath();
  c.arc(x, y, radius, 0, TURN);
  c.fill();
}

/**
 * Draws a node in its kind's colour. A sensor is larger than the rest, and a rim parts it from the lines that meet there.
 * @param {Context} c @param {number} kind @param {Point} at @param {number} size
 */
export function drawKind(c, kind, at, size) {
  const grown = kind === SENSOR ? (size * SENSOR_RADIUS) / RADII[SENSOR] : size;
  if (kind === SENSOR && size > 0.5) {
    circle(c, at, (SENSOR_RADIUS + 1.3) * size);
    fill(c, "ground");
  }
  c.fillStyle = colourOfKind(kind);
  drawNode(c, kind, at.x, at.y, grown);
}

/** @param {Context} c @param {Camera} camera @param {Network} network @param {number[]} inView @param {number} size */
function drawKinds(c, camera, { nodes, places }, inView, size) {
  for (let kind = KINDS.length - 1; kind >= 0; kind--) {
    const ofKind = inView.filter((node) => nodes.kinds[node] === kind);
    if (["repeater", "corner relay"].includes(KINDS[kind]) && ofKind.length > MOST_RELAYS) continue;
    // Sensors shrink only as they crowd each other, so that a few show among many relays.
    const room = Math.sqrt((camera.width * camera.height) / (ofKind.length + 1));
    const ownSize = kind === SENSOR ? Math.min(1, Math.max(0.22, room / 50)) : size;
    // A haze of sensors must not outshine a route.
    c.globalAlpha = kind === SENSOR && ofKind.length > MOST_RELAYS ? 0.5 : 1;
    for (const node of ofKind) drawKind(c, kind, camera.pixelOf(places[node]), ownSize);
    c.globalAlpha = 1;
  }
}

/**
 * The highest values go on top.
 * @param {Context} c @param {Camera} camera @param {Network} network @param {number[]} inView @param {number} size @param {Shading} shading
 */
function drawShaded(c, camera, { nodes, places }, inView, size, shading) {
  const ramp = colour("ramp").split(" ");
  const shades = inView.map(shading.shadeOf);
  for (let shade = inView.length > MOST_RELAYS ? 0 : -1; shade < SHADES; shade++) {
    c.fillStyle = ramp[shade] ?? colour("unsighted");
    const grown = shade < 0 ? 0.7 * size : size * (1.35 + shade / SHADES);
    inView.forEach((node, i) => {
      if (shades[i] === shade) drawNode(c, nodes.kinds[node], camera.x(places[node].x), camera.y(places[node].y), grown);
    });
  }
}
