/** @import {Item} from "./items.js" */
/** @import {Axis, Columns, Moment, Panel, Picker, Surface, Theme} from "./types.js" */

import { drawAxes } from "./axes.js";
import { Backdrop } from "./backdrop.js";
import { element, setAttribute, setText, withPowers } from "./dom.js";
import { drawItems, grown, itemsOf } from "./items.js";
import { filledAxes, mainSurface, marginDepth, marginSurface, plotBox } from "./layout.js";

const FEWEST_STEPS_SHOWN = 30;
const MARKS_ON_A_LARGE_STAGE = 1.3; // times their usual size

/** One set of axes on a canvas, under a header with its title and legend. */
export class PanelView {
  #canvas = element("canvas", "");
  #title = element("strong", "");
  #caption = element("span", "caption");
  #legend = element("span", "legend");
  frame = element("div", "frame", this.#canvas);
  root = element(
    "figure",
    "panel",
    element("figcaption", "", this.#title, this.#caption, this.#legend),
    this.frame,
  );

  #panel = /** @type {Panel | null} */ (null);
  /** @type {Item[][]} The plot's own marks, then those of each margin. */
  #items = [];
  #surface = /** @type {Surface | null} */ (null);
  /** @type {Axis[]} As they were last drawn. */
  #axes = [];
  /** @type {number[]} */
  #breadth = [];
  #backdrop = new Backdrop();
  #size = { width: 0, height: 0 };
  /** What the canvas shows, so that a frame in which nothing moves costs nothing. */
  #shown = "";

  /** @param {Picker | null} onPick Hears the settings that a click on the plot stands for. */
  constructor(onPick) {
    if (!onPick) return;
    this.#canvas.onclick = ({ offsetX, offsetY }) => {
      if (!this.#panel?.picks.length || !this.#surface) return;
      const { left, right, top, bottom } = this.#surface.box;
      const shares = [(offsetX - left) / (right - left), (bottom - offsetY) / (bottom - top)];
      if (shares.some((share) => share < 0 || share > 1)) return;
      const axes = this.#axes;
      const picked = this.#panel.picks.map((name, i) => {
        const span = axes[i].high - axes[i].low;
        const decimals = Math.min(Math.max(0, 2 - Math.floor(Math.log10(span))), 20);
        return [name, (axes[i].low + shares[i] * span).toFixed(decimals)];
      });
      onPick(Object.fromEntries(picked));
    };
  }

  /**
   * @param {Panel} panel
   * @param {Columns} columns
   */
  load(panel, columns) {
    const sameLegend = JSON.stringify(panel.legend) === JSON.stringify(this.#panel?.legend);
    this.#panel = panel;
    this.#shown = "";
    this.#items = [panel, ...panel.margins].map(({ marks }, part) =>
      itemsOf(marks, columns, this.#items[part] ?? []),
    );
    this.#backdrop.load(panel.marks, columns);
    const fills = panel.ratio && panel.role;
    this.#breadth = fills ? this.#items[0].flatMap(({ drawing }) => drawing.breadth?.() ?? []) : [];
    this.#canvas.classList.toggle("pickable", Boolean(panel.picks.length && this.#canvas.onclick));
    setText(this.#title, panel.title);
    setAttribute(this.#canvas, "role", "img");
    const notes = panel.marks.flatMap((mark) => (mark.kind === "note" ? mark.lines : []));
    const label = [panel.title || "The current step", ...notes].join("; ");
    setAttribute(this.#canvas, "aria-label", label);
    if (sameLegend) return;
    this.#legend.replaceChildren(
      ...panel.legend.map(({ label, color, swatch }) =>
        element("span", "key", element("i", `swatch ${swatch} ${color}`), ...withPowers(label)),
      ),
    );
  }

  /** Whether its x axis is the run's steps so far, as a trace's is. */
  get followsPlayhead() {
    return this.#panel?.x.grows ?? false;
  }

  measure() {
    this.#shown = "";
    this.#backdrop.refresh();
    this.#size = { width: this.frame.clientWidth, height: this.frame.clientHeight };
  }

  /**
   * @param {Moment} moment
   * @param {Theme} theme
   */
  draw(moment, theme) {
    const panel = this.#panel;
    if (!panel) return;
    const inPhases = panel.marks.some((mark) => mark.phase !== null);
    const moving = this.#items
      .flat()
      .some(({ mark, drawing }) => drawing.moves?.(moment) ?? mark.phase === moment.phase);
    const { step, recorded, phase, progress } = moment;
    const showing = [
      step,
      recorded,
      moment.close,
      inPhases && phase,
      moving && progress,
      devicePixelRatio,
    ].join();
    if (showing === this.#shown) return;
    this.#shown = showing;
    const context = this.#sizedContext();
    if (!context) return;
    const [own, ...inMargins] = this.#items;
    const surface = this.#layOut(panel, { context, theme }, moment);
    const [xAxis, yAxis] = this.#axes;
    this.#surface = surface;
    const em = theme.em * (panel.role === "stage" ? MARKS_ON_A_LARGE_STAGE : 1);
    const [still, others] = [own.slice(0, this.#backdrop.depth), own.slice(this.#backdrop.depth)];
    this.#backdrop.draw(surface, JSON.stringify([this.#axes, surface.box]), (ground) => {
      drawAxes(ground, xAxis, yAxis);
      drawItems(still, { ...ground, theme: { ...theme, em } }, moment);
    });
    drawItems(others, { ...surface, theme: { ...theme, em } }, moment);
    inMargins.forEach((items, side) => {
      context.save();
      const heights = grown(panel.margins[side].heights, items, moment);
      const depth = marginDepth(this.#size.height, theme.em);
      drawItems(items, marginSurface(surface, side, heights, depth), moment);
      context.restore();
    });
  }

  /**
   * Choose the axes for this moment, and return the surface that they span.
   * @param {Panel} panel
   * @param {Pick<Surface, "context" | "theme">} tools
   * @param {Moment} moment
   * @returns {Surface}
   */
  #layOut(panel, tools, moment) {
    const box = plotBox(panel, this.#size, tools.theme.em);
    if (panel.ratio && panel.role) {
      this.#axes = filledAxes(panel, box, this.#breadth);
      const surface = mainSurface(tools, box, this.#axes[0], this.#axes[1]);
      const [left, bottom] = surface.at(panel.x.low, panel.y.low);
      const [right, top] = surface.at(panel.x.high, panel.y.high);
      return { ...surface, framed: { left, right, top, bottom } };
    }
    const soFar = Math.min(panel.x.high, Math.max(FEWEST_STEPS_SHOWN, 1.08 * moment.step));
    const xAxis = panel.x.grows ? { ...panel.x, high: soFar } : panel.x;
    this.#axes = [xAxis, grown(panel.y, this.#items[0], moment)];
    return mainSurface(tools, box, xAxis, this.#axes[1]);
  }

  /** Bring the caption up to the moment that has just been drawn. */
  describe(/** @type {Moment} */ moment) {
    const remarks = this.#items[0].map(({ drawing }) => drawing.caption?.(moment) ?? "");
    setText(this.#caption, remarks.join(""));
  }

  /** Return the context of a canvas that has one of its pixels to each of the screen's. */
  #sizedContext() {
    const { width, height } = this.#size;
    if (!width || !height) return null;
    const [wide, high] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (this.#canvas.width !== wide || this.#canvas.height !== high) {
      Object.assign(this.#canvas, { width: wide, height: high });
    }
    const context = this.#canvas.getContext("2d");
    context?.setTransform(wide / width, 0, 0, high / height, 0, 0);
    return context;
  }
}
