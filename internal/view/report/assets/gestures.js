/** @import {MapView} from "./map.js" */
/** @import {Point} from "./types.js" */
import { distance } from "./geometry.js";

// How far, in pixels, a press may move and still be a click, and how near it must be to a node.
const CLICK_TOLERANCE = 5;
const PICK_RADIUS = 12;

/**
 * Lets a mouse or fingers drag, zoom and pick.
 * @param {MapView} map
 * @param {(node: number) => void} pick gets -1 for a click on nothing
 */
export function attachGestures(map, pick) {
  const { canvas, camera, network } = map;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  let dragged = 0;
  const pixelOf = (/** @type {MouseEvent} */ event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  const nodeUnder = (/** @type {MouseEvent} */ event) =>
    network.nearest(camera.placeOf(pixelOf(event)), PICK_RADIUS / camera.scale);

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    dragged = pointers.size > 1 ? Infinity : 0;
  };
  canvas.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from) {
      const node = nodeUnder(event);
      canvas.classList.toggle("over-node", node >= 0);
      canvas.title = network.nodes.ids[node] ?? "";
      return;
    }
    pointers.set(event.pointerId, to);
    dragged += distance(from, to);
    const other = [...pointers.values()].find((pointer) => pointer !== to);
    map.move(() => {
      if (other) camera.zoom(distance(other, to) / (distance(other, from) || 1), other);
      else camera.pan(to.x - from.x, to.y - from.y);
    });
  };
  canvas.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && dragged <= CLICK_TOLERANCE) pick(nodeUnder(event));
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad comes as a wheel with Ctrl, in small steps.
      map.move(() => camera.zoom(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), pixelOf(event)));
    },
    { passive: false },
  );
}
