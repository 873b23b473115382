// The entry point that Streamlit calls on mounting, on new data and on a change of theme.

import { find } from "./dom.js";
import { decode } from "./payload.js";
import { Player } from "./player.js";

/** @param {{data: unknown, parentElement: ParentNode}} component */
export default function render({ data, parentElement }) {
  // Kept on the element, which outlives this call, so that the playhead survives a rerun.
  /** @type {HTMLElement & {player?: Player}} */
  const root = find(parentElement, "[data-testid=player]");
  root.player ??= new Player(root);
  root.player.load(data instanceof Uint8Array ? decode(data) : null);
  return () => {
    root.player?.dispose();
    delete root.player;
  };
}
