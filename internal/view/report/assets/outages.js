/** @import {Outage} from "./types.js" */
import { count, seconds } from "./format.js";

const MOST_TOLD = 3;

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

  /** Tells a node's outages in words; nothing if it had none. @param {number} node */
  describe(node) {
    const own = this.list.filter((outage) => outage.node === node);
    const at = (/** @type {number | undefined} */ time) => (time === undefined ? "" : ` at ${moment(time)}`);
    const told = own.slice(-MOST_TOLD).map(({ isDrained, from, until, isOver }) => {
      if (isDrained) return `Its battery ran out${at(from)}.`;
      return `It crashed${at(from)}, and ${isOver ? `started again${at(until)}` : "was still down at the end"}.`;
    });
    return [...(own.length > MOST_TOLD ? [`It went down ${count(own.length)} times.`] : []), ...told].join(" ");
  }
}

/** Like the tables, it gives no minutes. @param {number} time */
const moment = (time) => (time >= 120 && time < 7200 ? `${count(time)}\u00a0s` : seconds(time));
