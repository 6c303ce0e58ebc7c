/** @import {Box, Point} from "./types.js" */

export const TURN = 2 * Math.PI;
export const CONE = TURN / 6;

/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.hypot(b.x - a.x, b.y - a.y);

/**
 * The direction from one point to another, anticlockwise from east, from 0 up to a turn.
 * @param {Point} from @param {Point} to
 */
export function bearing(from, to) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  return angle < 0 ? angle + TURN : angle;
}

/**
 * Cone k contains the directions from 60k° up to, but excluding, 60k°+60°.
 * @param {Point} apex @param {Point} p
 */
export function coneOf(apex, p) {
  const [dx, dy] = [p.x - apex.x, p.y - apex.y];
  const isAbove = dy > 0 || (dy === 0 && dx > 0);
  const within = dy * dy > 3 * dx * dx ? 1 : dx > 0 === isAbove ? 0 : 2;
  return (isAbove ? 0 : 3) + within;
}

/** @param {Point} from @param {number} angle @param {number} reach @returns {Point} */
export const toward = (from, angle, reach) => ({
  x: from.x + reach * Math.cos(angle),
  y: from.y + reach * Math.sin(angle),
});

/**
 * The canonical triangle has its apex at s and t on its far side; in negative routing the two swap.
 * @param {Point} s @param {Point} t @param {boolean} isHalfGraph
 */
export function canonicalTriangle(s, t, isHalfGraph) {
  if (isHalfGraph && coneOf(s, t) % 2 === 0) [s, t] = [t, s];
  const edge = coneOf(s, t) * CONE;
  const side = (distance(s, t) * Math.cos(bearing(s, t) - edge - CONE / 2)) / Math.cos(CONE / 2);
  return [s, toward(s, edge, side), toward(s, edge + CONE, side)];
}

/**
 * A wall or a fence, and its solid sides, as seen from one end.
 * @typedef {{to: Point, angle: number, left: boolean, right: boolean}} Spoke
 */
/** @typedef {{from: number, to: number, isSolid: boolean}} Subcone */

/**
 * Cuts a cone at the spokes that end at its apex.
 * @param {number} cone
 * @param {Spoke[]} spokes in the order of their angles
 * @returns {Subcone[]}
 */
export function subconesOf(cone, spokes) {
  const [low, high] = [cone * CONE, (cone + 1) * CONE];
  const epsilon = 1e-12; // a wall due west lies on the edge of a cone, apart from rounding
  const cuts = [
    low,
    ...spokes.map((s) => s.angle).filter((angle) => angle > low + epsilon && angle < high - epsilon),
    high,
  ];
  return cuts.slice(1).map((to, i) => {
    const before = spokes.findLast((s) => s.angle < (cuts[i] + to) / 2) ?? spokes.at(-1);
    return { from: cuts[i], to, isSolid: before?.left ?? false };
  });
}

/** @param {Point[]} points @returns {Box} */
export function boxOf(points) {
  const box = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const { x, y } of points) {
    box.west = Math.min(box.west, x);
    box.east = Math.max(box.east, x);
    box.south = Math.min(box.south, y);
    box.north = Math.max(box.north, y);
  }
  return box;
}

/** @param {Box} a @param {Box} b */
export const intersects = (a, b) => a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;

/** @param {Box} box @param {Point} p */
export const contains = (box, p) => p.x >= box.west && p.x <= box.east && p.y >= box.south && p.y <= box.north;

/** @param {Point} at @param {number} across @param {number} down @returns {Box} in pixels */
export const boxAround = ({ x, y }, across, down) => ({
  west: x - across,
  east: x + across,
  south: y - down,
  north: y + down,
});
