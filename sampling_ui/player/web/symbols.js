/** @import {Shape, Surface} from "./types.js" */

/**
 * Add a triangle to the current path.
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function drawTriangle(context, x, y, radius) {
  context.moveTo(x, y - 1.3 * radius);
  context.lineTo(x + 1.15 * radius, y + 0.75 * radius);
  context.lineTo(x - 1.15 * radius, y + 0.75 * radius);
  context.closePath();
}

/**
 * Draw one symbol in the current stroke and fill colour. They differ in shape, not only colour.
 * @param {Pick<Surface, "context" | "theme">} surface
 * @param {Shape} shape
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function drawSymbol({ context, theme }, shape, x, y, radius) {
  context.save();
  context.beginPath();
  if (shape === "cross") {
    const arm = 0.8 * radius;
    context.moveTo(x - arm, y - arm);
    context.lineTo(x + arm, y + arm);
    context.moveTo(x - arm, y + arm);
    context.lineTo(x + arm, y - arm);
    context.lineWidth = 0.5 * radius;
    context.stroke();
  } else if (shape === "triangle") {
    drawTriangle(context, x, y, radius);
    context.fill();
  } else {
    context.arc(x, y, radius, 0, 2 * Math.PI);
    if (shape === "ring") context.fillStyle = theme.colors.paper;
    context.fill();
    context.lineWidth = 0.45 * radius;
    if (shape === "ring") context.stroke();
  }
  if (shape === "check") {
    context.beginPath();
    context.moveTo(x - 0.48 * radius, y + 0.02 * radius);
    context.lineTo(x - 0.12 * radius, y + 0.38 * radius);
    context.lineTo(x + 0.48 * radius, y - 0.34 * radius);
    context.strokeStyle = theme.colors.paper;
    context.lineWidth = 0.26 * radius;
    context.stroke();
  }
  context.restore();
}

/**
 * Draw an open arrowhead with its tip at (x, y), pointing along `angle`.
 * @param {Surface} surface
 * @param {number} x
 * @param {number} y
 * @param {number} angle
 * @param {number} length
 */
export function drawArrowhead({ context }, x, y, angle, length) {
  context.beginPath();
  context.moveTo(x - length * Math.cos(angle - 0.55), y - length * Math.sin(angle - 0.55));
  context.lineTo(x, y);
  context.lineTo(x - length * Math.cos(angle + 0.55), y - length * Math.sin(angle + 0.55));
  context.stroke();
}
