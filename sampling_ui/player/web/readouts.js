// Running estimates beside the exact values.

/** @import {Column, Columns, Lane, Moment, Readout, Scene} from "./types.js" */

import { element, setAttribute, setText } from "./dom.js";
import { number, shortened } from "./format.js";
import { countedSteps } from "./histogram.js";

/**
 * Moments by Welford's updates, which stay accurate far from the origin.
 * @param {Readout["statistic"]} statistic
 * @param {Column[]} series
 * @param {Column[]} partners For a correlation, the column that each of `series` goes with.
 * @param {Column | null} counts Is 0 at the steps to leave out.
 * @returns {(after: number, upTo: number) => number}
 */
function runningStatistic(statistic, series, partners, counts) {
  if (statistic === "latest") return (_, upTo) => series[0][upTo];
  const none = { n: 0, mean: 0, otherMean: 0, squares: 0, otherSquares: 0, products: 0 };
  let held = { after: 0, upTo: 0, ...none };
  return (after, upTo) => {
    if (after !== held.after || upTo < held.upTo) held = { after, upTo: after, ...none };
    let { n, mean, otherMean, squares, otherSquares, products } = held;
    for (const [chain, values] of series.entries()) {
      const others = partners[chain];
      for (let step = held.upTo + 1; step <= upTo; step++) {
        if (counts?.[step] === 0) continue;
        const [deviation, otherDeviation] = [values[step] - mean, others[step] - otherMean];
        mean += deviation / ++n;
        otherMean += otherDeviation / n;
        squares += deviation * (values[step] - mean);
        otherSquares += otherDeviation * (others[step] - otherMean);
        products += deviation * (others[step] - otherMean);
      }
    }
    held = { after, upTo, n, mean, otherMean, squares, otherSquares, products };
    if (n === 0) return Number.NaN;
    if (statistic === "correlation") return products / Math.sqrt(squares * otherSquares);
    if (statistic === "sd") return Math.sqrt(squares / (n - 1));
    return statistic === "percent" ? 100 * mean : mean;
  };
}

/**
 * Return a function for each number that a readout shows.
 * @param {Readout} readout
 * @param {Columns} columns
 */
function statisticsOf({ statistic, series, second, when }, columns) {
  const [first, other] = [series, second].map((names) => names.map((name) => columns[name]));
  const counts = when ? columns[when] : null;
  if (statistic === "correlation") return [runningStatistic(statistic, first, other, counts)];
  const shown = other.length ? [first, other] : [first];
  return shown.map((each) => runningStatistic(statistic, each, each, counts));
}

export class Readouts {
  #soFar = element("th", "");
  #exact = element("th", "");
  #body = element("tbody", "");
  #corner = element("span", "corner");
  #head = element("tr", "", element("td", "", this.#corner), this.#soFar, this.#exact);
  #table = element("table", "readouts", element("thead", "", this.#head), this.#body);
  root = element("div", "lane");
  #outline = "";
  #burnIn = 0;
  #heading = "";
  /** @type {{cell: HTMLElement, readout: Readout, statistics: ReturnType<typeof statisticsOf>}[]} */
  #estimates = [];

  /**
   * @param {Scene} scene
   * @param {Lane} lane
   * @param {Columns} columns
   */
  load(scene, { title, readouts, notes }, columns) {
    setText(this.#corner, title);
    this.#burnIn = scene.burn_in;
    this.#heading = scene.headings[0];
    setText(this.#exact, scene.headings[1]);
    // A drag brings many runs a second, which nearly always have the same rows.
    const outline = JSON.stringify([
      readouts.map(({ name, label }) => [name, label]),
      notes.length,
    ]);
    if (outline !== this.#outline) this.#build(readouts, notes);
    this.#outline = outline;
    for (const [index, note] of notes.entries()) setText(this.root.children[index + 1], note);
    this.#estimates = readouts.map((readout, index) => {
      const [, cell, exact] = this.#body.rows[index].cells;
      setText(exact, readout.exact);
      return { cell, readout, statistics: statisticsOf(readout, columns) };
    });
  }

  /**
   * @param {Readout[]} readouts
   * @param {string[]} notes
   */
  #build(readouts, notes) {
    this.root.replaceChildren(this.#table, ...notes.map(() => element("p", "note")));
    const rows = readouts.map(({ name, label }) => {
      const [cell, exact] = [element("td", "estimate"), element("td", "")];
      cell.dataset.estimate = exact.dataset.exact = name;
      return element("tr", "", element("th", "", shortened(label, 16)), cell, exact);
    });
    this.#body.replaceChildren(...rows);
  }

  update(/** @type {Moment} */ moment) {
    const { after, upTo, burning } = countedSteps(this.#burnIn, moment);
    setText(this.#soFar, burning ? "In burn-in" : this.#heading);
    setAttribute(this.root, "data-burning", burning);
    for (const { cell, readout, statistics } of this.#estimates) {
      const texts = statistics.map((compute, index) => {
        const value = compute(after, upTo);
        const unit = readout.statistic === "percent" && !Number.isNaN(value) ? "%" : "";
        const decimals = index ? (readout.second_decimals ?? readout.decimals) : readout.decimals;
        return number(value, decimals) + unit;
      });
      setText(cell, texts.join(", "));
    }
  }
}
