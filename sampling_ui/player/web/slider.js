// One slider: its name, a track with a stop for each value on offer, and a box for any other value.

import { element, setAttribute, setText } from "./dom.js";

/**
 * As in player/sliders.py.
 * @typedef {object} SliderSetting
 * @property {string} name
 * @property {string} label
 * @property {number} value
 * @property {number[]} stops
 * @property {string} help
 * @property {boolean} main
 * @property {number | null} lane
 * @property {number} low
 * @property {number} high
 * @property {boolean} whole
 */

/**
 * @typedef {object} SliderListener
 * @property {(name: string, value: number, isFinal: boolean) => void} moved A typed value is final.
 * @property {() => void} [released] The mouse is up, or the keys have been still for a moment.
 */

const KEYS_AT_REST_MS = 300;
const TYPED_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Write a value as it would be typed, with every digit that it has. */
export function spellValue(/** @type {number} */ value) {
  const size = Math.abs(value);
  const isLong = size >= 1e7 || (size > 0 && size < 1e-4);
  return (isLong ? value.toExponential() : String(value)).replace("e+", "e");
}

/**
 * Return the number that was typed, or a sentence that says what is wrong with it.
 * @param {string} text
 * @param {SliderSetting} setting
 */
function readTyped(text, { label, low, high, whole }) {
  const plain = text.trim().replaceAll("−", "-");
  if (plain.includes(",")) return "Write it without a comma, as in 0.5 or 2000.";
  const value = TYPED_NUMBER.test(plain) ? Number(plain) : Number.NaN;
  if (low <= value && value <= high && (!whole || Number.isInteger(value))) return value;
  const from = low > -Number.MAX_VALUE ? ` from ${spellValue(low)}` : "";
  const to = high < Number.MAX_VALUE ? ` up to ${spellValue(high)}` : "";
  return `${label} must be a ${whole ? "whole " : ""}number${from}${to}.`;
}

export class SliderView {
  #label = element("span", "slider-label");
  #help = element("button", "slider-help", "?");
  #tip = element("span", "slider-tip");
  #box = element("input", "slider-box");
  #track = element("input", "slider-track");
  #problem = element("span", "slider-problem");
  root = element("div", "live-slider");

  #listener;
  #setting = /** @type {SliderSetting | null} */ (null);
  /** @type {number[]} */
  #stops = [];
  #value = 0;
  #isHeld = false;
  #isTyping = false;
  #restTimer = 0;

  /** @param {SliderListener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.root.append(this.#label, this.#help, this.#tip, this.#track, this.#box, this.#problem);
    Object.assign(this.#track, { type: "range", min: "0", step: "1" });
    Object.assign(this.#box, { type: "text", autocomplete: "off", spellcheck: false });
    this.#box.enterKeyHint = "done";
    this.#help.type = "button";
    this.#problem.role = "alert";
    this.#label.ariaHidden = "true"; // the track has the same name

    this.#track.onpointerdown = ({ button }) => button === 0 && this.#grab();
    this.#track.oninput = () => this.#moveTo(this.#stops[this.#track.valueAsNumber]);
    this.#box.onfocus = () => this.#box.select();
    this.#box.oninput = () => {
      this.#isTyping = true;
    };
    this.#box.onblur = () => this.#applyTyped();
    this.#box.onkeydown = (event) => this.#onKeyInBox(event);
  }

  /**
   * Show a setting at `value`, which need not be one of its stops.
   * @param {SliderSetting} setting
   */
  show(setting, value = setting.value) {
    if (setting !== this.#setting) {
      this.#setting = setting;
      this.root.dataset.setting = setting.name;
      setText(this.#label, setting.label);
      setText(this.#tip, setting.help);
      this.#label.title = setting.help || setting.label;
      this.#help.hidden = !setting.help;
      setAttribute(this.#help, "aria-label", `Help for ${setting.label}`);
      setAttribute(this.#track, "aria-label", setting.label);
      setAttribute(this.#track, "aria-description", setting.help);
      setAttribute(this.#box, "aria-label", `${setting.label}, as a number`);
    }
    // The stops must not change during a drag.
    if (!this.#isHeld) {
      this.#stops = [...new Set([...setting.stops, value])].sort((a, b) => a - b);
    }
    if (value !== this.#value) this.#dropTyped();
    this.#value = value;
    this.#draw();
  }

  #draw() {
    const [place, last] = [this.#stops.indexOf(this.#value), this.#stops.length - 1];
    setAttribute(this.#track, "max", last);
    if (this.#track.valueAsNumber !== place) this.#track.valueAsNumber = place;
    setAttribute(this.#track, "aria-valuetext", spellValue(this.#value));
    this.#track.style.setProperty("--filled", `${(100 * place) / Math.max(last, 1)}%`);
    if (!this.#isTyping) this.#box.value = spellValue(this.#value);
  }

  #grab() {
    this.#isHeld = true;
    clearTimeout(this.#restTimer);
    const holding = new AbortController();
    const release = () => {
      holding.abort();
      this.#isHeld = false;
      this.#listener.released?.();
    };
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, release, { capture: true, signal: holding.signal });
    }
  }

  #moveTo(/** @type {number} */ value, isFinal = false) {
    if (!this.#setting) return;
    this.#dropTyped();
    this.#value = value;
    this.#draw();
    clearTimeout(this.#restTimer);
    // Keys and screen readers have no release, so a pause stands for one.
    if (!this.#isHeld && !isFinal) {
      this.#restTimer = setTimeout(() => this.#listener.released?.(), KEYS_AT_REST_MS);
    }
    this.#listener.moved(this.#setting.name, value, isFinal);
  }

  #onKeyInBox(/** @type {KeyboardEvent} */ event) {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === "Enter") this.#applyTyped();
    else if (event.key === "Escape") {
      this.#dropTyped();
      this.#draw();
    } else if (direction) {
      event.preventDefault();
      const next = this.#stops[this.#stops.indexOf(this.#value) + direction];
      if (next !== undefined) this.#moveTo(next);
    }
  }

  /** Apply the typed value. One that is refused stays in the box, beside the reason. */
  #applyTyped() {
    if (!this.#setting || !this.#isTyping) return;
    const typed = this.#box.value.trim() ? readTyped(this.#box.value, this.#setting) : this.#value;
    if (typeof typed === "string") {
      setText(this.#problem, typed);
      this.#box.ariaInvalid = "true";
    } else this.#moveTo(typed, true);
  }

  #dropTyped() {
    this.#isTyping = false;
    this.#box.ariaInvalid = null;
    setText(this.#problem, "");
  }
}
