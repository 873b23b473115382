// The component in an open section. It lays the section over the player's pane, beside the
// picture, or else leaves it under the player. Either way, a click brings it into view.

import { find } from "./dom.js";
import { followPlayer } from "./mailbox.js";
import { chooseWords } from "./words.js";

let placing = new AbortController();

/**
 * @param {HTMLElement} section
 * @param {HTMLElement} root The player.
 * @param {AbortSignal} signal
 */
function layOverPane(section, root, signal) {
  const pane = find(root, ".pane");
  const place = () => {
    const origin = section.offsetParent?.getBoundingClientRect();
    const { left, top, width, height } = pane.getBoundingClientRect();
    if (!origin || !width) return;
    const lengths = { left: left - origin.left, top: top - origin.top, width, height };
    for (const [name, length] of Object.entries(lengths)) {
      section.style.setProperty(`--pane-${name}`, `${length}px`);
    }
  };
  const makeRoom = (/** @type {boolean} */ isWanted) => {
    root.dataset.sectionBeside = String(isWanted);
    chooseWords(root);
  };
  makeRoom(true);
  place();
  const observer = new ResizeObserver(place);
  for (const each of [pane, root]) observer.observe(each);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    makeRoom(false);
  });
}

/**
 * A section's parts arrive one by one, so follow its growth until the viewer takes over.
 * @param {HTMLElement} section
 * @param {AbortSignal} signal
 */
function bringIntoView(section, signal) {
  const observer = new ResizeObserver(() => {
    const fits = section.offsetHeight < 0.85 * innerHeight;
    section.scrollIntoView({ block: fits ? "nearest" : "start" });
  });
  const stop = () => observer.disconnect();
  observer.observe(section);
  signal.addEventListener("abort", stop);
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    window.addEventListener(type, stop, { capture: true, passive: true, signal });
  }
}

/** @param {{data: {beside: boolean, clicked: boolean}, parentElement: HTMLElement}} component */
export default function placeSection({ data, parentElement }) {
  placing.abort();
  const own = new AbortController();
  placing = own;
  const section = parentElement.closest(".st-key-section, .st-key-section_beside");
  if (!(section instanceof HTMLElement)) return undefined;
  if (data.beside) followPlayer((root) => layOverPane(section, root, own.signal), own.signal);
  if (data.clicked) bringIntoView(section, own.signal);
  return () => own.abort();
}
