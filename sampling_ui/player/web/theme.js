/** @import {Theme} from "./types.js" */

const ROLES = "ink muted grid paper target proposal accepted rejected draws".split(" ");

/**
 * Pick the palette that suits the page's background, and read it back for the canvases.
 * @param {HTMLElement} root
 * @returns {Theme}
 */
export function readTheme(root) {
  const style = getComputedStyle(root);
  const [red, green, blue] = (style.backgroundColor.match(/[\d.]+/g) ?? []).map(Number);
  root.dataset.theme = 0.3 * red + 0.6 * green + 0.1 * blue < 128 ? "dark" : "light";
  return {
    em: Number.parseFloat(style.fontSize),
    font: style.fontFamily,
    colors: Object.fromEntries(ROLES.map((role) => [role, style.getPropertyValue(`--${role}`)])),
  };
}
