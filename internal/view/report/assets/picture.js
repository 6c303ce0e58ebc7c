// The map and its legend as one PNG, fit for print.

/** @import {Key} from "./legend.js" */
/** @import {MapView} from "./map.js" */
/** @import {Context} from "./canvas.js" */
import { fill, font, line, prepare, stroke } from "./canvas.js";
import { part } from "./dom.js";
import { HEIGHT as KEY_HEIGHT, keysOf } from "./legend.js";
import { withResolution } from "./png.js";
import { colour } from "./theme.js";

const DOTS_PER_INCH = 300;
const WIDTH_INCHES = 8;
const MAX_RUN_NAME_LENGTH = 40;
// The legend's dimensions, in the page's pixels.
const [PADDING, KEY_GAP, WORD_GAP, ROW_HEIGHT] = [12, 14, 5, 20];

/**
 * Draws what the map now shows, and returns it as a data: URL. Its size is independent of the screen.
 * @param {MapView} map
 */
export function pictureOf(map) {
  const { width, height } = map.camera;
  const canvas = document.createElement("canvas");
  const keys = layOut(prepare(canvas, 1, 1), keysOf(map), width);
  const legendHeight = ((keys.at(-1)?.row ?? 0) + 1) * ROW_HEIGHT + PADDING;
  const c = prepare(canvas, width, height + legendHeight, (DOTS_PER_INCH * WIDTH_INCHES) / width);
  map.paintOn(c);

  c.translate(0, height);
  c.beginPath();
  c.rect(0, 0, width, legendHeight + 1);
  fill(c, "card");
  line(c, { x: 0, y: 0 }, { x: width, y: 0 });
  stroke(c, "rule", 1);
  for (const { key, x, sampleX, row } of keys) {
    const y = PADDING / 2 + (row + 0.5) * ROW_HEIGHT;
    Object.assign(c, { font: font(12), textAlign: "left", textBaseline: "middle", fillStyle: colour("ink") });
    c.fillText(key.before ?? "", x, y);
    c.fillText(key.text, sampleX + key.width + WORD_GAP, y);
    c.save();
    c.translate(sampleX, y - KEY_HEIGHT / 2);
    key.draw(c);
    c.restore();
  }
  return withResolution(canvas.toDataURL(), DOTS_PER_INCH);
}

/**
 * Names the picture after the run and what the map now shows.
 * @param {MapView} map
 */
export function fileNameOf({ network, options: { shading }, shown: { journey, position, node } }) {
  const words = [
    [...(part("name").textContent ?? "")].slice(0, MAX_RUN_NAME_LENGTH).join(""),
    journey ? `message ${journey.message.id.slice(0, 8)}` : "map",
    network.floors.exist && `floor ${network.floors.shown}`.replace("-", "minus "),
    journey?.isLogged && `step ${position}`,
    node >= 0 && `node ${network.shortened(network.nodes.ids[node])}`,
    shading && `by ${shading.name}`,
  ];
  // Only what every file system accepts.
  return `${words
    .filter(Boolean)
    .join(" ")
    .match(/[\p{L}\p{M}\p{N}_]+/gu)
    ?.join("-")}.png`;
}

/**
 * Arranges the keys in rows.
 * @param {Context} c @param {Key[]} keys @param {number} width
 */
function layOut(c, keys, width) {
  c.font = font(12);
  const roomOf = (text = "") => (text ? c.measureText(text).width + WORD_GAP : 0);
  const placed = [];
  let [x, row] = [PADDING, 0];
  for (const key of keys) {
    const room = roomOf(key.before) + key.width + roomOf(key.text);
    if (x > PADDING && x + room > width - PADDING) [x, row] = [PADDING, row + 1];
    placed.push({ key, x, sampleX: x + roomOf(key.before), row });
    x += room + KEY_GAP;
  }
  return placed;
}
