/** @import {Run} from "./types.js" */
import { count, number, percent } from "./format.js";

export const SHADES = 8;

/**
 * A way to colour the nodes.
 * @typedef {object} Shading
 * @property {string} name
 * @property {string} unit
 * @property {string} low
 * @property {string} high
 * @property {{text: string, shade: number}} [only] replaces the scale, where all the nodes on it have one value
 * @property {{text: string, shade: number}[]} [classes] replace the scale, where it has a few named steps
 * @property {boolean} [isOfSensors] leaves the relays their own colours
 * @property {string} [offScale] names the nodes that are off the scale
 * @property {(node: number) => number} shadeOf returns -1 for a node that did nothing, or is off the scale
 */

/**
 * Counts use a square-root scale, as a few nodes do max of the work.
 * @param {string} name @param {string} unit @param {number[]} counts
 * @returns {Shading}
 */
function byCount(name, unit, counts) {
  const max = counts.reduce((a, b) => Math.max(a, b), 0);
  const shadeOf = (/** @type {number} */ node) =>
    counts[node] > 0 ? Math.ceil(SHADES * Math.sqrt(counts[node] / max)) - 1 : -1;
  const scale = { name, unit, low: "1", high: count(max), shadeOf };
  if (max === 0) return { ...scale, only: { text: "none at any node", shade: -1 } };
  const isEven = counts.every((other) => other === 0 || other === max);
  const only = isEven ? { text: count(max), shade: SHADES - 1 } : undefined;
  return { ...scale, only, offScale: counts.includes(0) ? "none" : undefined };
}

/**
 * The energy scale starts at the minimum, as listening may cost all nodes nearly the same.
 * Mains-powered nodes, which may never sleep, would give all the others one shade, so they are off the scale.
 * @param {number[]} joules @param {number[]} mains
 * @returns {Shading}
 */
function byEnergy(joules, mains) {
  const offScale = new Set(mains.length < joules.length ? mains : []);
  const scaled = joules.filter((_, node) => !offScale.has(node));
  const [min, max] = [scaled.reduce((a, b) => Math.min(a, b)), scaled.reduce((a, b) => Math.max(a, b))];
  const show = number(min) === number(max) ? (/** @type {number} */ v) => v.toPrecision(7) : number;
  const shadeOf = (/** @type {number} */ node) =>
    offScale.has(node) ? -1 : Math.min(Math.floor((SHADES * (joules[node] - min)) / (max - min || 1)), SHADES - 1);
  const only = min === max ? { text: number(max), shade: 0 } : undefined;
  const scale = { name: "energy", unit: "joules", low: show(min), high: show(max), only, shadeOf };
  return offScale.size ? { ...scale, offScale: "mains-powered" } : scale;
}

/**
 * The first shade is kept for the sensors that lost nothing, and the last goes to the lowest delivery ratio.
 * @param {number[]} sent @param {number[]} delivered
 * @returns {Shading}
 */
function byDelivery(sent, delivered) {
  const lostShares = sent.map((messages, node) => (messages > 0 ? 1 - delivered[node] / messages : 0));
  const worst = lostShares.reduce((a, b) => Math.max(a, b));
  const shadeOf = (/** @type {number} */ node) =>
    sent[node] > 0 ? Math.ceil((SHADES - 1) * (lostShares[node] / (worst || 1))) : -1;
  const only = worst === 0 ? { text: "100%", shade: 0 } : undefined;
  const [low, high] = ["100%", percent(1 - worst)];
  const scale = { name: "delivery", unit: "own messages delivered", low, high, only, shadeOf };
  return sent.includes(0) ? { ...scale, offScale: "sent nothing" } : scale;
}

/** @param {Shading | undefined} shading */
export const shadesRelays = (shading) => !!shading && !shading.isOfSensors;

/** @param {Run["nodes"]} nodes */
export function shadingsOf(nodes) {
  const shadings = [
    byCount("load", "frames forwarded", nodes.forwarded),
    byCount("losses", "messages lost here", nodes.lost),
  ];
  if (nodes.controlFrames) shadings.push(byCount("control frames", "control frames sent", nodes.controlFrames));
  if (nodes.joules) shadings.push(byEnergy(nodes.joules, nodes.mains));
  if (nodes.sent && nodes.delivered) shadings.push(byDelivery(nodes.sent, nodes.delivered));
  return shadings;
}
