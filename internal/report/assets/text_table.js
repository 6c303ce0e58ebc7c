/** @import {TextTable} from "./types.js" */
import { html } from "./dom.js";
import { Pager } from "./pager.js";

/** A figure with its unit, such as 1,024 or 3.5 days, or the dash that stands for none. */
const FIGURE = /^([<>≤≥+−-]?\s?\d[\d,.]*\s?\S*|[–—-]?)$/;
/** A column with more characters than this in a cell is kept wide, even on a phone. */
const LONGEST_WORDS = 30;

/**
 * Makes the card of a table whose cells are text. A long one gets pages and a search.
 * @param {TextTable} table @param {(node: number) => void} showNode
 */
export function tableCard(table, showNode) {
  const { title, note, columns, rows, nodes, chosen } = table;
  const styles = columns.map((_, column) => styleOf(table, column));
  const body = html("tbody");

  /** @param {number} row */
  const rowOf = (row) => {
    const cells = rows[row].map((text, column) => html("td", { class: styles[column] ?? "" }, text));
    const element = html("tr", { "aria-current": String(row === chosen) }, ...cells);
    const node = nodes?.[row] ?? -1;
    if (node >= 0) {
      const button = html("button", { type: "button", class: "link", title: "Show it on the map" }, rows[row][0]);
      cells[0].replaceChildren(button);
      element.onclick = () => showNode(node);
    }
    return element;
  };
  const pager = new Pager("row", (/** @type {number[]} */ shown) => body.replaceChildren(...shown.map(rowOf)));
  const all = [...rows.keys()];
  pager.list(all, chosen in rows ? chosen : 0);

  const search = html("input", { type: "search", placeholder: "Search", "aria-label": `Search: ${title}` });
  search.oninput = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    pager.list(all.filter((row) => words.every((word) => rows[row].join(" ").toLowerCase().includes(word))));
  };
  search.hidden = pager.element.hidden = pager.hasOnePage;

  const headings = columns.map((text, column) => html("th", { scope: "col", class: styles[column] }, text));
  const grid = html("table", { "aria-label": title }, html("thead", {}, html("tr", {}, ...headings)), body);
  return html(
    "section",
    { class: "card listing" },
    html("div", { class: "toolbar" }, html("h2", {}, title), search),
    note ? html("p", { class: "note muted" }, note) : "",
    rows.length ? html("div", { class: "scroller" }, grid) : html("p", { class: "note" }, "None."),
    pager.element,
  );
}

/** @param {TextTable} table @param {number} column */
function styleOf({ rows }, column) {
  if (column === 0) return ""; // it names its rows, even with numbers
  const cells = rows.map((row) => row[column] ?? "");
  if (cells.some((cell) => cell.length > LONGEST_WORDS)) return "prose";
  return cells.some((cell) => /\d/.test(cell)) && cells.every((cell) => FIGURE.test(cell)) ? "number" : "";
}
