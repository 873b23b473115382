// The component that lets Enter apply a formula. Streamlit's text areas wait for Ctrl+Enter.

document.addEventListener(
  "keydown",
  (event) => {
    const field = event.target;
    const isPlain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing);
    if (event.key !== "Enter" || !isPlain || !(field instanceof HTMLTextAreaElement)) return;
    if (!field.closest('[class*="st-key-formula_"]')) return;
    event.preventDefault();
    field.dispatchEvent(
      new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }),
    );
  },
  true,
);

/** Streamlit needs a function to call. The work was done when the module loaded. */
export default function applyOnEnter() {}
