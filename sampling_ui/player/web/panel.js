/** @import {Axis, Columns, Drawing, Mark, Moment, Panel, Surface, Theme} from "./types.js" */

import { drawAxes } from "./axes.js";
import { cloud, swarm } from "./crowds.js";
import { element, setText } from "./dom.js";
import { graph } from "./graph.js";
import { histogram } from "./histogram.js";
import { holds } from "./payload.js";
import { arrow, band, curve, point, rug, segment } from "./shapes.js";
import { ribbon, trace } from "./trace.js";

/** @type {Record<Mark["kind"], (mark: any, columns: Columns) => Drawing>} */
const DRAWINGS = {
  arrow,
  band,
  cloud,
  curve,
  graph,
  histogram,
  point,
  ribbon,
  rug,
  segment,
  swarm,
  trace,
};
const FEWEST_STEPS_SHOWN = 30;
const FAR_OFF = 1e5; // pixels; a canvas drops or mangles lines to coordinates much beyond this

/**
 * @param {Axis} axis
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scale({ low, high }, from, to) {
  const factor = (to - from) / (high - low);
  return (value) => Math.min(Math.max(from + (value - low) * factor, -FAR_OFF), FAR_OFF);
}

/**
 * @param {Mark} mark
 * @param {Moment} moment
 */
function isShowing(mark, moment) {
  if (mark.phase !== null && (moment.phase < mark.phase || moment.step === 0)) return false;
  if (mark.until !== null && moment.phase >= mark.until) return false;
  return mark.kind === "rug" || mark.kind === "cloud" || holds(mark.when, moment);
}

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
  /** @type {Drawing[]} */
  #drawings = [];
  #size = { width: 0, height: 0 };
  /** What the canvas shows, so that a frame in which nothing moves costs nothing. */
  #shown = "";

  /**
   * @param {Panel} panel
   * @param {Columns} columns
   */
  load(panel, columns) {
    const sameLegend = JSON.stringify(panel.legend) === JSON.stringify(this.#panel?.legend);
    this.#panel = panel;
    this.#shown = "";
    this.#drawings = panel.marks.map((mark) => DRAWINGS[mark.kind](mark, columns));
    this.root.style.setProperty("--share", String(panel.height));
    setText(this.#title, panel.title);
    this.#canvas.role = "img";
    this.#canvas.ariaLabel = panel.title || "The current step";
    if (sameLegend) return;
    this.#legend.replaceChildren(
      ...panel.legend.map(({ label, color, swatch }) =>
        element("span", "key", element("i", `swatch ${swatch} ${color}`), label),
      ),
    );
  }

  measure() {
    this.#shown = "";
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
    const moving = panel.marks.some(
      (mark, index) => this.#drawings[index].moves?.(moment) ?? mark.phase === moment.phase,
    );
    const { step, recorded, phase, progress } = moment;
    const showing = [
      step,
      recorded,
      inPhases && phase,
      moving && progress,
      devicePixelRatio,
    ].join();
    if (showing === this.#shown) return;
    this.#shown = showing;
    const context = this.#blankCanvas();
    if (!context) return;
    const [xAxis, yAxis] = this.#axesAt(panel, moment);
    const box = {
      left: 2.6 * theme.em,
      right: this.#size.width - 0.9 * theme.em,
      top: 0.3 * theme.em,
      bottom: this.#size.height - (xAxis.ticks ? 1.35 : 0) * theme.em,
    };
    const [x, y] = [scale(xAxis, box.left, box.right), scale(yAxis, box.bottom, box.top)];
    /** @type {Surface} */
    const surface = { context, box, theme, x, y };
    drawAxes(surface, xAxis, yAxis);

    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.right - box.left, box.bottom - box.top + 1);
    context.clip();
    context.lineCap = context.lineJoin = "round";
    panel.marks.forEach((mark, index) => {
      if (!isShowing(mark, moment)) return;
      context.save();
      context.strokeStyle = context.fillStyle = theme.colors[mark.color];
      this.#drawings[index].draw(
        surface,
        moment,
        mark.phase === moment.phase ? moment.progress : 1,
      );
      context.restore();
    });
    context.restore();
    setText(this.#caption, this.#drawings.map((each) => each.caption?.(moment) ?? "").join(""));
  }

  /**
   * @param {Panel} panel
   * @param {Moment} moment
   * @returns {[Axis, Axis]}
   */
  #axesAt(panel, moment) {
    const [x, y] = [{ ...panel.x }, { ...panel.y }];
    if (x.grows) x.high = Math.min(x.high, Math.max(FEWEST_STEPS_SHOWN, 1.08 * moment.step));
    for (const drawing of y.grows ? this.#drawings : []) {
      const [low, high] = drawing.extent?.(moment, panel.y) ?? [y.low, y.high];
      [y.low, y.high] = [Math.min(y.low, low), Math.max(y.high, high)];
    }
    return [x, y];
  }

  /** Clear the canvas, with one of its pixels to each of the screen's. */
  #blankCanvas() {
    const { width, height } = this.#size;
    if (!width || !height) return null;
    const [wide, high] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (this.#canvas.width !== wide || this.#canvas.height !== high) {
      Object.assign(this.#canvas, { width: wide, height: high });
    }
    const context = this.#canvas.getContext("2d");
    context?.setTransform(wide / width, 0, 0, high / height, 0, 0);
    context?.clearRect(0, 0, width, height);
    return context;
  }
}
