/** @import {Camera} from "./camera.js" */
/** @import {Context} from "./canvas.js" */
/** @import {Change, LearntTable, Point} from "./types.js" */
import { line, stroke } from "./canvas.js";
import { bearing, boxOf, distance, intersects, toward } from "./geometry.js";

/** Stands for a number of changes, when no journey is shown. */
export const AT_THE_END = Infinity;

const MIN_LENGTH_FOR_ARROW = 16;
const ARROW_SIZE = 5;

/** The links that the nodes discovered, at any moment. */
export class LearntLinks {
  /** The last moment asked for. @type {{changes: number, links: number[]} | undefined} */
  #latest;

  /**
   * @param {LearntTable} table @param {Change[]} changes
   * @param {ArrayLike<number>} given the two ends of each link in turn
   */
  constructor(table, changes, given) {
    this.table = table;
    this.changes = changes;
    this.given = table.startsEmpty ? [] : given;
  }

  /**
   * The two ends of each link in turn, of which the first holds it. It is the same array until the next change.
   * @param {number} changes how many of the network's changes have happened
   */
  after(changes) {
    if (changes === AT_THE_END) return this.table.links;
    if (this.#latest?.changes !== changes) this.#latest = { changes, links: this.#replay(changes) };
    return this.#latest.links;
  }

  /** @param {number} changes */
  #replay(changes) {
    /** @type {Map<number, number[]>} */
    const held = new Map();
    for (const { event, node, links } of this.changes.slice(0, changes)) {
      if (event === "recover") held.delete(node);
      else held.set(node, links ?? []);
    }
    const links = [...held].flatMap(([node, others]) => others.flatMap((other) => [node, other]));
    for (let end = 0; end < this.given.length; end++) {
      if (!held.has(this.given[end])) links.push(this.given[end], this.given[end ^ 1]);
    }
    return links;
  }

  /**
   * The other ends of a node's links, whichever end holds them.
   * @param {number} node @param {number} changes
   */
  neighboursOf(node, changes) {
    const links = this.after(changes);
    return [...new Set(links.filter((_, end) => links[end ^ 1] === node))];
  }

  /** @param {number} node @param {number} changes @returns {number | undefined} */
  parentOf(node, changes) {
    const links = this.after(changes);
    return links.find((_, end) => end % 2 === 1 && links[end - 1] === node);
  }
}

/**
 * Draws learnt links. In a tree, each has an arrow toward the parent.
 * @param {Context} c @param {Camera} camera @param {Point[]} places @param {number[]} links
 * @param {boolean} isTree @param {number} size
 */
export function drawLearnt(c, camera, places, links, isTree, size) {
  const view = camera.view();
  for (let end = 0; end < links.length; end += 2) {
    const [a, b] = [places[links[end]], places[links[end + 1]]];
    if (intersects(boxOf([a, b]), view)) drawLearntLink(c, camera.pixelOf(a), camera.pixelOf(b), isTree, size);
  }
}

/** @param {Context} c @param {Point} a @param {Point} b in pixels @param {boolean} hasArrow @param {number} size */
export function drawLearntLink(c, a, b, hasArrow, size) {
  const width = Math.max(1.2 * size, 0.7);
  line(c, a, b);
  stroke(c, "learnt", width);
  if (!hasArrow || distance(a, b) < MIN_LENGTH_FOR_ARROW) return;
  const back = bearing(b, a);
  const tip = toward(b, back, 0.45 * distance(a, b));
  line(c, toward(tip, back - 0.5, ARROW_SIZE), tip, toward(tip, back + 0.5, ARROW_SIZE));
  stroke(c, "learnt", width);
}
