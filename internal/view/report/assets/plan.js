// What only a plan's page has.

/** @import {Shading} from "./shading.js" */
/** @import {Viewer} from "./viewer.js" */
import { part } from "./dom.js";
import { curveCard } from "./plan_curve.js";
import { siteListCard } from "./plan_site_list.js";

/** The shades are far apart in lightness, so they need no colour vision. The worst is drawn largest, and on top. */
const CLASSES = [
  { least: 0.999, shade: 0, text: "99.9% or more" },
  { least: 0.99, shade: 2, text: "99 to 99.9%" },
  { least: 0.9, shade: 4, text: "90 to 99%" },
  { least: 0, shade: 7, text: "under 90%" },
];

/**
 * @param {number[] | undefined} chances negative for a node that has none
 * @returns {Shading | undefined}
 */
export function byChance(chances) {
  if (!chances) return undefined;
  const shadeOf = (/** @type {number} */ node) => CLASSES.find(({ least }) => chances[node] >= least)?.shade ?? -1;
  const unit = "chance of being connected";
  return { name: "chance", unit, low: "100%", high: "0%", classes: CLASSES, isOfSensors: true, shadeOf };
}

/** Puts the plan's own cards before its tables. @param {Viewer} viewer */
export function showPlan(viewer) {
  const { curve, siteList } = viewer.run;
  if (siteList) part("tables").prepend(siteListCard(viewer, siteList));
  if (curve) part("tables").prepend(curveCard(curve));
}
