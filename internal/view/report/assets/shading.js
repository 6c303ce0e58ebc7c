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
 * @property {{text: string, shade: number}} [only] stands for the scale, where all the nodes on it have one value
 * @property {string} [apart] names the nodes that are off the scale
 * @property {(node: number) => number} shadeOf gives -1 for a node that did nothing, or is off the scale
 */

/**
 * Counts go by their square root, as a few nodes do most of the work.
 * @param {string} name @param {string} unit @param {number[]} counts
 * @returns {Shading}
 */
function byCount(name, unit, counts) {
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const shadeOf = (/** @type {number} */ node) => (counts[node] > 0 ? Math.ceil(SHADES * Math.sqrt(counts[node] / most)) - 1 : -1);
  const scale = { name, unit, low: "1", high: count(most), shadeOf };
  if (most === 0) return { ...scale, only: { text: "none at any node", shade: -1 } };
  const isEven = counts.every((other) => other === 0 || other === most);
  const only = isEven ? { text: count(most), shade: SHADES - 1 } : undefined;
  return { ...scale, only, apart: counts.includes(0) ? "none" : undefined };
}

/**
 * Energy goes from the least to the most, as listening may cost all nodes nearly the same.
 * The nodes on the mains, which may never sleep, would leave all the batteries one shade, so they are set apart.
 * @param {number[]} joules @param {number[]} mains
 * @returns {Shading}
 */
function byEnergy(joules, mains) {
  const apart = new Set(mains.length < joules.length ? mains : []);
  const scaled = joules.filter((_, node) => !apart.has(node));
  const [least, most] = [scaled.reduce((a, b) => Math.min(a, b)), scaled.reduce((a, b) => Math.max(a, b))];
  const show = number(least) === number(most) ? (/** @type {number} */ v) => v.toPrecision(7) : number;
  const shadeOf = (/** @type {number} */ node) =>
    apart.has(node) ? -1 : Math.min(Math.floor((SHADES * (joules[node] - least)) / (most - least || 1)), SHADES - 1);
  const only = least === most ? { text: number(most), shade: 0 } : undefined;
  const scale = { name: "energy", unit: "joules", low: show(least), high: show(most), only, shadeOf };
  return apart.size ? { ...scale, apart: "on the mains" } : scale;
}

/**
 * The first shade is kept for the sensors that lost nothing, and the last goes to the worst served.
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
  return sent.includes(0) ? { ...scale, apart: "sent nothing" } : scale;
}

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
