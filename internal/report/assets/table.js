/** @import {Message} from "./types.js" */
import { byId, html, part } from "./dom.js";
import { count, number, timeColumn } from "./format.js";
import { Pager } from "./pager.js";

const names = new Intl.Collator("en", { numeric: true });
const thousandths = new Intl.NumberFormat("en", { minimumFractionDigits: 3 });

/**
 * @typedef {object} Column Each keeps one unit, on every page.
 * @property {string} title
 * @property {(m: Message) => string | number} key
 * @property {(m: Message, showLatency: (seconds: number) => string) => string} [text]
 */

/** A lost message sorts as the worst. @type {Column[]} */
const COLUMNS = [
  { title: "Message", key: (m) => m.id, text: (m) => m.id.slice(0, 8) },
  { title: "Source", key: (m) => m.source },
  { title: "Destination", key: (m) => m.destination },
  { title: "In sight", key: (m) => (m.visible ? "yes" : "no") },
  { title: "Outcome", key: (m) => m.outcome },
  { title: "Hops", key: (m) => m.hops, text: (m) => count(m.hops) },
  { title: "Length", key: (m) => m.length, text: (m) => `${number(m.length)}\u00a0m` },
  { title: "Stretch", key: (m) => m.stretch ?? Number.MAX_VALUE, text: (m) => m.stretch?.toFixed(3) ?? "lost" },
  {
    title: "Latency",
    key: (m) => m.latency ?? Number.MAX_VALUE,
    text: (m, showLatency) => (m.latency === null ? "–" : showLatency(m.latency)),
  },
  { title: "Sent at", key: (m) => m.sent, text: (m) => `${thousandths.format(m.sent)}\u00a0s` },
];
const FIRST_NUMBER = COLUMNS.findIndex((column) => column.title === "Hops");
const STRETCH = COLUMNS.findIndex((column) => column.title === "Stretch");

/** The messages, a page at a time. */
export class Table {
  #search = byId("search", HTMLInputElement);
  #outcome = byId("outcome", HTMLSelectElement);
  #sight = byId("sight", HTMLSelectElement);
  #replayable = byId("replayable", HTMLInputElement);
  #pager = new Pager("message", (/** @type {Message[]} */ shown) => this.#show(shown));
  /** @type {Message | undefined} */
  #chosen;

  /** @param {Message[]} messages @param {boolean} isFenced @param {(message: Message) => void} choose */
  constructor(messages, isFenced, choose) {
    this.messages = [...messages];
    this.choose = choose;
    this.showLatency = timeColumn(messages.map((m) => m.latency ?? 0));
    part("messages").hidden = messages.length === 0;
    const outcomes = [...new Set(messages.map((m) => m.outcome))].sort();
    this.#outcome.append(new Option("Any outcome", ""), ...outcomes.map((outcome) => new Option(outcome)));
    if (outcomes.some((outcome) => outcome !== "delivered")) this.#outcome.add(new Option("Any loss", "*"), 1);
    const knowsFreeSpace = isFenced && messages.some((m) => m.bound !== null);
    if (knowsFreeSpace) this.#sight.add(new Option("In free space", "free"), 1);
    this.#replayable.parentElement?.toggleAttribute("hidden", messages.every((m) => m.steps) || !messages.some((m) => m.steps));
    for (const control of [this.#search, this.#outcome, this.#sight, this.#replayable]) control.oninput = () => this.#filter();
    part("messages").append(this.#pager.element);

    this.headings = COLUMNS.map(({ title }, column) => {
      const heading = html("th", { scope: "col", class: column >= FIRST_NUMBER ? "number" : "" }, html("button", { type: "button" }, title));
      heading.onclick = () => this.#sortBy(column, heading.ariaSort ? heading.ariaSort === "ascending" : column >= FIRST_NUMBER);
      return heading;
    });
    part("columns").append(...this.headings);
    this.#sortBy(STRETCH, true);
  }

  /** @param {string} outcome */
  showOnly(outcome) {
    this.#outcome.value = outcome;
    this.#filter();
    part("messages").scrollIntoView({ block: "nearest" });
  }

  /** @param {Message | undefined} message */
  mark(message) {
    this.#chosen = message;
    for (const row of part("rows").children) row.ariaCurrent = String(row.getAttribute("data-id") === message?.id);
  }

  /** @param {number} column @param {boolean} isFalling */
  #sortBy(column, isFalling) {
    const { key } = COLUMNS[column];
    const compare = (/** @type {Message} */ a, /** @type {Message} */ b) =>
      column >= FIRST_NUMBER ? Number(key(a)) - Number(key(b)) : column === 0 ? Number(a.id > b.id) - Number(a.id < b.id) : names.compare(String(key(a)), String(key(b)));
    this.messages.sort((a, b) => (isFalling ? compare(b, a) : compare(a, b)) || Number(!a.steps) - Number(!b.steps) || b.hops - a.hops);
    this.headings.forEach((heading, i) => (heading.ariaSort = i !== column ? null : isFalling ? "descending" : "ascending"));
    this.#filter();
  }

  #filter() {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const [outcome, sight] = [this.#outcome.value, this.#sight.value];
    const matching = this.messages.filter(
      (m) =>
        (outcome === "*" ? m.outcome !== "delivered" : !outcome || m.outcome === outcome) &&
        (sight === "free" ? m.bound !== null : !sight || String(m.visible) === sight) &&
        (!this.#replayable.checked || m.steps) &&
        words.every((word) => m.id.startsWith(word) || m.source.toLowerCase().includes(word) || m.destination.toLowerCase().includes(word)),
    );
    this.#pager.list(matching);
  }

  /** @param {Message[]} shown */
  #show(shown) {
    part("rows").replaceChildren(...shown.map((message) => this.#rowOf(message)));
    this.mark(this.#chosen);
  }

  /** @param {Message} m */
  #rowOf(m) {
    const cells = COLUMNS.map(({ title, key, text = key }, column) => {
      const style = column >= FIRST_NUMBER ? "number" : title === "Outcome" && m.outcome !== "delivered" ? "lost" : "";
      return html("td", { class: style }, String(text(m, this.showLatency)));
    });
    const title = m.steps ? `Replay ${m.id}` : `${m.id}; its journey is not on this page`;
    cells[0].replaceChildren(html("button", { type: "button", class: m.steps ? "link" : "link unlogged", title }, ...cells[0].childNodes));
    const row = html("tr", { "data-id": m.id }, ...cells);
    row.onclick = () => this.choose(m);
    return row;
  }
}
