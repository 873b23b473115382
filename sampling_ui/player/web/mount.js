// The player's component. Streamlit calls it on mounting, and again when the theme changes.

/** @import {Picker} from "./types.js" */

import { find } from "./dom.js";
import { announce, subscribe } from "./mailbox.js";
import { decode } from "./payload.js";
import { Player } from "./player.js";

/**
 * @param {HTMLElement} root
 * @param {Picker} onPick
 */
function start(root, onPick) {
  const player = new Player(root, onPick);
  const signal = player.disposed;
  announce(root);
  subscribe(
    (bytes) => (bytes?.length === 1 ? player.hide() : player.load(bytes && decode(bytes))),
    signal,
  );

  let onSlider = false;
  /** @type {(event: PointerEvent) => void} */
  const pressed = ({ target }) => {
    onSlider = target instanceof Element && target.closest("[data-testid=stSlider]") !== null;
  };
  window.addEventListener("pointerdown", pressed, { capture: true, signal });
  window.addEventListener("pointerup", () => onSlider && player.expectRun(), {
    capture: true,
    signal,
  });
  return player;
}

/**
 * @param {{parentElement: ParentNode, setTriggerValue: (name: string, value: object) => void}} _
 */
export default function mount({ parentElement, setTriggerValue }) {
  // Kept on the element, which outlives this call, so that the playhead survives a rerun.
  /** @type {HTMLElement & {player?: Player}} */
  const root = find(parentElement, "[data-testid=player]");
  if (root.player) root.player.restyle();
  else root.player = start(root, (settings) => setTriggerValue("pick", settings));
  return () => {
    root.player?.dispose();
    delete root.player;
  };
}
