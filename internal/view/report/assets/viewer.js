/** @import {Message, Run} from "./types.js" */
import { byId, part } from "./dom.js";
import { markFloor } from "./floor_picker.js";
import { boxOf } from "./geometry.js";
import { showNode } from "./inspector.js";
import { journeyOf } from "./journey.js";
import { showLegend } from "./legend.js";
import { MapView } from "./map.js";
import { Network } from "./network.js";
import { Player } from "./player.js";
import { Table } from "./table.js";
import { readUrlState, writeUrlState } from "./url_state.js";

const NOT_ON_PAGE = "Its hops are not on this page.";

/** Keeps the map, the panels, the table and the URL in step with what is chosen. */
export class Viewer {
  /** @type {Message | undefined} */
  #message;
  #node = -1;
  #isFollowingUrl = false;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.network = new Network(run);
    this.map = new MapView(byId("map", HTMLCanvasElement), this.network);
    this.player = new Player(run, this.network, () => this.#stepped());
    this.table = new Table(run.messages, this.network, (message) => this.replay(message));
  }

  /** @param {Message} message */
  replay(message) {
    this.#node = -1;
    this.#load(message, NOT_ON_PAGE);
    part("player").hidden = false;
    this.map.frameStep();
    scrollToMap();
    if (!this.player.journey?.isLogged) return;
    this.map.canvas.focus({ preventScroll: true });
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.player.play();
  }

  /** @param {number} node or -1 to close the one that is open */
  open(node) {
    this.#node = node;
    if (node >= 0) this.#setFloor(this.network.floors.of(node));
    this.#refresh();
    showLegend(this.map);
    if (node >= 0) this.map.reveal(this.network.places[node]);
  }

  /** Pauses the journey, which would lead back to its own floor. @param {number} floor */
  showFloor(floor) {
    this.player.pause();
    this.#setFloor(floor);
    this.#refresh();
  }

  /** It ignores a floor that the site lacks. @param {number} floor */
  #setFloor(floor) {
    const { floors } = this.network;
    if (!floors.list.some(({ number }) => number === floor)) return;
    markFloor(floor);
    if (floor === floors.shown) return;
    floors.shown = floor;
    this.map.restyle();
    showLegend(this.map);
  }

  /** Opens a node, and zooms to it, its neighbours and any that its failure disconnects. @param {number} node */
  visit(node) {
    const { map, network } = this;
    const shown = [node, ...network.neighboursOf(node), ...(network.disconnectedBy.get(node) ?? [])];
    const surroundings = boxOf(shown.map((n) => network.places[n]));
    map.move((camera) => camera.fit(surroundings, camera.height / 4));
    this.open(node);
    scrollToMap();
  }

  /** Shows a table's node, with no journey in the way. @param {number} node */
  showAlone(node) {
    this.closeJourney();
    this.visit(node);
  }

  closeJourney() {
    this.#load(undefined, promptOf(this.run.messages));
    part("player").hidden = this.run.isPlan;
  }

  /** Shows what the URL fragment names. With none, that is the start of the worst journey, or a plan's network. */
  followUrl() {
    const { message: id, step, node, floor } = readUrlState();
    const { messages, nodes, isPlan } = this.run;
    this.#isFollowingUrl = true;
    this.#node = -1;
    this.#setFloor(this.network.floors.first);
    const named = id ? messages.find((m) => m.id.startsWith(id.toLowerCase())) : undefined;
    const placeholder = named ? NOT_ON_PAGE : id ? `Message ${id} is not on this page.` : promptOf(messages);
    this.#load(id || node || floor || isPlan ? named : worstOf(messages), placeholder);
    part("player").hidden = isPlan && !id;
    this.player.goTo(Math.trunc(Number(step)) || 0);
    if (this.player.journey) this.map.frameStep();
    else this.map.fitAll();
    if (node) this.open(nodes.ids.indexOf(node));
    if (floor) this.#setFloor(Number(floor));
    if (id || node || floor) scrollToMap();
    this.#isFollowingUrl = false;
  }

  /** @param {Message | undefined} message @param {string} placeholder */
  #load(message, placeholder) {
    this.#message = message;
    this.player.load(message, message && journeyOf(message, this.run.kinds, this.network), placeholder);
    this.table.mark(message);
    byId("fit-journey", HTMLButtonElement).disabled = !this.player.journey;
    part("show-names").parentElement?.toggleAttribute("hidden", !this.player.journey);
    showLegend(this.map);
  }

  #stepped() {
    const step = this.player.journey?.steps[this.player.position];
    if (step && !this.player.journey?.isFlood) {
      if (step.event === "hop") this.map.reveal(this.network.places[step.to]);
      this.map.reveal(this.network.places[step.from]);
    }
    if (step) this.#setFloor(this.network.floors.of(step.from));
    this.#refresh();
  }

  #refresh() {
    const { journey, position } = this.player;
    const node = this.#node;
    this.map.shown = { journey, position, node };
    this.map.repaint();
    const changes = this.network.changesAt(journey?.steps[position]);
    const neighbourhood = node < 0 ? undefined : this.network.neighbourhoodOf(node, changes);
    const isDown = !!neighbourhood && !!journey && this.network.downAt(journey, position).has(node);
    showNode(this.network, neighbourhood, isDown, {
      open: (other) => this.open(other),
      listUndelivered: (source) => this.table.listUndelivered(source),
      listLostAt: (end) => this.table.listLostAt(end),
    });
    if (this.#isFollowingUrl) return;
    const step = journey?.isLogged ? String(position) : undefined;
    const floor = this.network.floors.exist ? String(this.network.floors.shown) : undefined;
    writeUrlState({ message: this.#message?.id, step, node: this.run.nodes.ids[node], floor });
  }
}

/** Where the map and its panels do not fit on the screen, the map goes to the top, with the first panel under it. */
function scrollToMap() {
  if (part("stage").offsetHeight <= innerHeight) part("stage").scrollIntoView({ block: "nearest" });
  else part(part("floors").hidden ? "viewport" : "floors").scrollIntoView({ block: "start" });
}

/** @param {Message[]} messages */
function promptOf(messages) {
  const canReplay = messages.some((m) => m.steps);
  return canReplay ? "Choose a message in the table to replay it." : "Click a node to see its links and counters.";
}

/**
 * The replayable message of greatest stretch or, if none arrived, of most hops.
 * @param {Message[]} messages
 */
function worstOf(messages) {
  return messages.filter((m) => m.steps).sort((a, b) => (b.stretch ?? 0) - (a.stretch ?? 0) || b.hops - a.hops)[0];
}
