// The installer's list: a card on the screen, and on paper a whole table with its maps.

/** @import {TextTable} from "./types.js" */
/** @import {Viewer} from "./viewer.js" */
import { html, nameOf, part } from "./dom.js";
import { printedMaps } from "./plan_site_maps.js";
import { styleOf, tableCard } from "./text_table.js";

/**
 * @typedef {object} SiteList
 * @property {TextTable} table
 * @property {number} ownColumns
 * @property {number[]} [parents]
 * @property {number[]} [north]
 */

const EMPTY_CELL = "–";

/** Makes the card, and has the page print as the list. @param {Viewer} viewer @param {SiteList} list */
export function siteListCard(viewer, list) {
  const card = tableCard(
    list.table,
    (node) => viewer.showAlone(node),
    () => {},
  );
  const button = html("button", { type: "button" }, "Print");
  button.onclick = () => print();
  const wholeReport = html("input", { type: "checkbox", id: "print-all" });
  card.querySelector(".toolbar")?.append(button, html("label", {}, wholeReport, "with the rest of the report"));

  const paper = html("section", { id: "printed-list" });
  part("answer").after(paper);
  const setPrinting = (/** @type {boolean} */ isPrinting) => {
    if (!isPrinting) paper.replaceChildren();
    else if (!paper.hasChildNodes()) paper.append(...printedList(viewer, list));
  };
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
  // Some tools that make a PDF change only the medium.
  matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));
  return card;
}

/** @param {Viewer} viewer @param {SiteList} list */
function printedList(viewer, list) {
  const { figures, numberOf } = printedMaps(viewer, list);
  const table = printedTable(list, figures.length > 1 ? numberOf : undefined);
  return [html("h2", {}, list.table.title), html("p", { class: "note muted" }, list.table.note), table, ...figures];
}

/**
 * A site's own columns go on a line below its row, so that any number of them fits the paper.
 * @param {SiteList} list @param {Map<number, number> | undefined} numberOf each node's map, if there are several
 */
function printedTable({ table, ownColumns }, numberOf) {
  const firstOwn = table.columns.length - ownColumns;
  const styles = table.columns.map((_, column) => styleOf(table, column));
  const headings = table.columns.slice(0, firstOwn).map((name, i) => html("th", { class: styles[i] }, name));
  if (numberOf) headings.push(html("th", { class: "number" }, "Map"));
  headings.push(html("th", {}, "Done"));
  const element = html("table", {}, html("thead", {}, html("tr", {}, ...headings)));
  for (const [index, row] of table.rows.entries()) {
    const cells = row.slice(0, firstOwn).map((cell, i) => html("td", { class: styles[i] }, cell));
    const map = numberOf?.get(table.nodes?.[index] ?? -1) ?? EMPTY_CELL;
    if (numberOf) cells.push(html("td", { class: "number" }, String(map)));
    const body = html("tbody", {}, html("tr", {}, ...cells, html("td", {}, html("span", { class: "tick" }))));
    const own = html("td", { class: "own", colspan: headings.length });
    for (const [i, cell] of row.entries()) {
      if (i >= firstOwn && cell !== EMPTY_CELL) own.append(html("span", {}, `${table.columns[i]}: `, nameOf(cell)));
    }
    if (own.hasChildNodes()) body.append(html("tr", {}, own));
    element.append(body);
  }
  return element;
}
