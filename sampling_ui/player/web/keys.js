// Keys work wherever the focus is, unless the focused control has the better claim to them.

/** @import {Action} from "./transport.js" */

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
};
/** @type {Record<string, Action>} */
const SHIFTED_KEYS = { ArrowRight: "nextPhase", ArrowLeft: "previousPhase" };

const TEXT_FIELD =
  "textarea, [contenteditable], input:not([type=range], [type=checkbox], [type=radio])";
const OPEN_LIST = "[role=combobox][aria-expanded=true], [role=listbox], [role=menu], [role=dialog]";
const SLIDER_OR_GROUP = "[type=range], [role=slider], [role=radio], [role=tab], [role=toolbar] *";

/**
 * @param {Element} focused
 * @param {string} key
 * @param {boolean} byPointer Whether the focus got there by mouse or touch, rather than by Tab.
 */
function belongsToControl(focused, key, byPointer) {
  if (focused.closest(OPEN_LIST)) return true;
  // A clicker must work even if the cursor was left in a field, where its keys type nothing.
  if (key.startsWith("Page")) return focused.matches("textarea");
  if (focused.matches("[role=combobox]")) return !byPointer;
  if (focused.matches(TEXT_FIELD)) return true;
  if (byPointer || /^\w$/.test(key)) return false;
  if (key === " ") return focused.matches("button, summary, [type=checkbox], [type=radio]");
  return focused.matches(SLIDER_OR_GROUP);
}

/**
 * @param {(action: Action) => void} act
 * @param {AbortSignal} signal
 */
export function listenForKeys(act, signal) {
  let byPointer = true;
  let tookSpace = false;
  // Captured, to be heard before a slider that still has the focus after being dragged.
  const options = { capture: true, signal };

  function take(/** @type {Event} */ event) {
    event.preventDefault();
    event.stopPropagation();
  }

  function onKeyDown(/** @type {KeyboardEvent} */ event) {
    if (event.key === "Tab") byPointer = false;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
    const action = (event.shiftKey && SHIFTED_KEYS[key]) || KEYS[key];
    const [focused] = event.composedPath();
    if (!action || (focused instanceof Element && belongsToControl(focused, key, byPointer)))
      return;
    take(event);
    tookSpace = key === " ";
    if (!event.repeat || key.startsWith("Arrow") || key.startsWith("Page")) act(action);
  }

  // A focused button would otherwise be clicked when Space comes up.
  function onKeyUp(/** @type {KeyboardEvent} */ event) {
    if (event.key === " " && tookSpace) take(event);
    tookSpace = false;
  }

  function onPointerDown() {
    byPointer = true;
  }

  window.addEventListener("keydown", onKeyDown, options);
  window.addEventListener("keyup", onKeyUp, options);
  window.addEventListener("pointerdown", onPointerDown, options);
}
