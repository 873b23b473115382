// Running estimates beside the exact values.

/** @import {Columns, Moment, Readout, Scene} from "./types.js" */

import { element, setAttribute, setText } from "./dom.js";
import { number, shortened } from "./format.js";
import { countedSteps } from "./histogram.js";

/**
 * Mean and standard deviation by Welford's updates, which stay accurate far from the origin.
 * @param {Readout} readout
 * @param {Columns} columns
 * @returns {(after: number, upTo: number) => number}
 */
function runningStatistic(readout, columns) {
  const series = readout.series.map((name) => columns[name]);
  if (readout.statistic === "latest") return (_, upTo) => series[0][upTo];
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

export class Readouts {
  #soFar = element("th", "");
  #exact = element("th", "");
  #body = element("tbody", "");
  #head = element("tr", "", element("td", ""), this.#soFar, this.#exact);
  root = element("table", "readouts", element("thead", "", this.#head), this.#body);
  #burnIn = 0;
  #heading = "";
  /** @type {{cell: HTMLElement, readout: Readout, compute: ReturnType<typeof runningStatistic>}[]} */
  #estimates = [];

  /**
   * @param {Scene} scene
   * @param {Columns} columns
   */
  load(scene, columns) {
    this.#burnIn = scene.burn_in;
    [this.#heading, this.#exact.textContent] = scene.headings;
    this.#body.replaceChildren();
    this.#estimates = scene.readouts.map((readout) => {
      const [cell, exact] = [element("td", "estimate"), element("td", "", readout.exact)];
      cell.dataset.estimate = exact.dataset.exact = readout.name;
      this.#body.append(
        element("tr", "", element("th", "", shortened(readout.label, 16)), cell, exact),
      );
      return { cell, readout, compute: runningStatistic(readout, columns) };
    });
  }

  update(/** @type {Moment} */ moment) {
    const { after, upTo, burning } = countedSteps(this.#burnIn, moment);
    setText(this.#soFar, burning ? "In burn-in" : this.#heading);
    setAttribute(this.root, "data-burning", burning);
    for (const { cell, readout, compute } of this.#estimates) {
      const value = compute(after, upTo);
      const unit = readout.statistic === "percent" && !Number.isNaN(value) ? "%" : "";
      setText(cell, number(value, readout.decimals) + unit);
    }
  }
}
