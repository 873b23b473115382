// The player's keys. They work wherever the focus is, unless the focused control needs the key.

/** @import {Action} from "./transport.js" */

import { Pointing } from "./pointing.js";

/** @type {Record<string, Action>} */
const KEYS = {
  " ": "toggle",
  ArrowRight: "forward",
  ArrowLeft: "back",
  PageDown: "forward",
  PageUp: "back",
  Home: "start",
  End: "end",
  f: "fullscreen",
  g: "guess",
  p: "pictureOnly",
};
/** @type {Record<string, Action>} */
const SHIFTED_KEYS = { ArrowRight: "nextPhase", ArrowLeft: "previousPhase" };

const TEXT_FIELD =
  "textarea, [contenteditable], input:not([type=range], [type=checkbox], [type=radio])";
const OPEN_LIST = "[role=combobox][aria-expanded=true], [role=listbox], [role=menu], [role=dialog]";
const PRESSABLE = "button, summary, [type=checkbox], [type=radio]";
const SLIDER_OR_GROUP = "[type=range], [role=slider], [role=radio], [role=tab], [role=toolbar] *";

/**
 * @param {Element} focused
 * @param {string} key
 * @param {Pointing} pointing
 */
function belongsToControl(focused, key, pointing) {
  if (focused.closest(OPEN_LIST)) return true;
  // A clicker must work even if the cursor was left in a field, where its keys type nothing.
  if (key.startsWith("Page")) return focused.matches("textarea");
  // A menu that closes hands the focus back to its box or button, some time after the click.
  if (focused.matches("[role=combobox]")) return !pointing.inUse;
  if (focused.matches(TEXT_FIELD)) return true;
  if (/^\w$/.test(key)) return false;
  if (key === " ") return !pointing.inUse && focused.matches(PRESSABLE);
  // On the scrubber, the player's keys already do what a slider's would.
  if (focused.matches(".scrubber")) return false;
  return focused.matches(SLIDER_OR_GROUP) && !pointing.gaveFocusTo(focused);
}

/**
 * @param {(action: Action) => void} act
 * @param {AbortSignal} signal
 */
export function listenForKeys(act, signal) {
  const pointing = new Pointing(signal);
  let tookSpace = false;
  // Keys are caught in the capture phase, before they reach a slider that kept the focus after a
  // drag.
  const options = { capture: true, signal };

  function take(/** @type {Event} */ event) {
    event.preventDefault();
    event.stopPropagation();
  }

  function onKeyDown(/** @type {KeyboardEvent} */ event) {
    // Escape is passed on, since it may also have a menu to close or a field to leave.
    if (event.key === "Escape") act("wholePlayer");
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
    const action = (event.shiftKey && SHIFTED_KEYS[key]) || KEYS[key];
    const [focused] = event.composedPath();
    if (!action || (focused instanceof Element && belongsToControl(focused, key, pointing))) return;
    take(event);
    tookSpace = key === " ";
    if (!event.repeat || key.startsWith("Arrow") || key.startsWith("Page")) act(action);
  }

  // A focused button would otherwise be clicked when Space comes up.
  function onKeyUp(/** @type {KeyboardEvent} */ event) {
    if (event.key === " " && tookSpace) take(event);
    tookSpace = false;
  }

  window.addEventListener("keydown", onKeyDown, options);
  window.addEventListener("keyup", onKeyUp, options);
}
