// Whether a control got the focus from a mouse or a finger, rather than from Tab or a screen reader.

/** Return the element that has the focus, even inside a shadow root. */
function innermostFocus() {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

export class Pointing {
  /** Whether a pointer has been used since the last press of Tab. */
  inUse = false;
  #isDown = false;
  #focused = /** @type {Element | null} */ (null);

  constructor(/** @type {AbortSignal} */ signal) {
    const options = { capture: true, signal };
    const pressed = () => {
      this.inUse = this.#isDown = true;
    };
    const released = () => {
      this.#isDown = false;
      this.#remember(innermostFocus());
    };
    // A tap moves the focus after the finger is lifted, and a label after it has been clicked.
    const clicked = (/** @type {MouseEvent} */ event) => {
      const label = event.composedPath().find((each) => each instanceof HTMLLabelElement);
      if (event.detail > 0) this.#remember(label?.control ?? innermostFocus());
    };
    const typed = (/** @type {KeyboardEvent} */ { key }) => {
      if (key === "Tab") this.inUse = this.#isDown = false;
    };
    window.addEventListener("pointerdown", pressed, options);
    window.addEventListener("pointerup", released, options);
    window.addEventListener("pointercancel", released, options);
    window.addEventListener("click", clicked, options);
    window.addEventListener("keydown", typed, options);
  }

  gaveFocusTo(/** @type {Element} */ control) {
    return this.#isDown || control === this.#focused;
  }

  /** Watch the control itself for blur, since the window hears of no move within a shadow root. */
  #remember(/** @type {Element | null} */ control) {
    this.#focused?.removeEventListener("blur", this.#forget);
    this.#focused = control;
    control?.addEventListener("blur", this.#forget);
  }

  /** A control also gets a blur event when its window is left, but it keeps the focus then. */
  #forget = () => {
    if (innermostFocus() !== this.#focused) this.#remember(null);
  };
}
