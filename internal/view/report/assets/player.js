/** @import {Journey, Step} from "./journey.js" */
/** @import {Network} from "./network.js" */
/** @import {Header, Message, Run} from "./types.js" */
import { byId, html, nameOf, part } from "./dom.js";
import { floorName } from "./floors.js";
import { count, counted, metres, seconds } from "./format.js";
import { colour } from "./theme.js";

// A step is shown long enough to follow, unless that would make the whole journey drag.
const SLOWEST_STEP_MILLISECONDS = 650;
const LONGEST_PLAY_MILLISECONDS = 25000;

const NEARBY_STEPS = 5;
const LENGTH_WORDS = ["budget", "walked", "travelled"];

/** The journey's panel: its controls, and the description of the current step. */
export class Player {
  /** @type {Journey | undefined} */
  journey;
  position = 0;
  #frame = 0;
  #scrub = byId("scrub", HTMLInputElement);

  /**
   * @param {Run} run @param {Network} network
   * @param {() => void} moved called at each change of step, and at a pause
   */
  constructor(run, network, moved) {
    this.network = network;
    this.reasons = run.reasons;
    this.hasBound = run.messages.some((m) => m.bound !== null);
    this.moved = moved;
    this.#scrub.oninput = () => this.goTo(this.#scrub.valueAsNumber);
    part("back").onclick = () => this.goTo(this.position - 1);
    part("forward").onclick = () => this.goTo(this.position + 1);
    part("play").onclick = () => this.toggle();
  }

  /**
   * @param {Message | undefined} message @param {Journey | undefined} journey
   * @param {string} placeholder why there may be no journey
   */
  load(message, journey, placeholder) {
    this.journey = journey;
    const ends = message && [this.#nameOf(message.source), " → ", this.#nameOf(message.destination)];
    part("route").replaceChildren(...(ends ?? ["No journey"]));
    const outcome = message && this.#outcomeOf(message, journey);
    part("route-detail").textContent = [outcome, !journey?.isLogged && placeholder].filter(Boolean).join(" ");
    part("close-journey").hidden = !message;
    part("playback").hidden = !journey?.isLogged;
    this.#scrub.max = String(journey?.last ?? 0);
    this.paintPhases();
    this.goTo(0);
  }

  /** @param {Message} m @param {Journey | undefined} journey */
  #outcomeOf(m, journey) {
    const sight = this.network.isFenced && m.bound !== null ? "in free space" : m.visible ? "in sight" : "out of sight";
    const pair = `${metres(m.distance)} apart${this.network.site ? " on the plane" : ""}, ${sight}.`;
    const way = `${counted(m.hops, "hop")} and ${metres(m.length)}`;
    const failed = journey?.failedHops ? ` Not counted: ${counted(journey.failedHops, "failed hop")}.` : "";
    if (m.stretch === null) {
      // A logged journey gives the reason at its last step.
      const reason = journey?.isLogged ? "" : `: ${this.reasons[m.outcome]}`;
      return `${pair} Lost as ${m.outcome} at ${this.network.shortened(m.ended_at)} after ${way}${reason}.${failed}`;
    }
    const bound = m.bound ? `, bound ${Number(m.bound.toPrecision(4))}` : this.hasBound ? "; the bound does not apply" : "";
    return `${pair} Delivered in ${way}: stretch ${m.stretch.toFixed(3)}${bound}.${failed}`;
  }

  /** @param {string} id */
  #nameOf(id) {
    return Object.assign(nameOf(this.network.shortened(id)), { title: id });
  }

  /** Colours the strip above the slider by the phase of each step. */
  paintPhases() {
    const steps = this.journey?.steps.slice(1) ?? [];
    const c = Object.assign(byId("phases", HTMLCanvasElement), { width: steps.length || 1 }).getContext("2d");
    for (const [i, { look }] of steps.entries()) {
      if (!c) return;
      c.fillStyle = colour(look === "plain" ? "rule" : look);
      c.fillRect(i, 0, 1, 1);
    }
  }

  /** Pauses at a step. @param {number} position */
  goTo(position) {
    this.#setPlaying(0);
    this.#show(position);
  }

  pause() {
    this.#setPlaying(0);
  }

  toggle() {
    if (this.#frame) this.goTo(this.position);
    else this.play();
  }

  play() {
    const last = this.journey?.isLogged && this.journey.last;
    if (!last) return;
    const first = this.position < last ? this.position : 0;
    const pace = Math.min(SLOWEST_STEP_MILLISECONDS, LONGEST_PLAY_MILLISECONDS / last);
    const began = performance.now();
    const advance = () => {
      const position = first + Math.floor((performance.now() - began) / pace);
      if (position >= last) return this.goTo(last);
      this.#frame = requestAnimationFrame(advance);
      if (position !== this.position) this.#show(position);
    };
    this.#setPlaying(requestAnimationFrame(advance));
  }

  /** @param {number} frame */
  #setPlaying(frame) {
    cancelAnimationFrame(this.#frame);
    this.#frame = frame;
    part("play").textContent = frame ? "Pause" : "Play";
    // A screen reader could not keep up with playback.
    part("step").ariaLive = frame ? "off" : "polite";
  }

  /** @param {number} position */
  #show(position) {
    const { journey } = this;
    // A journey that was not logged has only its end to show.
    this.position = Math.min(journey?.isLogged ? Math.max(position, 0) : Infinity, journey?.last ?? 0);
    if (journey?.isLogged) this.#describe(journey, journey.steps[this.position]);
    this.moved();
  }

  /** @param {Journey} journey @param {Step} step */
  #describe(journey, step) {
    this.#scrub.value = String(this.position);
    part("position").textContent = `step ${count(this.position)} of ${count(journey.last)}`;
    part("move").replaceChildren(...this.#moveOf(step));
    Object.assign(part("rule"), { textContent: step.rule || step.event, className: `badge ${step.look}` });
    const time = seconds(step.time - journey.steps[0].time);
    part("clock").textContent = [...this.#progressOf(journey, step), ...this.#floorsOf(step), time].join(" · ");
    const omitted = this.position === journey.last && journey.message.omitted;
    part("why").textContent =
      `${step.why || step.event}.${omitted ? ` The page omits the last ${counted(omitted, "step")}.` : ""}`;
    part("why").className = step.event;
    this.#listNearby(journey);
    this.#showHeader(journey);
  }

  /** @param {Journey} journey @param {Step} step */
  #progressOf({ isFlood }, step) {
    if (step.isFailed) return ["failed hop"];
    const hop = `hop ${count(step.hops)}${step.isCopy ? " of another copy" : ""}`;
    if (isFlood) return [hop, `${count(step.heard)} heard`];
    // A link's length counts at its end, beyond its repeaters.
    return step.to >= 0 && this.network.isRepeater(step.to) ? [hop] : [hop, metres(step.travelled)];
  }

  /** @param {Step} step */
  #floorsOf({ from, to, event }) {
    const { floors } = this.network;
    if (!floors.exist) return [];
    const [start, end] = [floors.of(from), floors.of(to < 0 || event === "send" ? from : to)];
    if (start === end) return [floorName(start)];
    return [`${end > start ? "up" : "down"} from ${floorName(start)} to ${floorName(end)}`];
  }

  /** @param {Step} step */
  #moveOf({ from, to, event }) {
    const name = (/** @type {number} */ node) => this.#nameOf(this.network.nodes.ids[node]);
    return to < 0 || event === "send" ? [name(from)] : [name(from), " → ", name(to)];
  }

  /** @param {Journey} journey */
  #listNearby({ steps }) {
    const first = Math.max(0, Math.min(this.position - (NEARBY_STEPS >> 1), steps.length - NEARBY_STEPS));
    const rows = steps.slice(first, first + NEARBY_STEPS).map((step, i) => {
      const cells = [
        html("span", { class: "muted" }, count(first + i)),
        html("span", {}, ...this.#moveOf(step)),
        html("span", { class: "muted" }, step.rule || step.event),
      ];
      const row = html("li", { class: step.look, "aria-current": String(first + i === this.position) }, ...cells);
      row.onclick = () => this.goTo(first + i);
      return row;
    });
    part("nearby").replaceChildren(...rows);
  }

  /** Shows the last header that was logged, with the words that have just changed in bold. @param {Journey} journey */
  #showHeader({ steps }) {
    const holder = steps.findLastIndex((step, i) => i <= this.position && step.header);
    const before = steps.findLast((step, i) => i < holder && step.header)?.header;
    const title = holder === this.position ? "Header, as it was received" : `Header at step ${count(holder)}`;
    part("header-title").textContent = holder < 0 ? "" : title;
    part("header").replaceChildren(
      ...Object.entries(steps[holder]?.header ?? {}).flatMap(([word, value]) => {
        const isChanged = before && String(before[word]) !== String(value);
        return [html("dt", {}, word), html("dd", isChanged ? { class: "changed" } : {}, ...this.#wordOf(word, value))];
      }),
    );
  }

  /**
   * A header carries positions, not names. The node there is named, with the position in its tooltip.
   * @param {string} word @param {Header[string]} value
   */
  #wordOf(word, value) {
    if (!Array.isArray(value)) return [LENGTH_WORDS.includes(word) ? metres(Number(value)) : String(value)];
    const place = { x: Number(value[0]), y: Number(value[1]) };
    const id = this.network.nodes.ids[this.network.nodeAt(place)];
    const text = id ?? `(${place.x.toFixed(1)}, ${place.y.toFixed(1)})`;
    return [html("bdi", { title: this.network.describe(place) }, text)];
  }
}
