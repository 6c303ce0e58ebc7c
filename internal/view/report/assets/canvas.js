// Marks on a canvas, in pixels. The map and its legend share them.

/** @import {Look, Point} from "./types.js" */
import { TURN } from "./geometry.js";
import { colour } from "./theme.js";

/** @typedef {CanvasRenderingContext2D} Context */

/** Dashes distinguish the looks without their colours. @type {Partial<Record<Look, number[]>>} */
const DASHES = { recovery: [7, 4], backtrack: [2.5, 3.5] };

/** @param {Look} look */
export const dashesOf = (look) => DASHES[look] ?? [];

/** @param {number} size */
export const font = (size, style = "") =>
  `${style} ${size}px -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif`;

/**
 * Strokes the current path.
 * @param {Context} c @param {string} name of a colour @param {number} width @param {number[]} dashes
 */
export function stroke(c, name, width, dashes = [], alpha = 1) {
  Object.assign(c, { strokeStyle: colour(name), lineWidth: width, globalAlpha: alpha });
  c.setLineDash(dashes);
  c.stroke();
  c.globalAlpha = 1;
}

/**
 * Fills the current path.
 * @param {Context} c @param {string} name of a colour
 */
export function fill(c, name, alpha = 1) {
  Object.assign(c, { fillStyle: colour(name), globalAlpha: alpha });
  c.fill();
  c.globalAlpha = 1;
}

/** Starts a path through some points. @param {Context} c @param {Point[]} points */
export function line(c, ...points) {
  c.beginPath();
  for (const p of points) c.lineTo(p.x, p.y);
}

/** Starts a path around a point. @param {Context} c @param {Point} at @param {number} radius */
export function circle(c, at, radius) {
  c.beginPath();
  c.arc(at.x, at.y, radius, 0, TURN);
}

/** @param {Context} c @param {Point} at @param {number} reach @param {string} name of a colour */
export function cross(c, { x, y }, reach, name) {
  line(c, { x: x - reach, y: y - reach }, { x: x + reach, y: y + reach });
  c.moveTo(x - reach, y + reach);
  c.lineTo(x + reach, y - reach);
  stroke(c, "ground", reach / 2 + 2);
  stroke(c, name, reach / 2.4);
}

/** @param {Context} c @param {Point[]} corners */
export function triangle(c, corners) {
  line(c, ...corners);
  c.closePath();
  fill(c, "triangle", 0.045);
  stroke(c, "triangle", 1, [], 0.8);
}

/** @param {Context} c @param {Point} s @param {Point} t */
export function sightLine(c, s, t) {
  line(c, s, t);
  stroke(c, "ink", 1, [5, 4], 0.75);
}

/**
 * Centred text with a halo, so that it is legible over anything.
 * @param {Context} c @param {string} text @param {Point} at @param {string} face
 */
export function label(c, text, at, face, name = "ink") {
  Object.assign(c, { font: face, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(c, { strokeStyle: colour("ground"), lineWidth: 3.5, fillStyle: colour(name) });
  c.setLineDash([]);
  c.strokeText(text, at.x, at.y);
  c.fillText(text, at.x, at.y);
}

/**
 * Sizes and clears a canvas, to be drawn in the page's pixels at any density.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height
 */
export function prepare(canvas, width, height, density = devicePixelRatio) {
  const [across, down] = [width, height].map((size) => Math.max(1, Math.round(size * density)));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const c = /** @type {Context} */ (canvas.getContext("2d"));
  c.setTransform(across / width, 0, 0, down / height, 0, 0);
  c.clearRect(0, 0, width, height);
  return c;
}
