// Where on its canvas a panel's marks go.

/** @import {Axis, Basis, Box, Moment, Panel, Surface} from "./types.js" */

import { valueAt } from "./payload.js";

const FAR_OFF = 1e5; // pixels; a canvas drops or mangles lines to coordinates much beyond this
const MARGIN = { size: 2.9, gap: 0.3 }; // in em
const MARGIN_SHARE = 0.13; // at most, of the height of a small panel
const ROOM_AT_THE_SIDES = 1.06;

/**
 * @param {Axis} axis
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scale({ low, high }, from, to) {
  const factor = (to - from) / (high - low);
  return (value) => Math.min(Math.max(from + (value - low) * factor, -FAR_OFF), FAR_OFF);
}

/** @type {(height: number, em: number) => number} */
export const marginDepth = (height, em) =>
  MARGIN.gap * em + Math.min(MARGIN.size * em, MARGIN_SHARE * height);

/**
 * @param {Panel} panel
 * @param {{width: number, height: number}} size
 * @param {number} em
 * @returns {Box}
 */
export function plotBox(panel, { width, height }, em) {
  const margin = panel.margins.length ? marginDepth(height, em) : 0;
  const box = {
    left: (panel.narrowGutter ? 0.9 : 2.6) * em,
    right: width - Math.max(0.9 * em, margin),
    top: 0.3 * em + margin,
    bottom: height - (panel.x.ticks ? 1.35 : 0) * em,
  };
  if (!panel.ratio || panel.role) return box;
  const [wide, high] = [box.right - box.left, box.bottom - box.top];
  const [acrossBy, downBy] = [wide - high * panel.ratio, high - wide / panel.ratio].map(
    (spare) => Math.max(spare, 0) / 2,
  );
  const { left, right, top, bottom } = box;
  return {
    left: left + acrossBy,
    right: right - acrossBy,
    top: top + downBy,
    bottom: bottom - downBy,
  };
}

/**
 * Return axes that fill a box of any shape, and leave the plane undistorted. A wide box shows more
 * of x. A tall one first crops x, as far as `breadth`, and then shows more of y.
 * @param {Panel} panel
 * @param {Box} box
 * @param {number[]} breadth The values of x that must stay in view.
 * @returns {Axis[]}
 */
export function filledAxes({ x, y, ratio }, box, breadth) {
  const wider = (box.right - box.left) / (box.bottom - box.top) / (ratio ?? 1);
  const offCentre = breadth.map((each) => Math.abs((2 * (each - x.low)) / (x.high - x.low) - 1));
  const needed = breadth.length ? Math.min(1, ROOM_AT_THE_SIDES * Math.max(...offCentre)) : 1;
  const across = Math.max(wider, needed);
  return [x, y].map((axis, index) => {
    const half = ((axis.high - axis.low) / 2) * (index ? across / wider : across);
    const middle = (axis.low + axis.high) / 2;
    return { ...axis, low: middle - half, high: middle + half };
  });
}

/**
 * @param {Pick<Surface, "context" | "theme">} tools
 * @param {Box} box
 * @param {(x: number) => number} x
 * @param {(y: number) => number} y
 * @returns {Surface}
 */
const surfaceOf = ({ context, theme }, box, x, y) => ({
  context,
  theme,
  box,
  framed: box,
  x,
  y,
  at: (atX, atY) => [x(atX), y(atY)],
});

/**
 * @param {Pick<Surface, "context" | "theme">} tools
 * @param {Box} box
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 */
export function mainSurface(tools, box, xAxis, yAxis) {
  const [x, y] = [scale(xAxis, box.left, box.right), scale(yAxis, box.bottom, box.top)];
  return surfaceOf(tools, box, x, y);
}

/**
 * The strip above the plot (0) or to its right (1). For the latter the canvas is turned, so that
 * a mark which stands on an x axis can stand on the y axis.
 * @param {Surface} main
 * @param {number} side
 * @param {Axis} heights
 * @param {number} far How far the strip reaches from the plot.
 */
export function marginSurface(main, side, heights, far) {
  const { box, theme, context } = main;
  const near = MARGIN.gap * theme.em;
  if (side) context.transform(0, -1, -1, 0, 0, 0);
  const [left, right, floor] = side
    ? [-box.bottom, -box.top, -box.right]
    : [box.left, box.right, box.top];
  const strip = { left, right, top: floor - far, bottom: floor - near };
  const x = side ? (/** @type {number} */ value) => -main.y(value) : main.x;
  return surfaceOf(main, strip, x, scale(heights, strip.bottom, strip.top));
}

/**
 * Return the surface as a mark with its own origin and directions sees it.
 * @param {Surface} surface
 * @param {Basis | null} basis
 * @param {Moment} moment
 * @returns {Surface}
 */
export function inBasis(surface, basis, moment) {
  if (!basis) return surface;
  const [origin, across, up] = [basis.origin, basis.across, basis.up].map((pair) =>
    pair.map((value) => valueAt(value, moment)),
  );
  /** @type {(axis: number, u: number, v: number) => number} */
  const along = (axis, u, v) => origin[axis] + u * across[axis] + v * up[axis];
  return { ...surface, at: (u, v) => surface.at(along(0, u, v), along(1, u, v)) };
}
