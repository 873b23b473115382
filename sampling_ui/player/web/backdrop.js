// The part of a panel that never moves: its axes, and the marks that lie under all the others.

/** @import {Columns, Mark, Surface} from "./types.js" */

import { Layer } from "./layer.js";

/** Return the columns that a mark is drawn from, or null if it changes as the run plays. */
function columnsIfStill(/** @type {Mark} */ mark) {
  if (mark.phase !== null || mark.until !== null || mark.when || mark.basis) return null;
  if (mark.kind === "band" || mark.kind === "note") return [];
  if (mark.kind !== "field" && mark.kind !== "curve") return null;
  const values =
    mark.kind === "field" ? [mark.power] : [mark.power, mark.shift, mark.stretch, mark.gain];
  const isStill = values.every((each) => typeof each === "number");
  return isStill && !("frames" in mark && mark.frames) ? [mark.x, mark.y] : null;
}

/** @type {(a: ArrayLike<number>, b: ArrayLike<number> | undefined) => boolean} */
function sameNumbers(a, b) {
  if (a.length !== b?.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** A backdrop is kept from frame to frame, and from run to run while the target stays the same. */
export class Backdrop {
  /** How many of the panel's first marks it holds. */
  depth = 0;
  #layer = new Layer();
  #marks = "";
  /** @type {ArrayLike<number>[]} */
  #columns = [];
  #edition = 0;
  #lastView = "";

  /**
   * @param {Mark[]} marks
   * @param {Columns} columns
   */
  load(marks, columns) {
    const sources = marks.map(columnsIfStill);
    this.depth = sources.includes(null) ? sources.indexOf(null) : marks.length;
    const text = JSON.stringify(marks.slice(0, this.depth));
    const used = sources
      .slice(0, this.depth)
      .flatMap((names) => names?.map((n) => columns[n]) ?? []);
    const isSame =
      text === this.#marks && used.every((each, i) => sameNumbers(each, this.#columns[i]));
    [this.#marks, this.#columns] = [text, used];
    if (!isSame) this.refresh();
  }

  refresh() {
    this.#edition += 1;
  }

  /**
   * Cover the whole canvas with the backdrop. A view that changes on every frame is not worth
   * caching, so it is cached only when it is asked for twice in a row.
   * @param {Surface} surface
   * @param {string} view Differs whenever the axes do.
   * @param {(surface: Surface) => void} paint
   */
  draw(surface, view, paint) {
    const [{ context }, key] = [surface, `${this.#edition} ${view}`];
    const isSteady = key === this.#lastView;
    this.#lastView = key;
    if (!isSteady) {
      const scale = context.getTransform();
      context.clearRect(0, 0, context.canvas.width / scale.a, context.canvas.height / scale.d);
      return paint(surface);
    }
    const { own, blank } = this.#layer.open(surface, key);
    if (blank) paint({ ...surface, context: own });
    context.save();
    context.globalCompositeOperation = "copy";
    this.#layer.stamp(surface);
    context.restore();
  }
}
