// An exported page as the output of a notebook's cell, where it is one frame among many.

import { find } from "./dom.js";

/** Fit the frame to this page, and take the notebook's theme, if the notebook lets us see it. */
function blendIn() {
  const frame = /** @type {HTMLElement | null} */ (window.frameElement);
  if (!frame) return;
  new ResizeObserver(() => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    // In these modes the player fills the frame, and adds nothing to the page's height.
    const isCovered = document.querySelector(":fullscreen, [data-picture-only=true]");
    if (height > 0 && !isCovered) frame.style.height = `${height}px`;
  }).observe(document.body);

  const takeTheme = () => {
    const [red, green, blue] = (getComputedStyle(frame).color.match(/[\d.]+/g) ?? []).map(Number);
    // Inside a frame, the preferred colour scheme is that of the frame's element.
    frame.style.colorScheme = red + green + blue > 3 * 128 ? "dark" : "light";
  };
  takeTheme();
  new MutationObserver(takeTheme).observe(frame.ownerDocument.body, { attributes: true });
}

/** Pause an animation while it is scrolled out of view, since a notebook may hold many. */
export function restOutOfView(/** @type {HTMLElement} */ root) {
  let isResting = false;
  new IntersectionObserver((entries) => {
    const [inView, isPlaying] = [entries.at(-1)?.isIntersecting, root.dataset.playing === "true"];
    if (inView ? isResting && !isPlaying : isPlaying) find(root, "[data-action=toggle]").click();
    isResting = !inView && (isResting || isPlaying);
  }).observe(root);
}

/** Call it before the player starts, which would otherwise take the focus on coming into view. */
export function settleInNotebook() {
  window.focus = () => {};
  blendIn();
}
