// The marks that show one step. `entrance` runs from 0 to 1 as a mark appears.

/** @import {Arrow, Band, Curve, Drawing, Point, Rug, Segment} from "./types.js" */

import { labelOf } from "./label.js";
import { holds, valueAt } from "./payload.js";
import { pathThrough } from "./polyline.js";
import { drawArrowhead, drawSymbol } from "./symbols.js";

/** @type {(from: number, to: number, share: number) => number} */
const between = (from, to, share) => from + (to - from) * share;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(mark: Curve) => Drawing} */
export const curve = (mark) => ({
  draw({ context, at, theme }, moment, entrance) {
    const xs = moment.columns[mark.x];
    const ys = moment.columns[mark.y].subarray(mark.frames ? moment.step * xs.length : 0);
    const [shift, stretch, gain, power] = [mark.shift, mark.stretch, mark.gain, mark.power].map(
      (value) => valueAt(value, moment),
    );
    if (Number.isNaN(shift + stretch + gain)) return;
    const [low, high] = mark.clip ?? [-Infinity, Infinity];
    const placeOf = (/** @type {number} */ i) => clamp(shift + stretch * xs[i], low, high);
    const line = pathThrough(xs.length, (i) => {
      const cutOff = placeOf(i) !== shift + stretch * xs[i];
      const height = mark.from_log ? Math.exp(power * ys[i]) : ys[i];
      return at(placeOf(i), cutOff ? 0 : (gain * height) / stretch);
    });
    if (mark.fill) {
      const area = new Path2D(line);
      area.lineTo(...at(placeOf(xs.length - 1), 0));
      area.lineTo(...at(placeOf(0), 0));
      context.save();
      // A curve in its own basis stands on a busy plane, which must not show through too much.
      Object.assign(context, { fillStyle: theme.colors.paper, globalAlpha: 0.6 * entrance });
      if (mark.basis) context.fill(area);
      context.restore();
      context.globalAlpha = (mark.basis ? 0.2 : 0.12) * entrance;
      context.fill(area);
    }
    context.globalAlpha = entrance;
    context.lineWidth = (mark.dashed ? 0.11 : 0.15) * theme.em;
    if (mark.dashed) context.setLineDash([0.35 * theme.em, 0.35 * theme.em]);
    context.lineJoin = "bevel"; // much quicker than round, and a smooth curve looks the same
    context.stroke(line);
  },
});

/** @type {(mark: Segment) => Drawing} */
export const segment = (mark) => ({
  draw(surface, moment, entrance) {
    const { context, at, theme } = surface;
    const [x0, y0] = at(valueAt(mark.x0, moment), valueAt(mark.y0, moment));
    const [x1, y1] = at(valueAt(mark.x1, moment), valueAt(mark.y1, moment));
    const [tipX, tipY] = [between(x0, x1, entrance), between(y0, y1, entrance)];
    context.beginPath();
    context.moveTo(x0, y0);
    context.lineTo(tipX, tipY);
    context.lineWidth = (mark.dashed ? 0.09 : mark.head ? 0.14 : 0.2) * theme.em;
    if (mark.dashed) context.setLineDash([0.25 * theme.em, 0.3 * theme.em]);
    context.stroke();
    if (mark.head && Math.hypot(tipX - x0, tipY - y0) > 0.6 * theme.em) {
      drawArrowhead(surface, tipX, tipY, Math.atan2(y1 - y0, x1 - x0), 0.55 * theme.em);
    }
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
    const { context, x, at, box, theme } = surface;
    let [trueX, trueY] = at(valueAt(mark.x, moment), valueAt(mark.y, moment));
    if (Number.isNaN(trueX + trueY)) return;
    if (mark.origin) {
      const [fromX, fromY] = at(valueAt(mark.origin[0], moment), valueAt(mark.origin[1], moment));
      [trueX, trueY] = [between(fromX, trueX, entrance), between(fromY, trueY, entrance)];
    } else context.globalAlpha = entrance;

    const radius = 0.38 * mark.size * theme.em;
    const beyondX = Math.sign(trueX - clamp(trueX, box.left, box.right));
    const beyondY = Math.sign(trueY - clamp(trueY, box.top, box.bottom));
    const [insetX, insetY] = [beyondX, beyondY].map((off) => radius + (off ? 0.8 * theme.em : 0));
    const atX = clamp(trueX, box.left + insetX, box.right - insetX);
    const atY = clamp(trueY, box.top + insetY, box.bottom - (beyondY ? insetY : 0));
    drawSymbol(surface, mark.shape, atX, atY, radius);
    if (beyondX || beyondY) {
      context.lineWidth = 0.14 * theme.em;
      const [tipX, tipY] = [atX + beyondX * (insetX - 2), atY + beyondY * (insetY - 2)];
      drawArrowhead(surface, tipX, tipY, Math.atan2(beyondY, beyondX), 0.55 * theme.em);
    }
    if (!mark.label) return;

    const label = labelOf(surface, mark.label);
    const reach = radius + label.width;
    let side = mark.away_from !== null && x(valueAt(mark.away_from, moment)) > trueX ? -1 : 1;
    if (atX + reach > box.right || atX - reach < box.left) side = atX - reach < box.left ? 1 : -1;
    const labelY = Math.max(atY - 0.75 * theme.em, box.top + 0.6 * theme.em);
    label.draw(atX + side * (radius + 0.1 * theme.em) - (side < 0 ? label.width : 0), labelY);
  },
});

/** @type {(mark: Band) => Drawing} */
export const band = (mark) => ({
  draw({ context, x, y, box, framed }) {
    const [x0, x1] = [x(mark.x0), x(mark.x1)];
    const [y0, y1] = mark.heights?.map(y) ?? [box.bottom, box.top];
    // A band that reaches an end of the scene's axes goes on to the edge of the plot.
    const left = x0 < framed.left + 0.01 ? box.left : x0;
    const right = x1 > framed.right - 0.01 ? box.right : x1;
    const top = y1 < framed.top + 0.01 ? box.top : y1;
    const bottom = y0 > framed.bottom - 0.01 ? box.bottom : y0;
    context.globalAlpha = 0.14;
    context.fillRect(left, top, right - left, bottom - top);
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
