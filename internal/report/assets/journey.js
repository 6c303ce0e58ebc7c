/** @import {Message, PackedStep, StepKind} from "./types.js" */
/** @import {Network} from "./network.js" */
import { median } from "./format.js";
import { boxOf, canonicalTriangle, distance } from "./geometry.js";

const FEW_HOPS = 4;

/**
 * hops and travelled count up to and with this step; earlier counts the hops that took its link before.
 * @typedef {PackedStep & StepKind & {hops: number, travelled: number, earlier: number}} Step
 */

/** One message's steps, ready to be drawn. */
export class Journey {
  /**
   * @param {Message} message
   * @param {PackedStep[]} packed its steps, the first of which is its sending
   * @param {StepKind[]} kinds
   * @param {Network} network
   */
  constructor(message, packed, kinds, network) {
    const { places } = network;
    this.message = message;
    this.s = places[packed[0].from];
    this.t = places[packed[0].to];
    // It means nothing to nodes that know no places.
    this.triangle = network.isTree ? [] : canonicalTriangle(this.s, this.t, network.graph === "half-theta6");

    /** @type {Map<number, number>} */
    const crossings = new Map();
    let [hops, travelled] = [0, 0];
    /** @type {Step[]} */
    this.steps = packed.map((step) => {
      const link = Math.min(step.from, step.to) * places.length + Math.max(step.from, step.to);
      const earlier = crossings.get(link) ?? 0;
      if (kinds[step.kind].event === "hop") {
        crossings.set(link, earlier + 1);
        hops++;
        travelled += distance(places[step.from], places[step.to]);
      }
      return { ...step, ...kinds[step.kind], hops, travelled, earlier };
    });
    this.last = this.steps.length - 1;
    this.isFlood = message.flood === true;
    this.firstCopy = this.isFlood ? firstCopyOf(this.steps) : new Set();
    /** The route's hops, in order. Of a flood, they are those of the first copy to arrive. */
    this.route = this.steps.filter((step) => (this.isFlood ? this.firstCopy.has(step) : step.event === "hop"));
    this.stops = [...new Set(this.route.flatMap((hop) => [hop.from, hop.to]))];
    /** In metres; 0 if there is no hop. */
    this.typicalHop = median(this.route.map((hop) => distance(places[hop.from], places[hop.to])));

    const met = this.steps.flatMap((step) => (step.to < 0 ? [places[step.from]] : [places[step.from], places[step.to]]));
    // Only a message under a bound is held to its triangle; for others it may be cropped.
    const isHeld = message.bound !== null;
    // The source's links give a short journey its surroundings.
    const around = network.radiosBeside(packed[0].from).map((node) => places[node]);
    this.box = boxOf([...met, ...(isHeld ? this.triangle : []), ...(this.route.length < FEW_HOPS ? around : [])]);
  }
}

/**
 * The hops by which a flood first reached its destination.
 * @param {Step[]} steps
 */
function firstCopyOf(steps) {
  /** @type {Set<Step>} */
  const path = new Set();
  let reached = steps[0].to;
  for (const step of steps.slice(0, steps.findIndex((s) => s.event === "deliver") + 1).reverse()) {
    if (step.event !== "hop" || step.to !== reached) continue;
    path.add(step);
    reached = step.from;
  }
  return path;
}
