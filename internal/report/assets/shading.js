/** @import {Run} from "./types.js" */
import { count, number, percent } from "./format.js";

export const SHADES = 8;

/**
 * A way to colour the nodes. shadeOf gives -1 for a node that did nothing, or is of the kind that apart names.
 * @typedef {{name: string, unit: string, low: string, high: string, apart?: string, shadeOf: (node: number) => number}} Shading
 */

/**
 * Counts go by their square root, as a few nodes do most of the work.
 * @param {string} name @param {string} unit @param {number[]} counts
 * @returns {Shading}
 */
function byCount(name, unit, counts) {
  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  const shadeOf = (/** @type {number} */ node) => (counts[node] > 0 ? Math.ceil(SHADES * Math.sqrt(counts[node] / most)) - 1 : -1);
  return { name, unit, low: "1", high: count(most), shadeOf };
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
  const scale = { name: "energy", unit: "joules", low: show(least), high: show(most), shadeOf };
  return apart.size ? { ...scale, apart: "on the mains" } : scale;
}

/**
 * The first shade is kept for the sensors that lost nothing, and the last goes to the worst served.
 * @param {number[]} sent @param {number[]} delivered
 * @returns {Shading}
 */
function byDelivery(sent, delivered) {
  const lostShares = sent.map((messages, node) => (messages > 0 ? 1 - delivered[node] / messages : 0));
  const worst = lostShares.reduce((a, b) => Math.max(a, b)) || 1;
  const shadeOf = (/** @type {number} */ node) =>
    sent[node] > 0 ? Math.ceil((SHADES - 1) * (lostShares[node] / worst)) : -1;
  const scale = { name: "delivery", unit: "own messages delivered", low: "100%", high: percent(1 - worst), shadeOf };
  return sent.includes(0) ? { ...scale, apart: "sent nothing" } : scale;
}

/** @param {Run["nodes"]} nodes */
export function shadingsOf(nodes) {
  const shadings = [byCount("load", "frames forwarded", nodes.forwarded), byCount("losses", "messages lost", nodes.lost)];
  if (nodes.joules) shadings.push(byEnergy(nodes.joules, nodes.mains));
  if (nodes.sent && nodes.delivered) shadings.push(byDelivery(nodes.sent, nodes.delivered));
  return shadings;
}
