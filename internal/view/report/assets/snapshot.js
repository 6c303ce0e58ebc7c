/** @import {Change, Fence} from "./types.js" */

/**
 * The links and the fences at one moment. links holds the two ends of each in turn.
 * @typedef {{links: ArrayLike<number>, fences: Fence[]}} Snapshot
 */

/**
 * Returns each repaired node the links and fences of its last repair. layout.Snapshot does the same for the SVG.
 * @param {Snapshot} built @param {Change[]} changes
 * @param {(node: number) => boolean} isLeaf the log lists a leaf's links only at the leaf
 * @returns {Snapshot}
 */
export function repaired(built, changes, isLeaf) {
  const repairs = new Map(changes.filter((change) => change.isRepair).map((change) => [change.node, change]));
  const stays = (/** @type {number} */ a, /** @type {number} */ b) => !repairs.has(a) && !repairs.has(b);
  // An edge that both its ends list is assigned to the lower one.
  const owns = (/** @type {number} */ node, /** @type {number} */ other) => node < other || !repairs.has(other);
  const fences = built.fences.filter(({ a, b }) => stays(a, b));
  const links = [];
  for (let end = 0; end < built.links.length; end += 2) {
    const [a, b] = [built.links[end], built.links[end + 1]];
    const leaf = [a, b].find(isLeaf);
    if (leaf === undefined ? stays(a, b) : !repairs.has(leaf)) links.push(a, b);
  }
  for (const [node, repair] of repairs) {
    for (const other of repair.links ?? []) if (isLeaf(node) || owns(node, other)) links.push(node, other);
    for (const fence of repair.fences ?? []) if (owns(node, fence.b)) fences.push(fence);
  }
  return { links, fences };
}
