/** @import {Columns, Drawing, Histogram, Moment} from "./types.js" */

import { count } from "./format.js";
import { drawSymbol } from "./symbols.js";

const MOST_HEADROOM = 3; // a stuck chain's one bar must not flatten the curve entirely

/**
 * The steps whose draws count at a moment: the kept ones, or the burn-in while it lasts.
 * @param {number} burnIn
 * @param {Moment} moment
 */
export function countedSteps(burnIn, { recorded }) {
  const burning = burnIn > 0 && recorded <= burnIn;
  return { after: burning ? 0 : burnIn, upTo: recorded, burning };
}

/** @type {(mark: Histogram, columns: Columns) => Drawing} */
export function histogram(mark, columns) {
  const outside = mark.bins;
  const counts = new Float64Array(mark.bins + 1);
  const held = { after: 0, upTo: 0 };

  const binOf = (/** @type {number} */ value) => {
    const bin = Math.floor((value - mark.low) / mark.width);
    return bin >= 0 && bin < mark.bins ? bin : outside;
  };

  /** Bring the counts to this moment, touching only the steps since the last one. */
  function tally(/** @type {Moment} */ moment) {
    const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
    if (after !== held.after) {
      counts.fill(0);
      held.after = held.upTo = after;
    }
    const [from, to] = [Math.min(upTo, held.upTo), Math.max(upTo, held.upTo)];
    const change = Math.sign(upTo - held.upTo);
    for (const name of mark.series) {
      const values = columns[name];
      for (let step = from + 1; step <= to; step++) counts[binOf(values[step])] += change;
    }
    held.upTo = upTo;
    const total = (upTo - after) * mark.series.length;
    // Draws outside the window count too, or the bars would stand too tall for the curve.
    return { total, burning, perDraw: total ? 1 / (total * mark.width) : 0 };
  }

  return {
    extent(moment, axis) {
      const { perDraw } = tally(moment);
      const tallest = 1.05 * perDraw * Math.max(...counts.subarray(0, outside));
      return [0, Math.min(tallest, MOST_HEADROOM * axis.high)];
    },

    moves: ({ step, recorded }) => step === recorded,

    caption(moment) {
      const { total, burning } = tally(moment);
      const draws = `${count(total)} ${burning ? "burn-in " : ""}draw${total === 1 ? "" : "s"}`;
      if (burning) return `${draws}, to be discarded`;
      const share = total ? (100 * counts[outside]) / total : 0;
      const percent = share > 0 && share < 0.05 ? "under 0.1" : share.toFixed(share ? 1 : 0);
      return `${draws}, ${percent}% outside the window`;
    },

    draw(surface, moment) {
      const { context, x, y, box, theme } = surface;
      const { burning, perDraw } = tally(moment);
      if (burning) context.fillStyle = theme.colors.muted;
      const recording = moment.recorded === moment.step && moment.step > 0;
      const latest = columns[mark.newest][moment.step];
      const newest = recording ? binOf(latest) : outside;
      const width = x(mark.low + mark.width) - x(mark.low);
      const gap = width > 5 ? 1 : 0;
      for (let bin = 0; bin < mark.bins; bin++) {
        const top = y(counts[bin] * perDraw);
        const left = x(mark.low + bin * mark.width);
        context.globalAlpha = bin === newest ? 0.95 : 0.55;
        context.fillRect(left + gap / 2, top, width - gap, y(0) - top);
      }
      if (newest !== outside && moment.progress < 1) {
        context.globalAlpha = 1;
        const fallen = box.top + (box.bottom - box.top) * moment.progress ** 2;
        drawSymbol(surface, "dot", x(latest), fallen, 0.38 * theme.em);
      }
    },
  };
}
