/** @import {Surface} from "./types.js" */

/** A spare canvas that keeps a picture which is slow to draw, to be copied on every frame. */
export class Layer {
  #canvas = document.createElement("canvas");
  #showing = "";

  /**
   * Return the layer's context, and whether it is blank. It is cleared when `key` or the view
   * changes.
   * @param {Surface} surface
   * @param {unknown} key
   */
  open({ context, box, theme }, key) {
    const { width, height } = context.canvas;
    const showing = [width, height, box.left, box.top, theme.colors.ink, key].join();
    const own = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
    const blank = showing !== this.#showing;
    if (blank) {
      this.#showing = showing;
      Object.assign(this.#canvas, { width, height });
      own.setTransform(context.getTransform());
      own.strokeStyle = own.fillStyle = context.fillStyle;
    }
    return { own, blank };
  }

  stamp(/** @type {Surface} */ { context }) {
    context.resetTransform();
    context.drawImage(this.#canvas, 0, 0);
  }
}
