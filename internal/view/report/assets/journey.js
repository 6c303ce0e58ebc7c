/** @import {Look, Message, PackedStep, StepKind} from "./types.js" */
/** @import {Network} from "./network.js" */
import { median } from "./format.js";
import { boxOf, canonicalTriangle, distance } from "./geometry.js";

const FEW_HOPS = 4;

/**
 * hops and travelled are those of the step's copy, as messages.csv counts them: a hop that fails adds nothing, and a
 * link with repeaters adds its length at its end. heard counts all the hops that have arrived, and earlier those
 * that took the step's link before.
 * @typedef {{hops: number, travelled: number, linkStart: number, heard: number, earlier: number}} Tally
 * @typedef {PackedStep & StepKind & Tally} Step
 */

/**
 * Returns a message's journey, or just its start and its end if the page lacks its steps.
 * @param {Message} message @param {StepKind[]} kinds @param {Network} network
 */
export function journeyOf(message, kinds, network) {
  if (message.steps) return new Journey(message, message.steps, kinds, network);
  if (message.nodes.includes(-1)) return undefined;
  const [source, destination, end] = message.nodes;
  const when = { time: message.sent, changes: network.changesBy(message.sent) };
  const steps = [
    { kind: 0, from: source, to: destination, back: 0, ...when },
    { kind: 1, from: end, to: -1, back: 1, ...when },
  ];
  /** @type {(event: string, look: Look) => StepKind} */
  const kind = (event, look) => ({ event, look, rule: "", why: "" });
  const ending = message.outcome === "delivered" ? kind("deliver", "plain") : kind("drop", "lost");
  return new Journey(message, steps, [kind("send", "plain"), ending], network);
}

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
    this.isLogged = message.steps !== undefined;
    this.isFlood = message.flood === true;
    this.s = places[packed[0].from];
    this.t = places[packed[0].to];
    // The triangle belongs to the paper's proofs. It means nothing to nodes that know no positions.
    // With a leaf at an end, they are about another pair.
    const hasLeafEnd = network.isLeaf(packed[0].from) || network.isLeaf(packed[0].to);
    const hasTriangle = this.isLogged && network.graph.HasPaperProofs && !network.isTree && !hasLeafEnd;
    this.triangle = hasTriangle ? canonicalTriangle(this.s, this.t, network.graph.IsHalf) : [];
    this.steps = tallied(message, packed, kinds, network);
    this.last = this.steps.length - 1;
    const hops = this.steps.filter((step) => step.event === "hop");
    /** The hops that the message's row counts, in order. */
    this.route = hops.filter((hop) => !hop.isFailed && !hop.isCopy);
    this.failedHops = hops.filter((hop) => hop.isFailed).length;
    this.stops = [...new Set(this.route.flatMap((hop) => [hop.from, hop.to]))];
    /** In metres; 0 if there is no hop. */
    this.typicalHop = median(this.route.map((hop) => distance(places[hop.from], places[hop.to])));

    const met = this.steps.flatMap((step) =>
      step.to < 0 ? [places[step.from]] : [places[step.from], places[step.to]],
    );
    // Only a message under a bound stays in its triangle; for others it may be cropped.
    const isBounded = message.bound !== null;
    // The source's links give context to a short journey.
    const around = network.radioNeighboursOf(packed[0].from).map((node) => places[node]);
    this.box = boxOf([...met, ...(isBounded ? this.triangle : []), ...(this.route.length < FEW_HOPS ? around : [])]);
  }
}

/**
 * @param {Message} message @param {PackedStep[]} packed @param {StepKind[]} kinds @param {Network} network
 * @returns {Step[]}
 */
function tallied(message, packed, kinds, network) {
  const { places } = network;
  /** @type {Map<number, number>} */
  const crossings = new Map();
  /** @type {Step[]} */
  const steps = [];
  let heard = 0;
  for (const [i, step] of packed.entries()) {
    const kind = kinds[step.kind];
    const link = Math.min(step.from, step.to) * places.length + Math.max(step.from, step.to);
    const earlier = crossings.get(link) ?? 0;
    let { hops, travelled, linkStart } = steps[i - step.back] ?? { hops: 0, travelled: 0, linkStart: step.from };
    if (kind.event === "hop" && !step.isFailed) {
      crossings.set(link, earlier + 1);
      heard++;
      hops++;
      if (message.flood || !network.isRepeater(step.to)) {
        travelled += distance(places[linkStart], places[step.to]);
        linkStart = step.to;
      }
    }
    if (kind.event === "deliver" || kind.event === "drop") [hops, travelled] = [message.hops, message.length];
    steps.push({ ...step, ...kind, hops, travelled, linkStart, heard, earlier });
  }
  return steps;
}
