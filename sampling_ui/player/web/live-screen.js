// What the viewer sees of a drag: the sliders, the picture, and whatever has yet to catch up.

/** @import {Shown, Values} from "./live.js" */
/** @import {Player} from "./player.js" */
/** @import {SliderListener, SliderSetting} from "./slider.js" */

import { element, setAttribute, setText } from "./dom.js";
import { tellValues } from "./mailbox.js";
import { decode } from "./payload.js";
import { spellValue } from "./slider.js";
import { SliderPlaces } from "./slider-places.js";

const BEHIND_MS = 400; // how long the picture may differ from the sliders before it says so
const STAND_IN = "This picture is only an example. Yours will come once the settings are mended.";

/** @type {(a: Values, b: Values) => boolean} */
const sameValues = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class LiveScreen {
  #player;
  #root;
  #signal;
  #places = /** @type {SliderPlaces | null} */ (null);
  #badge = element("p", "live-badge");
  #warnings = element("div", "live-warnings");
  /** @type {SliderSetting[]} */
  #sliders = [];
  /** @type {Values} */
  #values = {};
  #isMoving = false;
  /** The run that the rest of the page, under the player, was drawn for. */
  #settled = /** @type {Shown | null} */ (null);
  #shown = /** @type {Shown | null} */ (null);
  #drawn = /** @type {Uint8Array | null} */ (null);
  #cue = { cue: 0, step: /** @type {number | null} */ (null) };
  #hasStandIn = false;
  #isBehind = false;
  /** The run that was on screen when the wait for a newer one began. */
  #waitingOn = /** @type {Shown | null} */ (null);
  #behindTimer = 0;
  #drawTimer = 0;

  /**
   * @param {Player} player
   * @param {HTMLElement} root
   */
  constructor(player, root) {
    this.#player = player;
    this.#root = root;
    this.#signal = player.disposed;
    this.#badge.role = "status";
    root.append(this.#badge);
    root.parentElement?.after(this.#warnings);
    this.#signal.addEventListener("abort", () => {
      clearTimeout(this.#behindTimer);
      clearTimeout(this.#drawTimer);
      this.#badge.remove();
      this.#warnings.remove();
      delete document.body.dataset.previewing;
      delete document.body.dataset.otherFormula;
    });
  }

  listen(/** @type {SliderListener} */ listener) {
    this.#places = new SliderPlaces(this.#root, listener, this.#signal);
  }

  /**
   * @param {SliderSetting[]} sliders
   * @param {Values} values
   * @param {boolean} isMoving Whether the picture is expected to follow these values.
   */
  showSliders(sliders, values, isMoving) {
    const haveMoved = !sameValues(values, this.#values);
    [this.#sliders, this.#values, this.#isMoving] = [sliders, values, isMoving];
    this.#places?.show(sliders, values);
    if (haveMoved) tellValues(values);
    this.#describe();
  }

  /**
   * Take note of the run that the whole page has been drawn for.
   * @param {Shown} run
   * @param {{cue: number, step: number | null, animated: boolean}} header
   * @param {Uint8Array | null} standIn
   */
  settle(run, { cue, step, animated }, standIn) {
    this.#settled = run;
    if (cue !== this.#cue.cue) this.#drawn = null;
    this.#cue = { cue, step };
    if (!animated) {
      clearTimeout(this.#drawTimer);
      this.#player.hide();
      this.#shown = this.#drawn = null;
      this.#hasStandIn = false;
    } else if (standIn?.length && this.#root.hidden) {
      const payload = decode(standIn);
      this.#player.load({ ...payload, cue, step: payload.scene.steps });
      this.#hasStandIn = true;
    }
  }

  /**
   * @param {Shown} run
   * @param {boolean} afterRequest Whether a request was just made. Streamlit sends it in a later
   *   task, so the drawing waits for that.
   */
  showRun(run, afterRequest) {
    if (run === this.#shown) return;
    this.#shown = run;
    clearTimeout(this.#drawTimer);
    if (afterRequest) this.#drawTimer = setTimeout(() => this.#draw(run));
    else this.#draw(run);
  }

  #draw(/** @type {Shown} */ run) {
    if (run.problem) {
      this.#player.load(null);
      this.#drawn = null;
    } else if (run.picture !== this.#drawn && run.picture.length) {
      if (this.#hasStandIn) this.#player.hide(); // so that the first real run starts afresh
      this.#hasStandIn = false;
      this.#player.load({ ...decode(run.picture), ...this.#cue });
      this.#drawn = run.picture;
    }
    this.#places?.warn(run.warnings);
    this.#describe();
  }

  #describe() {
    const [shown, settled] = [this.#shown, this.#settled];
    const isPreview = Boolean(shown && settled && !sameValues(shown.values, settled.values));
    setAttribute(document.body, "data-previewing", isPreview);
    const isOtherFormula = isPreview && shown?.formulas !== settled?.formulas;
    setAttribute(document.body, "data-other-formula", isOtherFormula);

    const warnings = (isPreview && shown?.warnings) || [];
    if (this.#warnings.textContent !== warnings.join("")) {
      this.#warnings.replaceChildren(...warnings.map((text) => element("p", "", text)));
    }
    this.#watchLag();
    this.#badge.dataset.kind = this.#isBehind ? "behind" : isPreview ? "preview" : "settled";
    const text = this.#isBehind ? this.#lagInWords() : shown?.problem;
    if (this.#hasStandIn && !isPreview) this.#badge.dataset.kind = "stand-in";
    setText(this.#badge, this.#badge.dataset.kind === "stand-in" ? STAND_IN : (text ?? ""));
  }

  /** The picture is behind if it has stayed the same for a while, though the sliders have moved. */
  #watchLag() {
    const lags = this.#isMoving && this.#shown && !sameValues(this.#shown.values, this.#values);
    if (!lags || (this.#waitingOn !== this.#shown && !this.#isBehind)) {
      clearTimeout(this.#behindTimer);
      this.#waitingOn = null;
    }
    if (!lags) this.#isBehind = false;
    else if (!this.#waitingOn) {
      this.#waitingOn = this.#shown;
      this.#behindTimer = setTimeout(() => {
        this.#isBehind = true;
        this.#describe();
      }, BEHIND_MS);
    }
  }

  #lagInWords() {
    const shown = this.#shown?.values ?? {};
    const old = this.#sliders
      .filter(({ name }) => name in shown && shown[name] !== this.#values[name])
      .map(({ name, label }) => `${label} = ${spellValue(shown[name])}`);
    return `The picture is behind. It still shows ${old.join(", ") || "the last run"}.`;
  }
}
