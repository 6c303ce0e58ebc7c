/** @import {TextTable} from "./types.js" */
import { html } from "./dom.js";
import { Pager } from "./pager.js";
import { termsOf } from "./search.js";

/** A figure with its unit, such as 1,024 or 3.5 days, or the dash that stands for none. */
const FIGURE = /^([<>≤≥+−-]?\s?\d[\d,.]*\s?\S*|[–—-]?)$/;
/** A column with more characters than this in a cell is kept wide, even on a phone. */
const MAX_NARROW_CELL = 30;

/**
 * Makes the card of a table whose cells are text. A long one gets pages and a search.
 * @param {TextTable} table @param {(node: number) => void} showNode @param {(node: number) => void} listUndelivered
 */
export function tableCard(table, showNode, listUndelivered) {
  const { id, title, note, columns, rows, nodes, chosen, undelivered } = table;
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
    if (node >= 0 && undelivered && rows[row][undelivered] !== "0") {
      const button = html("button", { type: "button", class: "link", title: "List them" }, rows[row][undelivered]);
      button.onclick = (event) => {
        event.stopPropagation();
        listUndelivered(node);
      };
      cells[undelivered].replaceChildren(button);
    }
    return element;
  };
  const pager = new Pager("row", (/** @type {number[]} */ shown) => {
    body.replaceChildren();
    for (const row of shown) body.append(rowOf(row));
  });
  const all = [...rows.keys()];
  pager.list(all, chosen in rows ? chosen : 0);

  const search = html("input", { type: "search", placeholder: "Search", "aria-label": `Search: ${title}` });
  /** Those of each row, once the table has been searched. @type {string[][] | undefined} */
  let names;
  search.oninput = () => {
    const known = (names ??= rows.map((row) => namesIn(row, styles)));
    const terms = termsOf(search.value, new Set(known.flat()));
    const matches = (/** @type {number} */ row) =>
      terms.every(({ text, isExact }) => (isExact ? known[row] : rows[row].join(" ").toLowerCase()).includes(text));
    pager.list(all.filter(matches));
  };
  search.hidden = pager.element.hidden = pager.hasOnePage;

  const headings = columns.map((text, column) => html("th", { scope: "col", class: styles[column] }, text));
  const grid = html("table", { "aria-label": title }, html("thead", {}, html("tr", {}, ...headings)), body);
  return html(
    "section",
    { class: "card listing", ...(id && { id }) },
    html("div", { class: "toolbar" }, html("h2", {}, title), search),
    note ? html("p", { class: "note muted" }, note) : "",
    rows.length ? html("div", { class: "scroller" }, grid) : html("p", { class: "note" }, "None."),
    pager.element,
  );
}

/**
 * A row's first cell, and the words of its other cells except figures, in lower case.
 * @param {string[]} row @param {string[]} styles
 */
function namesIn(row, styles) {
  const prose = row.filter((_, column) => column > 0 && styles[column] !== "number");
  const words = prose.flatMap((cell) => cell.split(/[\s,;]+/));
  return [...row.slice(0, 1), ...words].map((name) => name.toLowerCase());
}

/** @param {TextTable} table @param {number} column */
export function styleOf({ rows }, column) {
  if (column === 0) return ""; // it names its rows, even with numbers
  const cells = rows.map((row) => row[column] ?? "");
  if (cells.some((cell) => cell.length > MAX_NARROW_CELL)) return "prose";
  return cells.some((cell) => /\d/.test(cell)) && cells.every((cell) => FIGURE.test(cell)) ? "number" : "";
}
