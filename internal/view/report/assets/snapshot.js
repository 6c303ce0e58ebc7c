/** @import {Change, Fence} from "./types.js" */

/**
 * The links and the fences at one moment. links holds the two ends of each in turn.
 * @typedef {{links: ArrayLike<number>, fences: Fence[]}} Snapshot
 */

/**
 * Returns each repaired node the links and fences of its last repair. layout.Snapshot does the same for the SVG.
 * @param {Snapshot} built @param {Change[]} changes
 * @returns {Snapshot}
 */
export function repaired(built, changes) {
  const repairs = new Map(changes.filter((change) => change.isRepair).map((change) => [change.node, change]));
  const stays = (/** @type {number} */ a, /** @type {number} */ b) => !repairs.has(a) && !repairs.has(b);
  // An edge that both its ends list is assigned to the lower one.
  const owns = (/** @type {number} */ node, /** @type {number} */ other) => node < other || !repairs.has(other);
  const fences = built.fences.filter(({ a, b }) => stays(a, b));
  const links = [];
  for (let end = 0; end < built.links.length; end += 2) {
    if (stays(built.links[end], built.links[end + 1])) links.push(built.links[end], built.links[end + 1]);
  }
  for (const [node, repair] of repairs) {
    for (const other of repair.links ?? []) if (owns(node, other)) links.push(node, other);
    for (const fence of repair.fences ?? []) if (owns(node, fence.b)) fences.push(fence);
  }
  return { links, fences };
}
