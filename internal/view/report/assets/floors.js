/** @import {Site} from "./types.js" */

/** The nodes' floors, and the one that the map shows. On a site without floors, everything is shown. */
export class Floors {
  /** @param {Site | undefined} site */
  constructor(site) {
    /** From the lowest. */
    this.list = site?.floors ?? [];
    this.exist = this.list.length > 0;
    this.ofNodes = site?.nodeFloors ?? [];
    const inUse = [...new Set(this.ofNodes)];
    /** Of those with a node, the nearest to the ground. */
    this.first = inUse.sort((a, b) => Math.abs(a) - Math.abs(b) || b - a)[0] ?? 0;
    this.shown = this.first;
  }

  /** @param {number} node */
  of(node) {
    return this.ofNodes[node] ?? 0;
  }

  /** @param {number} node */
  shows(node) {
    return !this.exist || this.ofNodes[node] === this.shown;
  }

  /** @param {Iterable<number>} nodes */
  shownOf(nodes) {
    return [...nodes].filter((node) => this.shows(node));
  }

  /** Keeps the links that lie on the shown floor. @template {ArrayLike<number>} T @param {T} ends of each in turn */
  level(ends) {
    return this.exist ? Array.from(ends).filter((node, end) => this.shows(node) && this.shows(ends[end ^ 1])) : ends;
  }

  /**
   * The links that leave the shown floor, each with its end on that floor first.
   * @param {ArrayLike<number>} ends of each link in turn
   */
  leaving(ends) {
    if (!this.exist) return [];
    const isExit = (/** @type {number} */ end) => this.shows(ends[end]) && !this.shows(ends[end ^ 1]);
    return Array.from(ends).flatMap((node, end) => (isExit(end) ? [[node, ends[end ^ 1]]] : []));
  }

  /** The floor so many above the shown one, or the last that way. @param {number} by */
  beside(by) {
    const index = this.list.findIndex(({ number }) => number === this.shown);
    return this.list[index + by]?.number ?? this.shown;
  }
}

/** @param {number} floor */
export const floorName = (floor) => `floor ${floor}`.replace("-", "−");
