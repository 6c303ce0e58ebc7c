import { html } from "./dom.js";
import { count, counted } from "./format.js";

const PAGE_SIZE = 12;

/**
 * Shows a long list a page at a time, and all of it on paper.
 * @template Item
 */
export class Pager {
  status = html("span", { class: "muted", role: "status" });
  previous = html("button", { type: "button" }, "Previous");
  next = html("button", { type: "button" }, "Next");
  element = html("div", { class: "toolbar pager" }, this.status, this.previous, this.next);
  /** @type {Item[]} */
  #items = [];
  #page = 0;
  #paper = matchMedia("print");

  /** @param {string} noun for an item @param {(items: Item[]) => void} showPage @param {number} maxPrinted */
  constructor(noun, showPage, maxPrinted = Infinity) {
    this.noun = noun;
    this.showPage = showPage;
    this.previous.onclick = () => this.#turnTo(this.#page - 1);
    this.next.onclick = () => this.#turnTo(this.#page + 1);
    const setPrinting = (/** @type {boolean} */ isPrinting) =>
      isPrinting ? this.#show(0, maxPrinted) : this.#turnTo(this.#page);
    addEventListener("beforeprint", () => setPrinting(true));
    addEventListener("afterprint", () => setPrinting(false));
    // Some tools that make a PDF change only the medium.
    this.#paper.onchange = ({ matches }) => setPrinting(matches);
  }

  get hasOnePage() {
    return this.#items.length <= PAGE_SIZE;
  }

  /** @param {Item[]} items @param {number} position of the item whose page is opened */
  list(items, position = 0) {
    this.#items = items;
    this.#turnTo(Math.floor(position / PAGE_SIZE));
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#page = page;
    this.previous.disabled = page === 0;
    this.next.disabled = (page + 1) * PAGE_SIZE >= this.#items.length;
    this.#show(page * PAGE_SIZE, PAGE_SIZE);
  }

  /** @param {number} first @param {number} most */
  #show(first, most) {
    const [shown, total] = [this.#items.slice(first, first + most), this.#items.length];
    const range = `${count(first + 1)}–${count(first + shown.length)}`;
    this.status.textContent = total ? `${range} of ${counted(total, this.noun)}` : `No ${this.noun} matches`;
    this.showPage(shown);
  }
}
