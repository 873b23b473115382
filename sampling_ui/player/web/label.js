// Text on a plot. Rimmed text is slow to draw, so a point's label is drawn once and then stamped.

/** @import {Drawing, Note, Surface, Theme} from "./types.js" */

/** @type {WeakMap<Theme["colors"], Map<string, HTMLCanvasElement>>} A new theme starts afresh. */
const stampsByTheme = new WeakMap();
const RIM = 0.25; // in em

/**
 * @param {string} text
 * @param {Theme} theme
 * @param {string} color
 * @param {number} scale The screen's pixels to one of the page's.
 */
function makeStamp(text, { em, font, colors }, color, scale) {
  const canvas = document.createElement("canvas");
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const isSymbol = text.length <= 2;
  const type = `${isSymbol && /^\w/.test(text) ? "italic" : ""} 600 ${isSymbol ? 1.2 * em : em}px ${font}`;
  context.font = type;
  canvas.width = Math.ceil((context.measureText(text).width + 2 * RIM * em) * scale);
  canvas.height = Math.ceil(2 * em * scale);
  context.scale(scale, scale);
  Object.assign(context, { font: type, textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { fillStyle: color, strokeStyle: colors.paper, lineWidth: RIM * em });
  context.strokeText(text, RIM * em, em);
  context.fillText(text, RIM * em, em);
  return canvas;
}

/**
 * Return text in the current fill colour, with a rim that lets it be read over curves. It is drawn
 * by its left end and its middle.
 * @param {Surface} surface
 * @param {string} text
 */
export function labelOf({ context, theme }, text) {
  const [color, scale] = [String(context.fillStyle), devicePixelRatio];
  const stamps = stampsByTheme.get(theme.colors) ?? new Map();
  stampsByTheme.set(theme.colors, stamps);
  const key = [text, color, theme.em, scale].join();
  if (!stamps.has(key)) stamps.set(key, makeStamp(text, theme, color, scale));
  const stamp = stamps.get(key);
  const [width, height, rim] = [stamp.width / scale, stamp.height / scale, RIM * theme.em];
  const sharp = (/** @type {number} */ place) => Math.round(place * scale) / scale;
  return {
    width: width - 2 * rim,
    /** @type {(x: number, y: number) => void} */
    draw: (x, y) => context.drawImage(stamp, sharp(x - rim), sharp(y - height / 2), width, height),
  };
}

/** @type {(mark: Note) => Drawing} */
export const note = (mark) => ({
  draw({ context, box, theme: { em, font, colors } }) {
    // It leaves room for the name of the y axis, in the other corner.
    const room = box.right - box.left - 2.5 * em;
    const longest = Math.max(...mark.lines.map((line) => line.length));
    const size = Math.min(0.85 * em, Math.max(0.65 * em, room / (0.45 * longest)));
    Object.assign(context, { font: `${size}px ${font}`, textAlign: "right", textBaseline: "top" });
    Object.assign(context, { strokeStyle: colors.paper, lineWidth: RIM * em });
    for (const [index, line] of mark.lines.entries()) {
      const [x, y] = [box.right - 0.3 * em, box.top + 0.25 * em + 1.2 * size * index];
      context.strokeText(line, x, y, room);
      context.fillText(line, x, y, room);
    }
  },
});
