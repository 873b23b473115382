// Makes the picture follow the sliders. The server's side is shell/live.py, which explains the two
// kinds of request: previews and commits.

/** @import {Delivery} from "./mailbox.js" */
/** @import {SliderSetting} from "./slider.js" */
/** @import {LiveScreen} from "./live-screen.js" */

import { leavingUntil, noticeArrival } from "./leaving.js";
import { subscribe } from "./mailbox.js";
import { SeenRuns } from "./seen.js";

/** @typedef {Record<string, number>} Values */
/** @typedef {{basis: string, sliders: SliderSetting[], cue: number}} Offer */

/**
 * @typedef {object} Shown A run as the server sent it.
 * @property {Uint8Array} picture Empty if there is a problem.
 * @property {string[]} warnings
 * @property {string} problem
 * @property {string} formulas A checksum of the formulas that belong in the sidebar.
 * @property {Values} values
 */

/** @typedef {{id: string, key: string, basis: string, values: Values, sent: number}} Request */

// A second request makes the server drop a slow run. So it is sent only once the slider has come to
// rest on another value, or a drag over slow runs would never get a picture.
const SLOW_RUN_MS = 1000;
const HAND_AT_REST_MS = 300;
const LOST_MS = 30_000; // far longer than the server lets a run take

/** @type {(offer: Offer) => Values} */
const valuesOf = ({ sliders }) =>
  Object.fromEntries(sliders.map(({ name, value }) => [name, value]));

/** @type {(basis: string, values: Values) => string} */
const keyOf = (basis, values) => JSON.stringify([basis, values]);

export class LiveRuns {
  #screen;
  #seen = new SeenRuns();
  /** @type {Offer} */
  #offer = { basis: "", sliders: [], cue: 0 };
  /** @type {Values} The sliders that the hand has moved, until the server has their values. */
  #held = {};
  /** @type {Record<string, Delivery["reply"] | undefined>} */
  #reply = {};
  #inFlight = /** @type {Request | null} */ (null);
  #lastCommit = /** @type {Request | null} */ (null);
  /** Whether the page under the player and the URL have yet to be told of a move. */
  #owesCommit = false;
  #isReleased = true;
  #isAnimated = true;
  #declined = "";
  #lastMove = 0;
  #timer = 0;

  /**
   * @param {LiveScreen} screen
   * @param {AbortSignal} signal
   */
  constructor(screen, signal) {
    this.#screen = screen;
    screen.listen(this);
    noticeArrival(true);
    subscribe("preview", (delivery) => this.#takePreview(delivery), signal);
    subscribe("feed", (delivery) => this.#takeFeed(delivery), signal);
    window.addEventListener("pointerdown", (event) => this.#commitBefore(event), {
      capture: true,
      signal,
    });
    signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /** @type {import("./slider.js").SliderListener["moved"]} */
  moved(name, value, isFinal) {
    this.#held[name] = value;
    this.#owesCommit = true;
    this.#isReleased = isFinal;
    this.#lastMove = performance.now();
    this.#advance();
  }

  released() {
    this.#isReleased = true;
    this.#advance();
  }

  /** Send a slider's last move to the server before a click on any other control gets there. */
  #commitBefore(/** @type {PointerEvent} */ event) {
    const [target] = event.composedPath();
    const isOurs = target instanceof Element && target.closest(".live-slider, .transport");
    if (this.#owesCommit && !isOurs && this.#reply.feed) this.#commit(this.#newRequest(), true);
  }

  /** @returns {Request} */
  #newRequest() {
    const [id, sent] = [Math.random().toString(36).slice(2), performance.now()];
    return { id, sent, key: this.#key, basis: this.#offer.basis, values: this.#values };
  }

  /** Where the sliders stand. */
  get #values() {
    const values = valuesOf(this.#offer);
    for (const name in values) values[name] = this.#held[name] ?? values[name];
    return values;
  }

  get #key() {
    return keyOf(this.#offer.basis, this.#values);
  }

  /**
   * Ask for what is missing, and show the best picture there is.
   * @param {Shown} [arrived] A run that has just come, and is more recent than the one on screen.
   */
  #advance(arrived) {
    const hasAsked = this.#ask();
    const isMoving = this.#owesCommit || Object.keys(this.#held).length > 0;
    const run = (this.#isAnimated && (isMoving || arrived) && this.#seen.get(this.#key)) || arrived;
    this.#screen.showSliders(this.#offer.sliders, this.#values, isMoving && this.#isAnimated);
    if (run) this.#screen.showRun(run, hasAsked);
  }

  /** Return the time from which the run with this key may be asked for, if no answer comes first. */
  #busyUntil(/** @type {string} */ key) {
    if (!this.#inFlight) return 0;
    if (this.#inFlight.key === key) return this.#inFlight.sent + LOST_MS;
    return Math.max(this.#inFlight.sent + SLOW_RUN_MS, this.#lastMove + HAND_AT_REST_MS);
  }

  #ask() {
    clearTimeout(this.#timer);
    if (!this.#owesCommit) return false;
    const request = this.#newRequest();
    const { id, key, basis, values } = request;
    const wait = Math.max(leavingUntil(), this.#busyUntil(key)) - request.sent;
    if (wait > 0) {
      this.#timer = setTimeout(() => this.#advance(), wait);
      return false;
    }
    if (this.#isReleased && this.#reply.feed) return this.#commit(request, true);
    if (!this.#isAnimated) return key !== this.#lastCommit?.key && this.#commit(request, false);
    if (this.#seen.get(key) || key === this.#declined || !this.#reply.preview) return false;
    this.#inFlight = request;
    this.#reply.preview({ id, basis, values });
    return true;
  }

  /**
   * @param {Request} request
   * @param {boolean} isFinal
   */
  #commit(request, isFinal) {
    const { id, key, basis, values } = request;
    const known = this.#seen.get(key)?.picture.length ? [basis, values] : null;
    this.#inFlight = this.#lastCommit = request;
    this.#owesCommit = !isFinal;
    this.#reply.feed?.({ id, values: { ...this.#held }, isFinal, known, cue: this.#offer.cue });
    return true;
  }

  #takePreview(/** @type {Delivery} */ { header, picture, reply }) {
    noticeArrival();
    this.#reply.preview = reply;
    if (header.offer) this.#offer = header.offer;
    const request = this.#inFlight;
    if (!request || request.id !== header.answers) return this.#advance();
    this.#inFlight = null;
    if (!header.shown || !(picture.length || header.shown.problem)) {
      this.#declined = request.key;
      return this.#advance();
    }
    const run = { ...header.shown, picture, values: request.values };
    this.#seen.keep(request.key, run);
    this.#advance(request.basis === this.#offer.basis ? run : undefined);
  }

  #takeFeed(/** @type {Delivery} */ { header, picture, reply }) {
    this.#reply.feed = reply;
    this.#offer = header.offer;
    this.#isAnimated = header.animated ?? this.#isAnimated; // null if the run failed
    this.#declined = "";
    this.#seen.forgetRefusals();
    if (this.#inFlight?.id === header.answers) this.#inFlight = null;
    if (this.#lastCommit?.id === header.answers && !this.#owesCommit) this.#held = {};
    if (!header.shown) {
      // The run was dropped for a later request. Unless that was a commit, it is still wanted.
      this.#owesCommit ||= !this.#inFlight || this.#inFlight !== this.#lastCommit;
      return this.#advance();
    }

    const values = valuesOf(this.#offer);
    const key = keyOf(this.#offer.basis, values);
    /** @type {Shown} */
    const run = { ...header.shown, values, picture: new Uint8Array() };
    if (this.#isAnimated) {
      // The server leaves out a picture that the browser has said it knows.
      if (!run.problem)
        run.picture = picture.length ? picture : (this.#seen.get(key) ?? run).picture;
      this.#seen.keep(key, run);
    }
    const looks = { cue: this.#offer.cue, step: header.step, animated: this.#isAnimated };
    this.#screen.settle(run, looks, run.problem ? picture : null);
    this.#advance(this.#isAnimated ? run : undefined);
  }
}
