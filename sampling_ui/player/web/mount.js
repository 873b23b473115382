// The player's component. Streamlit calls it on mounting, and again when the theme changes.

/** @import {Picker} from "./types.js" */

import { find } from "./dom.js";
import { LiveRuns } from "./live.js";
import { LiveScreen } from "./live-screen.js";
import { announce } from "./mailbox.js";
import { Player } from "./player.js";

/**
 * @param {HTMLElement} root
 * @param {Picker} onPick
 */
function start(root, onPick) {
  const player = new Player(root, onPick);
  announce(root);
  new LiveRuns(new LiveScreen(player, root), player.disposed);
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
