// The picture and its words, painted onto one canvas as the browser has laid them out.

import { find } from "./dom.js";
import { drawSymbol } from "./symbols.js";

/** @import {Shape, Theme} from "./types.js" */

const SYMBOLS = /** @type {Shape[]} */ (["dot", "ring", "cross", "triangle"]);

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Text} text
 * @param {CSSStyleDeclaration} style
 */
function paintText(context, text, style) {
  context.font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.fillStyle = style.color;
  const range = new Range();
  // Word by word, since a line may have been wrapped.
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { left, top, width } = range.getBoundingClientRect();
    context.fillText(word, left, top + context.measureText(word).fontBoundingBoxAscent, width);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Element} part
 * @param {Theme} theme
 */
function paint(context, part, theme) {
  const style = getComputedStyle(part);
  if (style.display === "none") return;
  const { x, y, width, height } = part.getBoundingClientRect();
  const symbol = SYMBOLS.find((name) => part.matches(`.swatch.${name}`));
  context.save();
  context.globalAlpha *= Number(style.opacity);
  context.strokeStyle = context.fillStyle = style.color;
  context.beginPath();
  if (part instanceof HTMLCanvasElement) context.drawImage(part, x, y, width, height);
  else if (symbol) drawSymbol({ context, theme }, symbol, x + width / 2, y + height / 2, width / 2);
  else if (part.matches(".dashes")) {
    for (const share of [0, 0.38, 0.76])
      context.fillRect(x + share * width, y, 0.24 * width, height);
  } else {
    if (part.matches(".drop")) context.fillRect(x + width / 2 - 1.5, y + height, 3, theme.em);
    const hatched = part.matches("[data-weighed=true]");
    context.fillStyle = hatched ? `${theme.colors.rejected}55` : style.backgroundColor;
    context.roundRect(x, y, width, height, Number.parseFloat(style.borderRadius));
    context.fill();
    if (style.overflowX === "hidden") context.clip();
  }
  for (const child of part.childNodes) {
    if (child instanceof Element) paint(context, child, theme);
    else if (child instanceof Text) paintText(context, child, style);
  }
  context.restore();
}

/**
 * Paint the player, less its transport, at `scale` pixels to each of the page's.
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLElement} root
 * @param {Theme} theme
 * @param {number} scale
 */
export function photograph(canvas, root, theme, scale) {
  const parts = [find(root, ".panels"), find(root, ".side")];
  const [first, last] = parts.map((part) => part.getBoundingClientRect());
  const right = Math.max(first.right, last.right);
  const margin = theme.em / 2;
  // Video encoders want even sides.
  const [width, height] = [right - first.left, last.bottom - first.top].map(
    (length) => 2 * Math.round(((length + 2 * margin) * scale) / 2),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.resetTransform();
  context.fillStyle = theme.colors.paper;
  context.fillRect(0, 0, width, height);
  context.scale(scale, scale);
  context.translate(margin - first.left, margin - first.top);
  for (const part of parts) paint(context, part, theme);
}
