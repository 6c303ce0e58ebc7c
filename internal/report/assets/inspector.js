/** @import {Spoke} from "./geometry.js" */
/** @import {Knowledge, Network} from "./network.js" */
import { html, linkButton, nameOf, part } from "./dom.js";
import { MARKS } from "./draw_marks.js";
import { count, counted, metres, number } from "./format.js";
import { TURN, coneOf, distance, subconesOf } from "./geometry.js";
import { KINDS } from "./network.js";

const degrees = (/** @type {number} */ angle) => Math.round((angle * 360) / TURN);

/** @param {string} term @param {(Node | string)[]} details */
const entry = (term, ...details) => [html("dt", {}, term), html("dd", {}, ...details)];

/**
 * Lists all that a node knows, or closes the panel.
 * @param {Network} network @param {Knowledge | undefined} knowledge @param {(node: number) => void} open
 */
export function showNode(network, knowledge, open) {
  part("inspector").hidden = !knowledge;
  if (!knowledge) return;
  const { node, at, spokes } = knowledge;
  const { ids, kinds, forwarded, lost, joules, mains, sent, delivered } = network.nodes;
  const marks = MARKS.filter(({ list }) => network.marks[list].includes(node)).map(({ name }) => name);
  const notes = [
    `A ${KINDS[kinds[node]]} at ${network.describe(at)}.`,
    marks.length > 0 && `Marked: ${marks.reverse().join(", ")}.`,
    sent?.[node] && delivered && `It sent ${counted(sent[node], "message")}, of which ${count(delivered[node])} arrived.`,
    `It forwarded ${count(forwarded[node])} and lost ${count(lost[node])}${joules ? `, using ${number(joules[node])} J` : ""}.`,
    mains.includes(node) && "It is on the mains.",
    knowledge.isDown && "It is down at this step.",
    knowledge.isChanged && "Its links have changed; these are the ones at this step.",
    network.partial.has(node) && "The page may lack some of its links and walls.",
  ];
  const walls = spokes.flatMap((spoke) =>
    entry(`at ${degrees(spoke.angle)}°`, `${metres(distance(at, spoke.to))}, ${sidesOf(spoke)}`),
  );
  const wallsTitle = `${network.isFenced ? "Fences" : "Walls"} that end here`;
  const hadFocus = part("node").contains(document.activeElement);
  part("node").replaceChildren(
    html("h2", {}, nameOf(ids[node])),
    html("p", { class: "muted" }, notes.filter(Boolean).join(" ")),
    ...linksOf(network, knowledge, open),
    ...(walls.length ? [html("h4", {}, wallsTitle), html("dl", { id: "walls", class: "words" }, ...walls)] : []),
  );
  if (hadFocus) part("close-node").focus({ preventScroll: true });
}

/** @param {Spoke} spoke */
function sidesOf({ left, right }) {
  if (left && right) return "a lane: solid on both sides";
  return left || right ? `solid on its ${left ? "left" : "right"}` : "thin";
}

/** @param {Network} network @param {Knowledge} knowledge @param {(node: number) => void} open */
function linksOf(network, { node, at, neighbours, masked, parent, spokes }, open) {
  const link = (/** @type {number} */ other) => {
    const button = linkButton(network.nodes.ids[other], () => open(other));
    const length = ` ${metres(distance(at, network.places[other]))}`;
    if (masked.includes(other)) return html("div", { class: "masked" }, button, length, ", given up");
    return html("div", {}, button, length, network.isTree ? (other === parent ? ", its parent" : ", a child") : "");
  };
  if (!network.hasCones || network.isRepeater(node)) {
    return [html("h4", {}, neighbours.length ? "Links" : "No links"), html("div", { id: "links" }, ...neighbours.map(link))];
  }
  const cones = [0, 1, 2, 3, 4, 5].flatMap((cone) => {
    const subcones = subconesOf(cone, spokes).map(({ from, to, isSolid }) => `${degrees(from)}–${degrees(to)}° ${isSolid ? "solid" : "free"}`);
    const inCone = neighbours.filter((other) => coneOf(at, network.places[other]) === cone);
    return entry(`C${cone}`, html("div", { class: "muted" }, subcones.join(", ")), ...inCone.map(link));
  });
  return [html("h4", {}, "Cones, subcones and links"), html("dl", { id: "links", class: "words" }, ...cones)];
}
