/** @import {Histogram} from "./types.js" */
import { html, part, svg } from "./dom.js";
import { count, counted, number, round, roundStep } from "./format.js";

const [HEIGHT, TOP, RIGHT, BOTTOM] = [220, 20, 12, 40];

/**
 * Each series has a CSS class and a name.
 * @param {Histogram} h @returns {["inSight" | "outOfSight", string, string][]}
 */
const seriesOf = ({ isByBound }) => [
  ["inSight", "in-sight", isByBound ? "under the bound" : "in sight"],
  ["outOfSight", "out-of-sight", isByBound ? "not under a stretch bound" : "out of sight"],
];

/** @param {Histogram[]} histograms */
export function showCharts(histograms) {
  for (const h of histograms) {
    const plot = svg("svg", {
      class: "plot",
      role: "img",
      "aria-label": `Delivered messages by ${h.axis}, up to ${number(h.max)}`,
    });
    const keys = seriesOf(h)
      .filter(([series]) => h[series].some(Boolean))
      .map(([, style, text]) =>
        html(
          "li",
          {},
          svg("svg", { width: 10, height: 10 }, svg("rect", { class: style, width: 10, height: 10, rx: 2 })),
          text,
        ),
      );
    const caption = html("figcaption", {}, html("h2", {}, h.title), html("ul", { class: "legend" }, ...keys));
    const figure = html("figure", { class: "card" }, caption, plot);
    part("charts").append(figure);
    // Drawing to size keeps the text the same size at every width.
    new ResizeObserver(() => plot.replaceChildren(...marksOf(h, plot.clientWidth))).observe(figure);
  }
}

/** @param {number} x @param {number} y @param {string} anchor @param {string} content */
export const text = (x, y, anchor, content, attributes = {}) =>
  svg("text", { x, y, "text-anchor": anchor, ...attributes }, content);

/** @param {Histogram} h @param {number} width */
function* marksOf(h, width) {
  const totals = h.inSight.map((n, bin) => n + h.outOfSight[bin]);
  const tail = totals.length - 1;
  const high = h.low + tail * h.width;
  const countStep = Math.max(1, roundStep(Math.max(...totals) / 4));
  const most = Math.ceil(Math.max(...totals) / countStep) * countStep;
  const [left, floor] = [26 + 7 * count(most).length, HEIGHT - BOTTOM];
  // The tail's bar is drawn past the end of the axis.
  const right = width - RIGHT - (totals[tail] ? 34 : 0);
  if (right <= left) return; // as while the page is being resized
  const x = (/** @type {number} */ v) => left + ((v - h.low) / (high - h.low)) * (right - left);
  const y = (/** @type {number} */ n) => floor - (n / most) * (floor - TOP);

  for (let n = 0; n <= most; n += countStep) {
    yield svg("line", { class: n ? "grid" : "axis", x1: left, x2: width - RIGHT, y1: y(n), y2: y(n) });
    yield text(left - 6, y(n) + 4, "end", count(n));
  }
  // The bar of a single integer is centred on its tick.
  const tickX = (/** @type {number} */ v) => x(h.isWhole && h.width === 1 ? v + 0.5 : v);
  const tick = roundStep(Math.max(h.width, ((high - h.low) * 42) / (right - left)));
  for (let i = Math.ceil(h.low / tick - 1e-9); i * tick <= high && tickX(i * tick) <= right + 0.5; i++) {
    yield svg("line", { class: "axis", x1: tickX(i * tick), x2: tickX(i * tick), y1: floor, y2: floor + 4 });
    if (!totals[tail] || tickX(i * tick) < right - 14)
      yield text(tickX(i * tick), floor + 16, "middle", round(i * tick));
  }
  yield text((left + right) / 2, HEIGHT - 6, "middle", h.axis);
  yield text(-(TOP + floor) / 2, 10, "middle", "delivered messages", { transform: "rotate(-90)" });
  if (totals[tail]) yield text(right + 21, floor + 16, "middle", "more");

  const barWidth = (right - left) / tail;
  for (let bin = 0; bin <= tail; bin++) {
    const from = h.low + bin * h.width;
    const isSingle = h.isWhole && h.width === 1 && bin < tail;
    const range = isSingle
      ? round(from)
      : `${round(from)} to ${bin < tail ? `under ${round(from + h.width)}` : number(h.max)}`;
    let top = floor;
    for (const [series, style, name] of seriesOf(h).filter(([s]) => h[s][bin] > 0)) {
      const height = Math.max(floor - y(h[series][bin]), 1.5); // a lone message stays visible
      const place = bin < tail ? { x: x(from), width: Math.max(barWidth - 1, 1) } : { x: right + 17, width: 8 };
      const tip = svg("title", {}, `${range}: ${counted(h[series][bin], "message")} ${name}`);
      top -= height;
      yield svg("rect", { class: style, ...place, y: top, height }, tip);
    }
  }
  for (const { value, label } of h.bounds.filter((bound) => bound.value <= high)) {
    const isRight = x(value) > (left + right) / 2;
    yield svg("line", { class: "bound", x1: x(value), x2: x(value), y1: TOP - 14, y2: floor });
    yield text(
      x(value) + (isRight ? -5 : 5),
      TOP - 6,
      isRight ? "end" : "start",
      `${h.bounds.length > 1 ? "bound" : label}: ${value}`,
      { class: "bound" },
    );
  }
}
