// The marks that show a whole run on the plane: the density, the cloud of draws, the recent path.

/** @import {Columns, Drawing, Field, Moment, Scatter, Spares, Surface, Track} from "./types.js" */

import { drawsInWords } from "./format.js";
import { countedSteps } from "./histogram.js";
import { Layer } from "./layer.js";
import { valueAt } from "./payload.js";
import { Stipple } from "./stipple.js";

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

let fieldsMade = 0;

/** @type {(mark: Field, columns: Columns, spares: Spares) => Drawing} */
export function field(mark, columns, spares) {
  spares.layer ??= new Layer();
  const [layer, serial] = [spares.layer, ++fieldsMade];
  const [xs, ys] = [columns[mark.x], columns[mark.y]];
  return {
    breadth() {
      const known = [...xs].filter(Number.isFinite);
      return [Math.min(...known), Math.max(...known)];
    },

    draw(surface, moment) {
      const power = valueAt(mark.power, moment);
      const { own, blank } = layer.open(surface, [serial, power.toPrecision(2)]);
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

/** @type {(mark: Scatter, columns: Columns, spares: Spares) => Drawing} */
export function scatter(mark, columns, spares) {
  spares.stipple ??= new Stipple();
  const { stipple } = spares;
  const chains = mark.series.map(([x, y]) => [columns[x], columns[y]]);
  let held = { upTo: 0, outside: 0, look: "" };

  return {
    caption(moment) {
      const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
      const total = chains.length * Math.max(0, upTo - after);
      return drawsInWords(total, burning, total && held.outside / total);
    },

    draw(surface, /** @type {Moment} */ moment) {
      const { context, x, y, box, theme } = surface;
      const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
      // Dots shrink and fade at each fourfold growth, so that a dense cloud keeps its shading.
      const fourfolds = Math.log2(Math.max(1, (chains.length * (upTo - after)) / 400)) / 2;
      const dot = {
        color: theme.colors[burning ? "muted" : mark.color],
        radius: theme.em * Math.max(0.13 * 0.78 ** Math.floor(fourfolds), 0.05),
        opacity: Math.max(0.5 * 0.62 ** Math.floor(fourfolds), 0.04),
      };
      const look = JSON.stringify([after, dot, box, context.canvas.width, context.canvas.height]);
      if (look !== held.look || upTo < held.upTo) {
        stipple.begin(surface, dot);
        held = { upTo: after, outside: 0, look };
      }
      const { left, right, top, bottom } = box;
      for (const [xs, ys] of chains) {
        for (let step = held.upTo + 1; step <= upTo; step++) {
          const atX = x(xs[step]);
          const atY = y(ys[step]);
          if (atX >= left && atX <= right && atY >= top && atY <= bottom) stipple.add(atX, atY);
          else held.outside += 1;
        }
      }
      held.upTo = Math.max(upTo, after);
      if (moment.close) context.globalAlpha = 0.45;
      stipple.stamp(surface);
    },
  };
}

/** @type {(mark: Track, columns: Columns) => Drawing} */
export const track = (mark, columns) => ({
  draw({ context, at, theme }, { step }) {
    const [xs, ys] = [columns[mark.x], columns[mark.y]];
    context.lineWidth = 0.09 * theme.em;
    Object.assign(context, { lineCap: "butt", lineJoin: "bevel" });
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
