/** @import {Column, Columns, Drawing, Ribbon, Surface, Trace} from "./types.js" */

import { drawSymbol } from "./symbols.js";

const OTHER_CHAINS = ["#d9822b", "#9b6bd6", "#1f9e9e", "#c9569b", "#8a9a2b", "#8c7161", "#7f8aa3"];

/**
 * With more steps than pixels, fill each pixel column from its least to its greatest value.
 * @param {Surface} surface
 * @param {Column} values
 * @param {number} last
 */
function drawEnvelope({ context, x, y }, values, last) {
  // An edge on a whole pixel needs no smoothing, which is most of the cost of a thin rectangle.
  const left = Math.round(x(0));
  const pixels = Math.ceil(x(last) - x(0));
  for (let pixel = 0; pixel < pixels; pixel++) {
    const end = Math.floor(((pixel + 1) * last) / pixels);
    let step = Math.floor((pixel * last) / pixels);
    let least = Infinity;
    let greatest = -Infinity;
    for (; step <= end; step++) {
      const value = values[step];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    if (least > greatest) continue;
    const top = Math.round(y(greatest) - 1);
    context.fillRect(left + pixel, top, 1.5, Math.round(y(least) + 1) - top);
  }
}

/** @type {(mark: Trace, columns: Columns) => Drawing} */
export function trace(mark, columns) {
  const seen = { upTo: -1, least: Infinity, greatest: -Infinity };

  return {
    extent({ recorded }) {
      if (recorded < seen.upTo)
        Object.assign(seen, { upTo: -1, least: Infinity, greatest: -Infinity });
      for (const name of mark.series) {
        for (const value of columns[name].subarray(seen.upTo + 1, recorded + 1)) {
          if (value < seen.least) seen.least = value;
          if (value > seen.greatest) seen.greatest = value;
        }
      }
      seen.upTo = recorded;
      const margin = 0.05 * (seen.greatest - seen.least);
      return [seen.least - margin, seen.greatest + margin];
    },

    draw(surface, { recorded }) {
      const { context, x, y, theme } = surface;
      for (let index = mark.series.length - 1; index >= 0; index--) {
        const values = columns[mark.series[index]];
        const color = index
          ? OTHER_CHAINS[(index - 1) % OTHER_CHAINS.length]
          : theme.colors[mark.color];
        context.strokeStyle = context.fillStyle = color;
        context.globalAlpha = mark.series.length > 1 ? 0.8 : 1;
        if (x(1) - x(0) < 1) drawEnvelope(surface, values, recorded);
        else {
          context.beginPath();
          for (let step = 0; step <= recorded; step++) context.lineTo(x(step), y(values[step]));
          context.lineWidth = 0.1 * theme.em;
          context.lineJoin = "bevel";
          context.stroke();
        }
        drawSymbol(surface, "dot", x(recorded), y(values[recorded]), 0.22 * theme.em);
      }
    },
  };
}

/** @type {(mark: Ribbon, columns: Columns) => Drawing} */
export const ribbon = (mark, columns) => ({
  draw({ context, x, y }, { recorded }) {
    const stride = Math.ceil(1 / (x(1) - x(0)));
    const steps = [];
    for (let step = recorded; step > 0; step -= stride) steps.push(step);
    context.beginPath();
    for (const step of steps) context.lineTo(x(step), y(columns[mark.low][step]));
    for (const step of steps.reverse()) context.lineTo(x(step), y(columns[mark.high][step]));
    context.globalAlpha = 0.2;
    context.fill();
  },
});
