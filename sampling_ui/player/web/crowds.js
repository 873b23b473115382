// Marks of many points. Each is drawn as a single path, which keeps thousands of them quick.

/** @import {Cloud, Drawing, Swarm} from "./types.js" */

import { holds } from "./payload.js";
import { drawTriangle } from "./symbols.js";

/** @type {(mark: Cloud) => Drawing} */
export const cloud = (mark) => ({
  draw({ context, x, y, theme }, moment) {
    const { columns, recorded } = moment;
    context.beginPath();
    for (let step = Math.max(1, recorded - mark.count + 1); step <= recorded; step++) {
      if (!holds(mark.when, moment, step)) continue;
      const [atX, atY] = [x(columns[mark.x][step]), y(columns[mark.y][step])];
      const radius = theme.em * 0.38 * (mark.sizes ? columns[mark.sizes][step] : mark.size);
      if (mark.shape === "cross") {
        for (const slope of [-radius, radius]) {
          context.moveTo(atX - radius, atY - slope);
          context.lineTo(atX + radius, atY + slope);
        }
      } else if (mark.shape === "triangle") drawTriangle(context, atX, atY, radius);
      else {
        context.moveTo(atX + radius, atY);
        context.arc(atX, atY, radius, 0, 2 * Math.PI);
      }
    }
    context.lineCap = "butt"; // round ends are slow, and too small here to be seen
    const bold = mark.sizes || mark.size > 0.4;
    context.globalAlpha = bold ? 0.9 : 0.6;
    context.lineWidth = (bold ? 0.1 : 0.07) * theme.em;
    if (mark.shape === "dot" || mark.shape === "triangle") context.fill();
    else context.stroke();
  },
});

/** @type {(mark: Swarm) => Drawing} */
export const swarm = (mark) => ({
  moves: () => true,
  draw({ context, x, y, theme }, { columns, step, progress }) {
    const [xs, ys] = [columns[mark.x], columns[mark.y]];
    const [before, now] = [Math.max(0, step - 1) * ys.length, step * ys.length];
    const radius = 0.13 * theme.em;
    context.beginPath();
    for (let i = 0; i < ys.length; i++) {
      const atX = x(xs[before + i] + progress * (xs[now + i] - xs[before + i]));
      context.moveTo(atX + radius, y(ys[i]));
      context.arc(atX, y(ys[i]), radius, 0, 2 * Math.PI);
    }
    context.globalAlpha = 0.7;
    context.fill();
  },
});
