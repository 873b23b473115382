/** @import {Columns, Drawing, Histogram, Moment, Surface} from "./types.js" */

import { drawsInWords } from "./format.js";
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

/**
 * Draw a Gaussian kernel density estimate from the bins, with Silverman's bandwidth.
 * @param {Surface} surface
 * @param {Histogram} mark
 * @param {Float64Array} counts
 * @param {number} perDraw
 */
function drawSmoothed({ context, x, y, theme }, mark, counts, perDraw) {
  const sum = (/** @type {(bin: number) => number} */ term) =>
    counts.reduce((total, each, bin) => total + each * term(bin), 0);
  const n = sum(() => 1);
  const mean = sum((bin) => bin) / n;
  const sd = Math.sqrt(sum((bin) => (bin - mean) ** 2) / n);
  const bandwidth = Math.max(0.9 * sd * n ** -0.2, 0.6); // in bins
  context.beginPath();
  for (let at = -0.5; at < counts.length; at += 0.5) {
    const kernels = sum((bin) => Math.exp(-(((bin - at) / bandwidth) ** 2) / 2));
    const density = (kernels * perDraw) / (bandwidth * Math.sqrt(2 * Math.PI));
    context.lineTo(x(mark.low + (at + 0.5) * mark.width), y(density));
  }
  context.globalAlpha = 1;
  context.lineWidth = 0.14 * theme.em;
  context.stroke();
}

/** @type {(mark: Histogram, columns: Columns) => Drawing} */
export function histogram(mark, columns) {
  const outside = mark.bins;
  const counts = new Float64Array(mark.bins + 1);
  const weights = mark.weights ? columns[mark.weights] : null;
  let held = { after: 0, upTo: 0, draws: 0, weight: 0 };

  const binOf = (/** @type {number} */ value) => {
    const bin = Math.floor((value - mark.low) / mark.width);
    return bin >= 0 && bin < mark.bins ? bin : outside;
  };

  /** Bring the counts to this moment, touching only the steps since the last one. */
  function tally(/** @type {Moment} */ moment) {
    const { after, upTo, burning } = countedSteps(mark.burn_in, moment);
    // Going back starts afresh: subtracting a huge weight would leave its rounding behind.
    if (after !== held.after || upTo < held.upTo) {
      counts.fill(0);
      held = { after, upTo: after, draws: 0, weight: 0 };
    }
    for (const name of mark.series) {
      const values = columns[name];
      for (let step = held.upTo + 1; step <= upTo; step++) {
        const weight = weights ? weights[step] : 1;
        counts[binOf(values[step])] += weight;
        held.weight += weight;
        if (weight > 0) held.draws += 1;
      }
    }
    held.upTo = upTo;
    // Draws outside the window count too, or the bars would stand too tall for the curve.
    const perDraw = held.weight ? 1 / (held.weight * mark.width) : 0;
    return { total: held.draws, burning, perDraw };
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
      const share = total && counts[outside] / held.weight;
      return drawsInWords(total, burning, mark.windowed ? share : null);
    },

    draw(surface, moment) {
      const { context, x, y, box, theme } = surface;
      const { total, burning, perDraw } = tally(moment);
      if (burning) context.fillStyle = theme.colors.muted;
      const recording =
        moment.recorded === moment.step && moment.step > 0 && weights?.[moment.step] !== 0;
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
      if (mark.smooth && total > 1)
        drawSmoothed(surface, mark, counts.subarray(0, outside), perDraw);
      if (newest !== outside && moment.progress < 1) {
        context.globalAlpha = 1;
        const fallen = box.top + (box.bottom - box.top) * moment.progress ** 2;
        drawSymbol(surface, "dot", x(latest), fallen, 0.38 * theme.em);
      }
    },
  };
}
