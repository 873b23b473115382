// The marks that show one step. `entrance` runs from 0 to 1 as a mark appears.

/** @import {Arrow, Band, Curve, Drawing, Point, Rug, Segment} from "./types.js" */

import { holds, valueAt } from "./payload.js";
import { drawArrowhead, drawLabel, drawSymbol } from "./symbols.js";

/** @type {(from: number, to: number, share: number) => number} */
const between = (from, to, share) => from + (to - from) * share;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(mark: Curve) => Drawing} */
export const curve = (mark) => ({
  draw({ context, x, y, theme }, moment, entrance) {
    const xs = moment.columns[mark.x];
    const ys = moment.columns[mark.y].subarray(mark.frames ? moment.step * xs.length : 0);
    const [shift, stretch, gain] = [mark.shift, mark.stretch, mark.gain].map((value) =>
      valueAt(value, moment),
    );
    if (Number.isNaN(shift + stretch + gain)) return;
    if (mark.clip) {
      context.beginPath();
      context.rect(x(mark.clip[0]), 0, x(mark.clip[1]) - x(mark.clip[0]), context.canvas.height);
      context.clip();
    }
    context.beginPath();
    for (let i = 0; i < xs.length; i++) {
      context.lineTo(x(shift + stretch * xs[i]), y((gain * ys[i]) / stretch));
    }
    context.globalAlpha = entrance;
    context.lineWidth = (mark.dashed ? 0.11 : 0.15) * theme.em;
    if (mark.dashed) context.setLineDash([0.35 * theme.em, 0.35 * theme.em]);
    context.stroke();
    if (mark.fill) {
      context.lineTo(x(shift + stretch * xs[xs.length - 1]), y(0));
      context.lineTo(x(shift + stretch * xs[0]), y(0));
      context.globalAlpha = 0.12 * entrance;
      context.fill();
    }
  },
});

/** @type {(mark: Segment) => Drawing} */
export const segment = (mark) => ({
  draw({ context, x, y, theme }, moment, entrance) {
    const [x0, x1] = [x(valueAt(mark.x0, moment)), x(valueAt(mark.x1, moment))];
    const [y0, y1] = [y(valueAt(mark.y0, moment)), y(valueAt(mark.y1, moment))];
    context.beginPath();
    context.moveTo(x0, y0);
    context.lineTo(between(x0, x1, entrance), between(y0, y1, entrance));
    context.lineWidth = (mark.dashed ? 0.09 : 0.2) * theme.em;
    if (mark.dashed) context.setLineDash([0.25 * theme.em, 0.3 * theme.em]);
    context.stroke();
  },
});

/** @type {(mark: Arrow) => Drawing} */
export const arrow = (mark) => ({
  draw(surface, moment, entrance) {
    const { context, x, y, box, theme } = surface;
    const [from, to] = [mark.x0, mark.x1].map((end) =>
      clamp(x(valueAt(end, moment)), box.left, box.right),
    );
    if (!(Math.abs(to - from) > 0.6 * theme.em)) return;
    const ground = y(valueAt(mark.y, moment));
    const rise = Math.min(0.4 * Math.abs(to - from), 1.6 * theme.em);
    /** @type {(share: number) => [number, number]} */
    const along = (share) => [between(from, to, share), ground - 4 * rise * share * (1 - share)];
    context.beginPath();
    for (let i = 0; i <= 24; i++) context.lineTo(...along((entrance * i) / 24));
    context.lineWidth = 0.12 * theme.em;
    context.stroke();
    const angle = Math.atan2(4 * rise * (2 * entrance - 1), to - from);
    drawArrowhead(surface, ...along(entrance), angle, 0.55 * theme.em);
  },
});

/** @type {(mark: Point) => Drawing} */
export const point = (mark) => ({
  draw(surface, moment, entrance) {
    const { context, x, y, box, theme } = surface;
    let [trueX, trueY] = [x(valueAt(mark.x, moment)), y(valueAt(mark.y, moment))];
    if (Number.isNaN(trueX + trueY)) return;
    if (mark.origin) {
      trueX = between(x(valueAt(mark.origin[0], moment)), trueX, entrance);
      trueY = between(y(valueAt(mark.origin[1], moment)), trueY, entrance);
    } else context.globalAlpha = entrance;

    const radius = 0.38 * mark.size * theme.em;
    const beyond = trueX < box.left ? -1 : trueX > box.right ? 1 : 0;
    const inset = beyond ? radius + 0.8 * theme.em : radius;
    const atX = clamp(trueX, box.left + inset, box.right - inset);
    const atY = Math.max(trueY, box.top + radius);
    drawSymbol(surface, mark.shape, atX, atY, radius);
    if (beyond) {
      context.lineWidth = 0.14 * theme.em;
      const angle = beyond > 0 ? 0 : Math.PI;
      drawArrowhead(surface, atX + beyond * (inset - 2), atY, angle, 0.55 * theme.em);
    }
    if (!mark.label) return;

    context.font = `italic 600 ${1.2 * theme.em}px ${theme.font}`;
    const reach = radius + context.measureText(mark.label).width;
    let side = mark.away_from !== null && x(valueAt(mark.away_from, moment)) > trueX ? -1 : 1;
    if (atX + reach > box.right || atX - reach < box.left) side = atX - reach < box.left ? 1 : -1;
    context.textAlign = side > 0 ? "left" : "right";
    context.textBaseline = "middle";
    const labelY = Math.max(atY - 0.75 * theme.em, box.top + 0.6 * theme.em);
    drawLabel(surface, mark.label, atX + side * (radius + 0.1 * theme.em), labelY);
  },
});

/** @type {(mark: Band) => Drawing} */
export const band = (mark) => ({
  draw({ context, x, box }) {
    const [left, right] = [Math.max(x(mark.x0), box.left), Math.min(x(mark.x1), box.right)];
    context.globalAlpha = 0.14;
    context.fillRect(left, box.top, right - left, box.bottom - box.top);
  },
});

/** @type {(mark: Rug) => Drawing} */
export const rug = (mark) => ({
  draw(surface, moment) {
    const { context, x, y, theme } = surface;
    for (let age = Math.min(mark.count, moment.recorded) - 1; age >= 0; age--) {
      const step = moment.recorded - age;
      if (!holds(mark.when, moment, step)) continue;
      context.globalAlpha = 0.9 - (0.75 * age) / mark.count;
      drawSymbol(surface, mark.shape, x(moment.columns[mark.x][step]), y(mark.y), 0.24 * theme.em);
    }
  },
});
