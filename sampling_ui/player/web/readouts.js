// Running estimates beside the exact values.

/** @import {Columns, Moment, Readout, Scene} from "./types.js" */

import { element, setAttribute, setText } from "./dom.js";
import { fixed } from "./format.js";
import { countedSteps } from "./histogram.js";

/**
 * Mean and standard deviation by Welford's updates, which stay accurate far from the origin.
 * @param {Readout} readout
 * @param {Columns} columns
 * @returns {(after: number, upTo: number) => number}
 */
function runningStatistic(readout, columns) {
  const series = readout.series.map((name) => columns[name]);
  let held = { after: 0, upTo: 0, n: 0, mean: 0, squares: 0 };
  return (after, upTo) => {
    if (after !== held.after || upTo < held.upTo) {
      held = { after, upTo: after, n: 0, mean: 0, squares: 0 };
    }
    let { n, mean, squares } = held;
    for (const values of series) {
      for (let step = held.upTo + 1; step <= upTo; step++) {
        const deviation = values[step] - mean;
        mean += deviation / ++n;
        squares += deviation * (values[step] - mean);
      }
    }
    held = { after, upTo, n, mean, squares };
    if (n === 0) return Number.NaN;
    if (readout.statistic === "sd") return Math.sqrt(squares / (n - 1));
    return readout.statistic === "percent" ? 100 * mean : mean;
  };
}

/**
 * @param {Scene} scene
 * @param {Columns} columns
 */
export function readouts(scene, columns) {
  const rows = scene.readouts.map((readout) => {
    const [estimate, exact] = [element("td", "estimate"), element("td", "", readout.exact)];
    estimate.dataset.estimate = exact.dataset.exact = readout.name;
    const root = element("tr", "", element("th", "", readout.label), estimate, exact);
    return { root, estimate, readout, compute: runningStatistic(readout, columns) };
  });
  const soFar = element("th", "");
  const head = element("tr", "", element("td", ""), soFar, element("th", "", "Exact"));
  const body = element("tbody", "", ...rows.map((row) => row.root));
  const root = element("table", "readouts", element("thead", "", head), body);
  return {
    root,
    update(/** @type {Moment} */ moment) {
      const { after, upTo, burning } = countedSteps(scene.burn_in, moment);
      setText(soFar, burning ? "In burn-in" : "So far");
      setAttribute(root, "data-burning", burning);
      for (const { estimate, readout, compute } of rows) {
        const value = compute(after, upTo);
        const unit = readout.statistic === "percent" && !Number.isNaN(value) ? "%" : "";
        setText(estimate, fixed(value, readout.decimals) + unit);
      }
    },
  };
}
