// The marks that show a whole run on the plane: the density, the cloud of draws, the recent path.

/** @import {Columns, Drawing, Field, Moment, Scatter, Surface, Track} from "./types.js" */

import { drawsInWords } from "./format.js";
import { countedSteps } from "./histogram.js";
import { Layer } from "./layer.js";
import { valueAt } from "./payload.js";

const DARKEST = 0.3;

/**
 * Contours are closed just outside the range that was searched, and those lines must not be seen.
 * @param {CanvasRenderingContext2D} context
 * @param {Surface} surface
 * @param {Field["clip"]} ranges
 */
function clipToKnown(context, { x, y, framed }, ranges) {
  const [left, right] = ranges?.[0].map(x) ?? [framed.left, framed.right];
  const [bottom, top] = ranges?.[1].map(y) ?? [framed.bottom, framed.top];
  context.rect(left, top, right - left, bottom - top + 1);
  context.clip();
}

/** @type {(mark: Field, columns: Columns) => Drawing} */
export function field(mark, columns) {
  const layer = new Layer();
  const [xs, ys] = [columns[mark.x], columns[mark.y]];
  return {
    breadth() {
      const known = [...xs].filter(Number.isFinite);
      return [Math.min(...known), Math.max(...known)];
    },

    draw(surface, moment) {
      const power = valueAt(mark.power, moment);
      const { own, blank } = layer.open(surface, power.toPrecision(2));
      if (blank) clipToKnown(own, surface, mark.clip);
      let covered = 0;
      for (let level = 0; blank && level < mark.depths.length; level++) {
        let lifted = true;
        own.beginPath();
        for (let i = mark.bounds[level]; i < mark.bounds[level + 1]; i++) {
          if (!Number.isNaN(xs[i])) own[lifted ? "moveTo" : "lineTo"](...surface.at(xs[i], ys[i]));
          lifted = Number.isNaN(xs[i]);
        }
        const wanted = DARKEST * Math.exp(-mark.depths[level] * power);
        own.globalAlpha = 1 - (1 - wanted) / (1 - covered);
        own.fill("evenodd");
        covered = wanted;
        own.globalAlpha = 0.14 + wanted;
        own.lineWidth = 0.06 * surface.theme.em;
        own.stroke();
      }
      layer.stamp(surface);
    },
  };
}

/** @type {(mark: Scatter, columns: Columns) => Drawing} */
export function scatter(mark, columns) {
  const layer = new Layer();
  const chains = mark.series.map(([x, y]) => [columns[x], columns[y]]);
  let held = { upTo: 0, outside: 0, rewinds: 0 };

  return {
    caption(moment) {
      const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
      const total = chains.length * Math.max(0, upTo - after);
      return drawsInWords(total, burning, total && held.outside / total);
    },

    draw(surface, /** @type {Moment} */ moment) {
      const { x, y, box, theme } = surface;
      const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
      // Dots shrink and fade at each fourfold growth, so that a dense cloud keeps its shading.
      const crowding = Math.max(
        0,
        Math.floor(Math.log2((chains.length * (upTo - after)) / 400) / 2),
      );
      if (upTo < held.upTo) held.rewinds += 1;
      const { own, blank } = layer.open(surface, [after, crowding || 0, held.rewinds]);
      if (blank) held = { ...held, upTo: after, outside: 0 };
      if (burning) own.fillStyle = theme.colors.muted;
      own.globalAlpha = Math.max(0.5 * 0.62 ** (crowding || 0), 0.04);
      const radius = theme.em * Math.max(0.13 * 0.78 ** (crowding || 0), 0.05);
      for (const [xs, ys] of chains) {
        for (let step = held.upTo + 1; step <= upTo; step++) {
          const [atX, atY] = [x(xs[step]), y(ys[step])];
          if (atX < box.left || atX > box.right || atY < box.top || atY > box.bottom) {
            held.outside += 1;
          } else if (crowding > 1) own.fillRect(atX - radius, atY - radius, 2 * radius, 2 * radius);
          else {
            own.beginPath();
            own.arc(atX, atY, radius, 0, 2 * Math.PI);
            own.fill();
          }
        }
      }
      held.upTo = upTo;
      if (moment.close) surface.context.globalAlpha = 0.45;
      layer.stamp(surface);
    },
  };
}

/** @type {(mark: Track, columns: Columns) => Drawing} */
export const track = (mark, columns) => ({
  draw({ context, at, theme }, { step }) {
    const [xs, ys] = [columns[mark.x], columns[mark.y]];
    context.lineWidth = 0.09 * theme.em;
    for (let to = Math.max(1, step - mark.count); to < step; to++) {
      context.globalAlpha = 0.85 * (1 - (step - 1 - to) / mark.count);
      context.beginPath();
      context.moveTo(...at(xs[to - 1], ys[to - 1]));
      if (mark.stairs) context.lineTo(...at(xs[to], ys[to - 1]));
      context.lineTo(...at(xs[to], ys[to]));
      context.stroke();
    }
  },
});
