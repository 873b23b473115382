// A frame hears keys only while it has the focus. The player asks for it, or asks for a click.

import { find } from "./dom.js";

const MOSTLY = 0.5; // the share of the player that must be on screen for it to count as in view

/** Say whether someone is typing in the page around this one, if that page can be seen. */
function isTypingOutside() {
  const focused = window.frameElement?.ownerDocument.activeElement;
  return focused?.matches("input, textarea, select, [contenteditable]") ?? false;
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} signal
 */
export function seekFocus(root, signal) {
  if (window.parent === window) return;
  const hint = find(root, ".focus-hint");
  const updateHint = () => {
    hint.hidden = document.hasFocus();
  };
  // The focus is taken only on coming into view, so that a slide that is not showing yet does not
  // take the keys from the others.
  const observer = new IntersectionObserver(
    (entries) => {
      const isInView = (entries.at(-1)?.intersectionRatio ?? 0) >= MOSTLY;
      if (isInView && !document.hasFocus() && !isTypingOutside()) window.focus();
      updateHint();
    },
    { threshold: MOSTLY },
  );
  observer.observe(root);
  signal.addEventListener("abort", () => observer.disconnect());
  for (const type of ["focus", "blur"]) window.addEventListener(type, updateHint, { signal });
}
