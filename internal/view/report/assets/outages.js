/** @import {Outage} from "./types.js" */
import { count, seconds } from "./format.js";

const MAX_DESCRIBED = 3;

/** The times for which nodes were down. */
export class Outages {
  /** @param {Outage[]} list the earliest first */
  constructor(list) {
    this.list = list;
    this.downAtEnd = new Set(list.filter(({ isOver }) => !isOver).map(({ node }) => node));
    this.restarted = new Set(list.map(({ node }) => node).filter((node) => !this.downAtEnd.has(node)));
  }

  /** @param {number} time */
  downAt(time) {
    const covering = this.list.filter(({ from = Infinity, until = Infinity }) => from <= time && time < until);
    return covering.map(({ node }) => node);
  }

  /** Describes a node's outages; empty if it had none. @param {number} node */
  describe(node) {
    const own = this.list.filter((outage) => outage.node === node);
    const at = (/** @type {number | undefined} */ time) => (time === undefined ? "" : ` at ${moment(time)}`);
    const sentences = own.slice(-MAX_DESCRIBED).map(({ isDrained, from, until, isOver }) => {
      if (isDrained) return `Its battery ran out${at(from)}.`;
      return `It crashed${at(from)}, and ${isOver ? `restarted${at(until)}` : "was still down at the end"}.`;
    });
    return [...(own.length > MAX_DESCRIBED ? [`It went down ${count(own.length)} times.`] : []), ...sentences].join(
      " ",
    );
  }
}

/** Like the tables, it never uses minutes. @param {number} time */
const moment = (time) => (time >= 120 && time < 7200 ? `${count(time)}\u00a0s` : seconds(time));
