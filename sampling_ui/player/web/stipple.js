// Dots of one colour, written straight into pixels. A canvas would take a tenth of a second to
// draw a long run's cloud dot by dot, and a drag asks for a new cloud many times a second.

/** @import {Surface} from "./types.js" */

const SHIFTS = 4; // a dot's centre is placed to a quarter of a pixel

/**
 * Return a square of opacities for each place that a dot's centre can have within its pixel.
 * @param {number} radius In pixels.
 * @param {number} opacity
 */
function dotPatterns(radius, opacity) {
  const reach = Math.ceil(radius);
  const side = 2 * reach + 1;
  const patterns = Array.from({ length: SHIFTS * SHIFTS }, (_, shift) => {
    const [x, y] = [shift % SHIFTS, Math.floor(shift / SHIFTS)].map(
      (part) => reach - 0.5 + (part + 0.5) / SHIFTS,
    );
    return Float32Array.from({ length: side * side }, (_, i) => {
      const distance = Math.hypot((i % side) - x, Math.floor(i / side) - y);
      return opacity * Math.min(Math.max(radius + 0.5 - distance, 0), 1);
    });
  });
  return { reach, side, patterns };
}

const noPixels = () => ({ left: Infinity, right: 0, top: Infinity, bottom: 0 });

export class Stipple {
  #canvas = document.createElement("canvas");
  #context = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  #image = new ImageData(1, 1);
  #look = "";
  #dot = dotPatterns(1, 1);
  #scale = 1;
  /** The pixels that hold dots, and those whose dots are not on the canvas yet. */
  #used = noPixels();
  #fresh = noPixels();

  /**
   * Clear all the dots, and set the look of those to come.
   * @param {Surface} surface
   * @param {{color: string, radius: number, opacity: number}} dot
   */
  begin({ context }, { color, radius, opacity }) {
    const { width, height } = context.canvas;
    if (width !== this.#image.width || height !== this.#image.height) {
      Object.assign(this.#canvas, { width, height });
      this.#image = new ImageData(width, height);
    }
    this.#context.clearRect(0, 0, width, height);
    this.#context.fillStyle = color; // which reads back as #rrggbb
    const hex = String(this.#context.fillStyle);
    const clear = Uint8Array.from([1, 3, 5], (i) => Number.parseInt(hex.slice(i, i + 2), 16));
    const [pixel] = new Uint32Array(Uint8Array.of(...clear, 0).buffer);
    new Uint32Array(this.#image.data.buffer).fill(pixel);
    [this.#used, this.#fresh] = [noPixels(), noPixels()];

    this.#scale = context.getTransform().a;
    const look = `${radius * this.#scale} ${opacity}`;
    if (look !== this.#look) this.#dot = dotPatterns(radius * this.#scale, opacity);
    this.#look = look;
  }

  /**
   * @param {number} x In CSS pixels.
   * @param {number} y
   */
  add(x, y) {
    const { data, width, height } = this.#image;
    const { reach, side, patterns } = this.#dot;
    const fineX = Math.floor(x * this.#scale * SHIFTS);
    const fineY = Math.floor(y * this.#scale * SHIFTS);
    const pattern = patterns[(fineX % SHIFTS) + SHIFTS * (fineY % SHIFTS)];
    const cornerX = Math.floor(fineX / SHIFTS) - reach;
    const cornerY = Math.floor(fineY / SHIFTS) - reach;
    const left = Math.max(cornerX, 0);
    const right = Math.min(cornerX + side, width);
    const top = Math.max(cornerY, 0);
    const bottom = Math.min(cornerY + side, height);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const alpha = 4 * (row * width + column) + 3;
        data[alpha] += (255 - data[alpha]) * pattern[(row - cornerY) * side + column - cornerX];
      }
    }
    const fresh = this.#fresh;
    if (left < fresh.left) fresh.left = left;
    if (right > fresh.right) fresh.right = right;
    if (top < fresh.top) fresh.top = top;
    if (bottom > fresh.bottom) fresh.bottom = bottom;
  }

  stamp(/** @type {Surface} */ { context }) {
    const [fresh, used] = [this.#fresh, this.#used];
    if (fresh.left < fresh.right) {
      const { left, right, top, bottom } = fresh;
      this.#context.putImageData(this.#image, 0, 0, left, top, right - left, bottom - top);
      [used.left, used.right] = [Math.min(used.left, left), Math.max(used.right, right)];
      [used.top, used.bottom] = [Math.min(used.top, top), Math.max(used.bottom, bottom)];
      this.#fresh = noPixels();
    }
    if (used.left >= used.right) return;
    const { left, top } = used;
    const [width, height] = [used.right - left, used.bottom - top];
    context.resetTransform();
    context.drawImage(this.#canvas, left, top, width, height, left, top, width, height);
  }
}
