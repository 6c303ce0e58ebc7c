/** @import {Change, Fence} from "./types.js" */

/**
 * The links and the fences at one moment. links holds the two ends of each in turn.
 * @typedef {{links: ArrayLike<number>, fences: Fence[]}} Wiring
 */

/**
 * Gives each repaired node the links and fences of its last repair. layout.Wiring does the same for the SVG.
 * @param {Wiring} built @param {Change[]} changes
 * @returns {Wiring}
 */
export function repaired(built, changes) {
  const stars = new Map(changes.filter((change) => change.isRepair).map((change) => [change.node, change]));
  const stays = (/** @type {number} */ a, /** @type {number} */ b) => !stars.has(a) && !stars.has(b);
  // An edge that is in the stars of both its ends goes to the lower one.
  const owns = (/** @type {number} */ node, /** @type {number} */ other) => node < other || !stars.has(other);
  const fences = built.fences.filter(({ a, b }) => stays(a, b));
  const links = [];
  for (let end = 0; end < built.links.length; end += 2) {
    if (stays(built.links[end], built.links[end + 1])) links.push(built.links[end], built.links[end + 1]);
  }
  for (const [node, star] of stars) {
    for (const other of star.links ?? []) if (owns(node, other)) links.push(node, other);
    for (const fence of star.fences ?? []) if (owns(node, fence.b)) fences.push(fence);
  }
  return { links, fences };
}
