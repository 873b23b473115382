// Tells the server the app's own address and which step is showing, while the share link is open
// and the player is at rest. Streamlit's own idea of the address may be that of a page around it.

import { followPlayer } from "./mailbox.js";

/** @typedef {{address: string, step: number}} Place */

const SETTLING = 250; // milliseconds

let reporting = new AbortController();

/** @param {{data: Place | null, setStateValue: (name: string, value: Place) => void}} component */
export default function position({ data, setStateValue }) {
  reporting.abort();
  const own = new AbortController();
  reporting = own;
  let [timer, player] = [0, /** @type {HTMLElement | undefined} */ (undefined)];

  const report = () => {
    const address = location.origin + location.pathname;
    const step = player?.hidden === false ? Number(player.dataset.step ?? 0) : 0;
    if (address !== data?.address || step !== data.step) setStateValue("place", { address, step });
  };
  const reportAtRest = () => {
    clearTimeout(timer);
    if (player?.dataset.playing !== "true") timer = setTimeout(report, SETTLING);
  };
  const observer = new MutationObserver(reportAtRest);
  followPlayer((root) => {
    player = root;
    observer.observe(root, { attributeFilter: ["data-step", "data-playing"] });
    reportAtRest();
  }, own.signal);
  own.signal.onabort = () => {
    clearTimeout(timer);
    observer.disconnect();
  };
  if (!data) report();
  return () => own.abort();
}
