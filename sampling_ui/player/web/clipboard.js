// The component that makes copy buttons work. Streamlit's buttons use navigator.clipboard, which is
// missing over plain HTTP and refused in most frames, and they then fail silently.

import { clearNotice, showFailure } from "./notice.js";

/** Copy with the older command, which needs only a recent click. Say whether it worked. */
function copyByCommand(/** @type {string} */ text) {
  const focused = document.activeElement;
  const field = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
  field.style.cssText = "position: fixed; top: 0; opacity: 0";
  document.body.append(field);
  field.select();
  try {
    return document.execCommand("copy");
  } finally {
    field.remove();
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }
}

const nativeWrite = navigator.clipboard?.writeText.bind(navigator.clipboard);

async function writeText(/** @type {string} */ text) {
  clearNotice();
  try {
    if (nativeWrite) return await nativeWrite(text);
  } catch {
    // The command below may still be allowed.
  }
  if (copyByCommand(text)) return;
  showFailure("This browser could not copy the text. Select it, and press Ctrl+C or ⌘C.");
  throw new Error("The browser refused to copy.");
}

if (navigator.clipboard) navigator.clipboard.writeText = writeText;
else Object.defineProperty(navigator, "clipboard", { value: { writeText }, configurable: true });

/** Streamlit needs a function to call. The work was done when the module loaded. */
export default function mendClipboard() {}
