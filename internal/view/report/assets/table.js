/** @import {Network} from "./network.js" */
/** @import {Term} from "./search.js" */
/** @import {Message} from "./types.js" */
import { byId, html, part } from "./dom.js";
import { count, number, timeColumn } from "./format.js";
import { Pager } from "./pager.js";
import { termsOf } from "./search.js";

// About 25 sheets. The table says when it has more.
const MAX_PRINTED = 1000;
const names = new Intl.Collator("en", { numeric: true });
const thousandths = new Intl.NumberFormat("en", { minimumFractionDigits: 3 });

/**
 * @typedef {object} Column Each keeps one unit, on every page.
 * @property {string} title
 * @property {boolean} [isNode]
 * @property {(m: Message) => string | number} key
 * @property {(m: Message, showLatency: (seconds: number) => string) => string} [text]
 */

/** A lost message sorts as the worst. @type {Column[]} */
const COLUMNS = [
  { title: "Message", key: (m) => m.id, text: (m) => m.id.slice(0, 8) },
  { title: "Source", isNode: true, key: (m) => m.source },
  { title: "Destination", isNode: true, key: (m) => m.destination },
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
  #pager = new Pager("message", (/** @type {Message[]} */ shown) => this.#show(shown), MAX_PRINTED);
  /** @type {Message | undefined} */
  #chosen;
  /** Keeps the messages of one node. @type {((m: Message) => boolean) | undefined} */
  #ofNode;

  /** @param {Message[]} messages @param {Network} network @param {(message: Message) => void} choose */
  constructor(messages, network, choose) {
    this.messages = [...messages];
    this.network = network;
    const ends = messages.flatMap((m) => [m.source, m.destination]);
    // A node that has no message here must not find those of a longer id.
    this.nodeIds = new Set([...ends, ...network.nodes.ids].map((id) => id.toLowerCase()));
    this.choose = choose;
    this.showLatency = timeColumn(messages.map((m) => m.latency ?? 0));
    part("messages").hidden = messages.length === 0;
    const outcomes = [...new Set(messages.map((m) => m.outcome))].sort();
    this.#outcome.append(new Option("Any outcome", ""), ...outcomes.map((outcome) => new Option(outcome)));
    if (outcomes.some((outcome) => outcome !== "delivered")) this.#outcome.add(new Option("Any loss", "*"), 1);
    const knowsFreeSpace = network.isFenced && messages.some((m) => m.bound !== null);
    if (knowsFreeSpace) this.#sight.add(new Option("In free space", "free"), 1);
    this.#replayable.parentElement?.toggleAttribute(
      "hidden",
      messages.every((m) => m.steps) || !messages.some((m) => m.steps),
    );
    for (const control of [this.#search, this.#outcome, this.#sight, this.#replayable])
      control.oninput = () => this.#filter();
    part("any-node").onclick = () => this.#list("");
    part("messages").append(this.#pager.element);

    this.headings = COLUMNS.map(({ title }, column) => {
      const heading = html(
        "th",
        { scope: "col", class: column >= FIRST_NUMBER ? "number" : "" },
        html("button", { type: "button" }, title),
      );
      heading.onclick = () =>
        this.#sortBy(column, heading.ariaSort ? heading.ariaSort === "ascending" : column >= FIRST_NUMBER);
      return heading;
    });
    part("columns").append(...this.headings);
    this.#sortBy(STRETCH, true);
  }

  /** @param {string} outcome */
  showOnly(outcome) {
    this.#list(outcome);
  }

  /** Lists a node's own messages that did not arrive. @param {number} node */
  listUndelivered(node) {
    const { ids, sent, delivered } = this.network.nodes;
    const total = (sent?.[node] ?? 0) - (delivered?.[node] ?? 0);
    this.#listLosses(`Undelivered, from ${ids[node]}`, total, (m) => m.nodes[0] === node);
  }

  /** Lists the messages of any source that were lost at a node. @param {number} node */
  listLostAt(node) {
    const { ids, lost } = this.network.nodes;
    this.#listLosses(`Lost at ${ids[node]}`, lost[node], (m) => m.nodes[2] === node);
  }

  /** @param {string} title @param {number} total in the run @param {(m: Message) => boolean} test */
  #listLosses(title, total, test) {
    const isListed = (/** @type {Message} */ m) => m.outcome !== "delivered" && test(m);
    const held = this.messages.filter(isListed).length;
    const lack = held < total ? `: this page has ${count(held)} of the ${count(total)}` : "";
    part("node-filter-text").textContent = title + lack;
    this.#list("", isListed);
  }

  /** Clears the other filters. @param {string} outcome @param {(m: Message) => boolean} [ofNode] */
  #list(outcome, ofNode) {
    this.#search.value = "";
    this.#sight.value = "";
    this.#replayable.checked = false;
    this.#outcome.value = outcome;
    this.#ofNode = ofNode;
    part("node-filter").hidden = !ofNode;
    this.#filter();
    part("messages").scrollIntoView({ block: part("messages").offsetHeight <= innerHeight ? "nearest" : "start" });
  }

  /** @param {Message | undefined} message */
  mark(message) {
    this.#chosen = message;
    for (const row of part("rows").children) row.ariaCurrent = String(row.getAttribute("data-id") === message?.id);
  }

  /** @param {number} column @param {boolean} isDescending */
  #sortBy(column, isDescending) {
    const { key } = COLUMNS[column];
    const compare = (/** @type {Message} */ a, /** @type {Message} */ b) => {
      if (column >= FIRST_NUMBER) return Number(key(a)) - Number(key(b));
      if (column === 0) return Number(a.id > b.id) - Number(a.id < b.id);
      return names.compare(String(key(a)), String(key(b)));
    };
    this.messages.sort(
      (a, b) =>
        (isDescending ? compare(b, a) : compare(a, b)) || Number(!a.steps) - Number(!b.steps) || b.hops - a.hops,
    );
    this.headings.forEach(
      (heading, i) => (heading.ariaSort = i !== column ? null : isDescending ? "descending" : "ascending"),
    );
    this.#filter();
  }

  #filter() {
    const terms = termsOf(this.#search.value, this.nodeIds);
    const [outcome, sight] = [this.#outcome.value, this.#sight.value];
    const matching = this.messages.filter(
      (m) =>
        (outcome === "*" ? m.outcome !== "delivered" : !outcome || m.outcome === outcome) &&
        (sight === "free" ? m.bound !== null : !sight || String(m.visible) === sight) &&
        (!this.#replayable.checked || m.steps) &&
        (this.#ofNode?.(m) ?? true) &&
        terms.every((term) => matches(m, term)),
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
    const cells = COLUMNS.map(({ title, isNode, key, text = key }, column) => {
      if (isNode) return html("td", { class: "node", title: key(m) }, this.network.shortened(String(key(m))));
      const style = column >= FIRST_NUMBER ? "number" : title === "Outcome" && m.outcome !== "delivered" ? "lost" : "";
      return html("td", { class: style }, String(text(m, this.showLatency)));
    });
    const title = m.steps ? `Replay ${m.id}` : `Show where ${m.id} ended; its hops are not on this page`;
    cells[0].replaceChildren(
      html("button", { type: "button", class: m.steps ? "link" : "link unlogged", title }, ...cells[0].childNodes),
    );
    const row = html("tr", { "data-id": m.id }, ...cells);
    row.onclick = () => this.choose(m);
    return row;
  }
}

/** @param {Message} m @param {Term} term */
function matches(m, { text, isExact }) {
  const ends = [m.source.toLowerCase(), m.destination.toLowerCase()];
  return isExact ? ends.includes(text) : m.id.startsWith(text) || ends.some((id) => id.includes(text));
}
