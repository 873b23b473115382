// Tells the server which step is showing, while the share link is open and the player is at rest.

import { shownPlayer } from "./mailbox.js";

const SETTLING = 250; // milliseconds

/** @param {{data: number, setStateValue: (name: string, value: number) => void}} component */
export default function position({ data, setStateValue }) {
  const root = shownPlayer();
  if (!root) return;
  let timer = 0;
  const report = () => {
    if (Number(root.dataset.step) !== data) setStateValue("step", Number(root.dataset.step));
  };
  const observer = new MutationObserver(() => {
    clearTimeout(timer);
    if (root.dataset.playing !== "true") timer = setTimeout(report, SETTLING);
  });
  observer.observe(root, { attributeFilter: ["data-step", "data-playing"] });
  if (data < 0) report();
  root.stopReporting?.();
  root.stopReporting = () => {
    clearTimeout(timer);
    observer.disconnect();
  };
  return () => root.stopReporting?.();
}
