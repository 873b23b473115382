/** @import {Axis, Surface} from "./types.js" */

import { count, fixed, shortened } from "./format.js";

const MOST_TICKS = 16;

/**
 * Round tick values, at least `apart` pixels from each other, with their labels.
 * @param {Pick<Axis, "low" | "high" | "names">} axis
 * @param {number} pixels
 * @param {number} apart
 * @param {number} em
 * @returns {[number, string][]}
 */
export function ticksOf({ low, high, names }, pixels, apart, em) {
  if (names.length && !apart) {
    const every = Math.ceil((0.8 * em * names.length) / pixels);
    return names.flatMap((name, i) => (i % every ? [] : [[i, name]]));
  }
  if (names.length) {
    const room = pixels / names.length;
    const every = Math.ceil((2.2 * em) / room);
    const letters = Math.floor((every * room) / (0.48 * em));
    return names.flatMap((name, i) => (i % every ? [] : [[i, shortened(name, letters)]]));
  }
  const least = (high - low) / Math.min(Math.max(2, pixels / apart), MOST_TICKS);
  if (!(least > 0 && Number.isFinite(least))) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const gaps = [10, 5, 2, 1, 0.5].map((multiple) => multiple * power);
  const roomy = gaps.findLastIndex((each) => each >= least);
  // A single tick shows no scale, so use a smaller gap if fewer than two would fit.
  const twoFit = (/** @type {number} */ each) => Math.floor(high / each) > Math.ceil(low / each);
  const closer = gaps.slice(roomy).find(twoFit) ?? gaps[roomy];
  const gap = closer * Math.ceil((0.85 * em * (high - low)) / (pixels * closer));
  const decimals = Math.min(30, Math.max(0, -Math.floor(Math.log10(gap) + 1e-9)));
  const first = Math.ceil(low / gap);
  return Array.from({ length: Math.max(0, Math.floor(high / gap) - first + 1) }, (_, index) => {
    const value = (first + index) * gap + 0;
    return [value, gap >= 10 ? count(value).replace("-", "−") : fixed(value, decimals)];
  });
}

/**
 * Draw the grid and the tick labels, under everything else.
 * @param {Surface} surface
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 */
export function drawAxes({ context, box, theme, x, y }, xAxis, yAxis) {
  if (!xAxis.drawn) return;
  const { em, colors } = theme;
  context.font = `${0.88 * em}px ${theme.font}`;
  context.textAlign = "center";
  context.textBaseline = "top";
  const width = box.right - box.left;
  // Digits are all about as wide, so only the longest label need be measured.
  const labels = ticksOf(xAxis, width, 3 * em, em).map(([, label]) => label);
  const longest = labels.reduce((most, each) => (each.length > most.length ? each : most), "");
  const widest = Math.max(em, context.measureText(longest).width);
  for (const [value, label] of ticksOf(xAxis, width, widest + 1.8 * em, em)) {
    context.fillStyle = colors.grid;
    context.fillRect(Math.round(x(value)), box.top, 1, box.bottom - box.top);
    context.fillStyle = colors.muted;
    if (!xAxis.ticks) continue;
    const isNearEnd = x(value) + widest > box.right;
    const farthest = box.right + 0.9 * em - (isNearEnd ? context.measureText(label).width / 2 : 0);
    context.fillText(label, Math.min(x(value), farthest), box.bottom + 0.3 * em);
  }

  context.fillStyle = colors.muted;
  context.textAlign = "right";
  context.textBaseline = "middle";
  // A y axis with a label is a variable's own axis, and gets grid lines like the x axis.
  const apart = (yAxis.label ? 2.6 : yAxis.names.length ? 0 : 1.3) * em;
  for (const [value, label] of yAxis.ticks ? ticksOf(yAxis, box.bottom - box.top, apart, em) : []) {
    context.fillStyle = colors.grid;
    if (yAxis.label) context.fillRect(box.left, Math.round(y(value)), width, 1);
    context.fillStyle = colors.muted;
    context.fillText(label, box.left - 0.4 * em, y(value), box.left - 0.4 * em);
  }
  const baseline = xAxis.ticks || yAxis.label ? box.bottom : y(0);
  context.fillRect(box.left, Math.round(baseline), width, 1);

  // Changing the font is slow, and the axes that are redrawn on every frame have no labels.
  if (!xAxis.label && !yAxis.label) return;
  context.font = `italic ${em}px ${theme.font}`;
  context.textBaseline = "bottom";
  context.fillText(xAxis.label, box.right - 0.2 * em, box.bottom - 0.15 * em);
  context.textAlign = "left";
  context.fillText(yAxis.label, box.left + 0.3 * em, box.top + 1.2 * em);
}
