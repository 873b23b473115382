import { setAttribute } from "./dom.js";

/**
 * Cut the step's words down to a line in picture-only mode, and while a section of the page stands
 * in their place. Full screen leaves that section behind, so there the words come back.
 * @param {HTMLElement} root
 */
export function chooseWords(root) {
  const { pictureOnly, sectionBeside } = root.dataset;
  const isCovered = sectionBeside === "true" && !root.parentElement?.matches(":fullscreen");
  setAttribute(root, "data-brief", pictureOnly === "true" || isCovered);
}
