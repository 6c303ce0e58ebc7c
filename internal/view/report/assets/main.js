import { showCharts } from "./charts.js";
import { attachControls } from "./controls.js";
import { unpack } from "./data.js";
import { part } from "./dom.js";
import { showLegend } from "./legend.js";
import { tableCard } from "./text_table.js";
import { startTheme } from "./theme.js";
import { Viewer } from "./viewer.js";

/** @type {Viewer | undefined} */
let viewer;

startTheme(() => {
  if (!viewer) return;
  viewer.map.restyle();
  viewer.player.paintPhases();
  showLegend(viewer.map);
});

try {
  const run = await unpack(part("data").textContent ?? "");
  // Only a plan's page holds this module.
  const plan = run.isPlan ? await import("./plan.js") : undefined;
  // This shows the map, which must have its size before it is fitted.
  document.documentElement.dataset.ready = "";
  document.documentElement.toggleAttribute("data-site", !!run.site);
  viewer = new Viewer(run);
  attachControls(viewer, plan?.byChance(run.nodes.chances));
  showCharts(run.charts);
  const showNode = (/** @type {number} */ node) => viewer?.showAlone(node);
  const listUndelivered = (/** @type {number} */ node) => viewer?.table.listUndelivered(node);
  for (const table of run.tables) part("tables").append(tableCard(table, showNode, listUndelivered));
  plan?.showPlan(viewer);
  viewer.followUrl();
  onhashchange = () => viewer?.followUrl();
} catch (error) {
  const advice = "Regenerate the page, or open it in a newer browser.";
  Object.assign(part("failure"), { hidden: false, textContent: `The map cannot be shown (${error}). ${advice}` });
  throw error;
}
