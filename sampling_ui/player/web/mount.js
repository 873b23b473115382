// The player's component. Streamlit calls it on mounting, and again when the theme changes.

import { find } from "./dom.js";
import { subscribe } from "./mailbox.js";
import { decode } from "./payload.js";
import { Player } from "./player.js";

/** @param {{parentElement: ParentNode}} component */
export default function mount({ parentElement }) {
  // Kept on the element, which outlives this call, so that the playhead survives a rerun.
  /** @type {HTMLElement & {player?: Player}} */
  const root = find(parentElement, "[data-testid=player]");
  if (root.player) root.player.restyle();
  else {
    const player = new Player(root);
    root.player = player;
    subscribe((bytes) => player.load(bytes && decode(bytes)), player.disposed);
  }
  return () => {
    root.player?.dispose();
    delete root.player;
  };
}
