// Lines through many points: one that is simply there, and one that unrolls during a phase.

/** @import {Columns, Drawing, Outline, Path} from "./types.js" */

import { rowsAt } from "./payload.js";
import { drawSymbol } from "./symbols.js";

/** @type {(mark: Outline, columns: Columns) => Drawing} */
export const outline = (mark, columns) => ({
  draw({ context, at, x, y, theme }, _, entrance) {
    const [xs, ys] = [columns[mark.x], columns[mark.y]];
    if (mark.clip) {
      const [[left, right], [bottom, top]] = [mark.clip[0].map(x), mark.clip[1].map(y)];
      context.beginPath();
      context.rect(left, top, right - left, bottom - top);
      context.clip();
    }
    context.beginPath();
    for (let i = 0; i < xs.length; i++) {
      context[i && !Number.isNaN(xs[i - 1]) ? "lineTo" : "moveTo"](...at(xs[i], ys[i]));
    }
    context.globalAlpha = 0.1 * entrance;
    if (!mark.dashed) context.fill();
    else context.setLineDash([0.35 * theme.em, 0.35 * theme.em]);
    context.globalAlpha = entrance;
    context.lineWidth = 0.11 * theme.em;
    context.lineJoin = "bevel";
    context.stroke();
  },
});

/** @type {(mark: Path, columns: Columns) => Drawing} */
export const path = (mark, columns) => ({
  draw(surface, moment) {
    const { context, at, theme } = surface;
    const [xs, ys] = [columns[mark.x], columns[mark.y]];
    const { first, latest, end } = rowsAt(mark.beat, moment);
    const radius = theme.em * mark.size * (end - first > 64 ? 0.24 : 0.38);
    context.lineWidth = 0.12 * theme.em;
    for (let row = first; row <= latest; row++) {
      const here = at(xs[row], ys[row]);
      if (mark.tones) {
        const role = mark.palette[columns[mark.tones][row]];
        context.strokeStyle = context.fillStyle = theme.colors[role];
      }
      if (mark.joined && row > first) {
        const before = row - (mark.back ? columns[mark.back][row] : 1);
        context.beginPath();
        context.moveTo(...at(xs[before], ys[before]));
        context.lineTo(...here);
        context.stroke();
      }
      drawSymbol(surface, mark.shape, ...here, radius);
    }
  },
});
