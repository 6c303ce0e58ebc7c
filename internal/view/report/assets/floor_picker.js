/** @import {Viewer} from "./viewer.js" */
import { Camera } from "./camera.js";
import { prepare } from "./canvas.js";
import { html, part } from "./dom.js";
import { floorName } from "./floors.js";
import { counted } from "./format.js";

// The size of a printed floor, in pixels.
const [PRINT_WIDTH, PRINT_HEIGHT, PRINT_MARGIN, PRINT_DENSITY] = [720, 440, 24, 2];

/** @param {{sensors: number, newRelays: number}} floor @param {boolean} isPlan */
const countsOf = ({ sensors, newRelays }, isPlan) =>
  counted(sensors, "sensor") + (isPlan ? `, ${counted(newRelays, "new relay")}` : "");

/** Offers each floor, and prints them all. @param {Viewer} viewer */
export function attachFloors(viewer) {
  const { floors } = viewer.network;
  if (!floors.exist) return;
  for (const floor of floors.list) {
    const input = html("input", { type: "radio", name: "floor", value: floor.number });
    input.onchange = () => viewer.showFloor(floor.number);
    const counts = html("span", { class: "muted" }, countsOf(floor, viewer.run.isPlan));
    part("floors").append(html("label", {}, input, html("strong", {}, floorName(floor.number)), counts));
  }
  part("floors").hidden = part("floor-keys").hidden = false;
  addEventListener("beforeprint", () => part("printed-floors").replaceChildren(...printedFloors(viewer)));
  addEventListener("afterprint", () => part("printed-floors").replaceChildren());
}

/** Checks a floor's button, and scrolls the picker to it, but not the page. @param {number} floor */
export function markFloor(floor) {
  const picker = part("floors");
  const input = picker.querySelector(`input[value="${floor}"]`);
  if (!(input instanceof HTMLInputElement) || input.checked || !input.parentElement) return;
  input.checked = true;
  const { offsetLeft, offsetWidth } = input.parentElement;
  picker.scrollLeft = offsetLeft - (picker.clientWidth - offsetWidth) / 2;
}

/** Draws each floor whole and at one scale, from the top down. @param {Viewer} viewer */
function printedFloors({ map, network, run }) {
  const camera = Object.assign(new Camera(), { width: PRINT_WIDTH, height: PRINT_HEIGHT });
  camera.fit(network.box, PRINT_MARGIN);
  return network.floors.list.toReversed().map((floor) => {
    const canvas = html("canvas");
    map.paintFloorOn(prepare(canvas, PRINT_WIDTH, PRINT_HEIGHT, PRINT_DENSITY), camera, floor.number);
    const caption = html("figcaption", {}, `${floorName(floor.number)}: ${countsOf(floor, run.isPlan)}`);
    return html("figure", { class: "card" }, caption, canvas);
  });
}
