import { setAttribute } from "./dom.js";

/**
 * Cut the step's text down to one line in picture-only mode, and while a section of the page covers
 * its place. Full screen hides that section, so there the whole text comes back.
 * @param {HTMLElement} root
 */
export function chooseWords(root) {
  const { pictureOnly, sectionBeside } = root.dataset;
  const isCovered = sectionBeside === "true" && !root.parentElement?.matches(":fullscreen");
  setAttribute(root, "data-brief", pictureOnly === "true" || isCovered);
}
