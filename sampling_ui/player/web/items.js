// A panel's marks, each paired with the drawing for its kind.

/** @import {Axis, Columns, Drawing, Mark, Moment, Spares, Surface} from "./types.js" */

import { cloud, swarm } from "./crowds.js";
import { graph } from "./graph.js";
import { histogram } from "./histogram.js";
import { note } from "./label.js";
import { inBasis } from "./layout.js";
import { outline, path } from "./paths.js";
import { holds } from "./payload.js";
import { field, scatter, track } from "./plane.js";
import { arrow, band, curve, point, rug, segment } from "./shapes.js";
import { ribbon, trace } from "./trace.js";

/** @type {Record<Mark["kind"], (mark: any, columns: Columns, spares: Spares) => Drawing>} */
const DRAWINGS = {
  arrow,
  band,
  cloud,
  curve,
  field,
  graph,
  histogram,
  note,
  outline,
  path,
  point,
  ribbon,
  rug,
  scatter,
  segment,
  swarm,
  trace,
  track,
};

/**
 * @param {Mark} mark
 * @param {Moment} moment
 */
function isShowing(mark, moment) {
  if (mark.phase !== null && (moment.phase < mark.phase || moment.step === 0)) return false;
  if (mark.until !== null && moment.phase >= mark.until) return false;
  return mark.kind === "rug" || mark.kind === "cloud" || holds(mark.when, moment);
}

/** @typedef {{mark: Mark, drawing: Drawing, spares: Spares}} Item */

/**
 * Make marks ready to draw.
 * @param {Mark[]} marks
 * @param {Columns} columns
 * @param {Item[]} before Those that they replace, whose spare canvases they take over.
 * @returns {Item[]}
 */
export function itemsOf(marks, columns, before) {
  return marks.map((mark, index) => {
    const spares = before[index]?.spares ?? {};
    return { mark, spares, drawing: DRAWINGS[mark.kind](mark, columns, spares) };
  });
}

/**
 * @param {Item[]} items
 * @param {Surface} surface
 * @param {Moment} moment
 */
export function drawItems(items, surface, moment) {
  const { context, box, theme } = surface;
  if (!items.length) return;
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.right - box.left, box.bottom - box.top + 1);
  context.clip();
  context.lineCap = context.lineJoin = "round";
  for (const { mark, drawing } of items.filter((each) => isShowing(each.mark, moment))) {
    context.save();
    context.strokeStyle = context.fillStyle = theme.colors[mark.color];
    const entrance = mark.phase === moment.phase && !mark.at_once ? moment.progress : 1;
    drawing.draw(inBasis(surface, mark.basis, moment), moment, entrance);
    context.restore();
  }
  context.restore();
}

/**
 * Return a y axis with room for what is drawn on it, if it is one that grows.
 * @param {Axis} axis
 * @param {Item[]} items
 * @param {Moment} moment
 */
export function grown(axis, items, moment) {
  const y = { ...axis };
  for (const { drawing } of axis.grows ? items : []) {
    const [low, high] = drawing.extent?.(moment, axis) ?? [y.low, y.high];
    [y.low, y.high] = [Math.min(y.low, low), Math.max(y.high, high)];
  }
  return y;
}
