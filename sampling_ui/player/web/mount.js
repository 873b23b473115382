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
  /** @type {ParentNode & {mounted?: {root: HTMLElement, player: Player}}} */
  const holder = parentElement;
  const unmount = () => {
    holder.mounted?.player.dispose();
    delete holder.mounted;
  };
  const root = find(holder, "[data-testid=player]");
  // After an update of the app, the markup or this very class may have been replaced.
  if (holder.mounted?.root === root && holder.mounted.player instanceof Player) {
    holder.mounted.player.restyle();
  } else {
    unmount();
    holder.mounted = { root, player: start(root, (settings) => setTriggerValue("pick", settings)) };
  }
  return unmount;
}
