// Picture-only mode, in which the stage takes the whole window.

/** @import {Panel} from "./types.js" */

import { find, setAttribute } from "./dom.js";
import { chooseWords } from "./words.js";

/** @type {(panel: Panel) => boolean} */
const showsDraws = ({ marks }) => marks.some(({ kind }) => ["histogram", "swarm"].includes(kind));

/**
 * Return the tallest row of panels, which is the stage. The draws that pile up next to it stay as a
 * strip, since a stage on a line shows only the latest few.
 * @param {Panel[]} panels
 * @returns {Panel[]}
 */
export function stageOf(panels) {
  /** @type {Panel[][]} */
  const rows = [];
  for (const panel of panels) {
    if (!panel.beside) rows.push([]);
    rows[rows.length - 1].push(panel);
  }
  const heights = rows.map(([first]) => first.height);
  const tallest = heights.indexOf(Math.max(...heights));
  const [stage] = rows[tallest];
  return rows.flatMap((row, index) => {
    const isStrip = Math.abs(index - tallest) === 1 && row.every(showsDraws);
    if (index !== tallest && !isStrip) return [];
    return row.map((panel) => ({
      ...panel,
      role: isStrip ? "strip" : "stage",
      margins: [],
      y: { ...panel.y, ticks: panel.y.ticks && !isStrip },
      narrowGutter: !stage.y.ticks,
    }));
  });
}

/**
 * @param {HTMLElement} root
 * @param {boolean} isOn
 */
export function markPictureOnly(root, isOn) {
  setAttribute(root, "data-picture-only", isOn);
  chooseWords(root);
  setAttribute(find(root, "[data-action=pictureOnly]"), "aria-pressed", isOn);
  root.parentElement?.classList.toggle("whole-window", isOn);
  // The page behind must not scroll, and may want to take its controls out of Tab's way.
  const page = document.documentElement;
  page.classList.toggle("behind-picture", isOn);
  page.style.overflow = isOn ? "hidden" : "";
}
