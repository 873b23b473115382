// The buttons and sliders under the picture.

/** @import {Playhead} from "./playhead.js" */
/** @typedef {"toggle" | "forward" | "back" | "nextPhase" | "previousPhase" | "start" | "end"
 *   | "guess" | "picture" | "clip" | "fullscreen" | "pictureOnly" | "wholePlayer"} Action */

import { find, setAttribute, setText } from "./dom.js";
import { count } from "./format.js";
import { SLOWEST } from "./playhead.js";

function speedText(/** @type {number} */ speed) {
  if (speed < 0.95) return `${Number((1 / speed).toPrecision(2))} s a step`;
  const rounded = Number(speed.toPrecision(2));
  return `${count(rounded)} step${rounded === 1 ? "" : "s"}/s`;
}

/**
 * Wire up the controls, and return the function that brings them up to date.
 * @param {HTMLElement} root
 * @param {Playhead} playhead
 * @param {(action: Action) => void} act
 * @param {() => void} changed
 */
export function connectTransport(root, playhead, act, changed) {
  const [scrubber, speed] = [".scrubber", ".speed"].map(
    (selector) => /** @type {HTMLInputElement} */ (find(root, selector)),
  );
  const [toggle, guess, fullscreen] = ["toggle", "guess", "fullscreen"].map((action) =>
    find(root, `[data-action=${action}]`),
  );
  const speedLabel = find(root, ".speed-label");
  const speedRange = () => Math.log(playhead.fastest / SLOWEST);

  for (const button of find(root, ".transport").querySelectorAll("button")) {
    button.onclick = () => act(/** @type {Action} */ (button.dataset.action));
  }
  // Some hosts embed the app in a frame that may not go full screen.
  fullscreen.hidden = !document.fullscreenEnabled;
  scrubber.oninput = () => {
    playhead.seek(scrubber.valueAsNumber);
    changed();
  };
  speed.oninput = () => {
    const share = speed.valueAsNumber / 100;
    playhead.setSpeed(share === 1 ? playhead.fastest : SLOWEST * Math.exp(share * speedRange()));
    changed();
  };

  return () => {
    setAttribute(toggle, "aria-label", playhead.playing ? "Pause" : "Play");
    setAttribute(guess, "aria-pressed", playhead.guessing);
    guess.toggleAttribute("hidden", playhead.verdicts.length === 0);
    setAttribute(scrubber, "max", playhead.steps);
    scrubber.valueAsNumber = playhead.step;
    speed.valueAsNumber = (100 * Math.log(playhead.speed / SLOWEST)) / speedRange();
    for (const slider of [scrubber, speed]) {
      slider.style.setProperty("--filled", `${(100 * slider.valueAsNumber) / Number(slider.max)}%`);
    }
    setText(speedLabel, speedText(playhead.speed));
    setAttribute(speed, "aria-valuetext", speedText(playhead.speed));
  };
}
