// A small chart that stands still, as SVG. It takes its size from its place on the page.

/** @import {Box, Surface} from "./types.js" */

import { ticksOf } from "./axes.js";
import { element } from "./dom.js";

/**
 * As in figures/charts.py. Null is a gap.
 * @typedef {{x: (number | null)[], y: (number | null)[], name: string, color: string,
 *   style: "line" | "thin" | "dashes" | "dots" | "area"}} Series
 * @typedef {{title: string, across: string, series: Series[], logarithmic: boolean,
 *   from_zero: boolean}} Chart
 */

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * @param {(number | null)[]} values
 * @param {number} padding As a share of the range.
 */
function rangeOf(values, padding) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const room = high > low ? padding * (high - low) : Math.abs(low) / 10 || 1;
  return [low === 0 ? 0 : low - room, high + room];
}

/** @type {(range: number[], pixels: number, apart: number, em: number) => [number, string][]} */
const evenTicks = ([low, high], pixels, apart, em) =>
  ticksOf({ low, high, names: [] }, pixels, apart, em);

/** @type {(range: number[]) => [number, string][]} */
function logarithmicTicks([low, high]) {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.log10(high) - first + 1 }, (_, i) => first + i);
  const multiples = high / low > 300 ? [1] : [1, 3];
  return powers
    .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
    .filter((value) => low <= value && value <= high)
    .map((value) => [value, String(value)]);
}

/** @type {(series: Series) => ([number, number] | null)[]} */
const pointsOf = ({ x, y }) =>
  x.map((across, i) => (across === null || y[i] === null ? null : [across, y[i]]));

export class ChartView {
  #plot = element("div", "chart-plot");
  #drawing = shape("svg", { role: "img" });
  #marker = shape("g", { class: "chart-marker" });
  root = element("figure", "chart");
  #chart;
  #marked = /** @type {number | null} */ (null);
  /** @type {Box & Pick<Surface, "x" | "y"> & {em: number}} */
  #scales = { x: Number, y: Number, left: 0, right: 0, top: 0, bottom: 0, em: 0 };

  constructor(/** @type {Chart} */ chart) {
    this.#chart = chart;
    const keys = chart.series
      .filter(({ name }) => name)
      .map(({ name, color, style }) => {
        const swatch = element("i", `chart-${style}`);
        swatch.style.color = color;
        return element("span", "chart-key", swatch, name);
      });
    const across = element("span", "chart-across", chart.across);
    const caption = element("figcaption", "", element("strong", "", chart.title), across, ...keys);
    this.#drawing.ariaLabel = `${chart.title} ${chart.across}`.trim();
    this.#plot.append(this.#drawing);
    this.root.append(caption, this.#plot);
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.#plot;
    if (!width || !height) return;
    const { series, logarithmic, from_zero } = this.#chart;
    const em = Number.parseFloat(getComputedStyle(this.#plot).fontSize);
    const xs = rangeOf(
      series.flatMap(({ x }) => x),
      0,
    );
    const ys = rangeOf([...(from_zero ? [0] : []), ...series.flatMap(({ y }) => y)], 0.06);

    const [top, bottom] = [0.4 * em, height - 1.4 * em];
    const yTicks = evenTicks(ys, bottom - top, 2 * em, em);
    const widthOf = (/** @type {[number, string][]} */ ticks) =>
      0.52 * em * Math.max(3, ...ticks.map(([, label]) => label.length));
    const [left, right] = [widthOf(yTicks) + 0.5 * em, width - 0.6 * em];
    const apart = widthOf(evenTicks(xs, right - left, 3 * em, em)) + em;
    const xTicks = logarithmic ? logarithmicTicks(xs) : evenTicks(xs, right - left, apart, em);
    const warp = logarithmic ? Math.log : Number;
    const x = (/** @type {number} */ value) =>
      left + ((right - left) * (warp(value) - warp(xs[0]))) / (warp(xs[1]) - warp(xs[0]));
    const y = (/** @type {number} */ value) =>
      bottom - ((bottom - top) * (value - ys[0])) / (ys[1] - ys[0]);
    this.#scales = { x, y, left, right, top, bottom, em };

    const grid = [
      ...xTicks.map(([value]) => `M${x(value)} ${top}V${bottom}`),
      ...yTicks.map(([value]) => `M${left} ${y(value)}H${right}`),
    ];
    this.#drawing.replaceChildren(
      shape("path", { class: "chart-grid", d: grid.join("") }),
      ...xTicks.map(([value, label]) => {
        const at = Math.min(x(value), width - 0.26 * em * label.length);
        return shape("text", { x: at, y: bottom + 1.1 * em, "text-anchor": "middle" }, label);
      }),
      ...yTicks.map(([value, label]) =>
        shape("text", { x: left - 0.4 * em, y: y(value) + 0.3 * em, "text-anchor": "end" }, label),
      ),
      ...series.map((each) => this.#pathOf(each)),
      this.#marker,
    );
    if (this.#marked !== null) this.mark(this.#marked);
  }

  /** Return the SVG path of a series. A dot is drawn as a line of no length, with round ends. */
  #pathOf(/** @type {Series} */ series) {
    const { x, y } = this.#scales;
    const moves = pointsOf(series).map((point, i, all) => {
      if (!point) return "";
      const place = `${x(point[0]).toFixed(1)} ${y(point[1]).toFixed(1)}`;
      return series.style === "dots" ? `M${place}h0` : `${all[i - 1] ? "L" : "M"}${place}`;
    });
    return shape("path", {
      class: `chart-${series.style}`,
      color: series.color,
      d: moves.join(""),
    });
  }

  /** Put the marker at a value of x, with a dot where it crosses the first series. */
  mark(/** @type {number} */ value) {
    this.#marked = value;
    const { x, y, left, right, top, bottom, em } = this.#scales;
    if (!em) return;
    const wanted = x(value);
    const at = Math.min(Math.max(wanted, left), right);
    const text =
      wanted < left - 0.5 ? `← ${value}` : wanted > right + 0.5 ? `${value} →` : `${value}`;
    const points = pointsOf(this.#chart.series[0]).map((each) => each && [x(each[0]), y(each[1])]);
    const next = points.findIndex((each) => each && each[0] >= wanted - 0.01);
    const [to, from] = [points[next], points[next - 1]];
    let height = to && to[0] <= wanted + 0.01 ? to[1] : null;
    if (to && from) height = from[1] + ((to[1] - from[1]) * (at - from[0])) / (to[0] - from[0]);

    // The label goes on the side that has room, at the top or bottom, whichever is clear of the
    // dot.
    const side = at > 0.8 * right ? -1 : 1;
    const label = {
      x: at + 0.35 * em * side,
      y: height !== null && height < top + 2.5 * em ? bottom - 0.4 * em : top + em,
      "text-anchor": side > 0 ? "start" : "end",
    };
    this.#marker.replaceChildren(
      shape("path", { d: `M${at} ${top}V${bottom}` }),
      shape("text", label, text),
      ...(height === null ? [] : [shape("circle", { cx: at, cy: height, r: 0.5 * em })]),
    );
  }
}
