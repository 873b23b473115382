// The runs that the browser has been sent, so that a slider can go back to one with no message.

/** @import {Shown} from "./live.js" */

const MOST_SEEN_BYTES = 96 * 2 ** 20;

/** A cache that drops the least recently used run first. The latest stays, however large. */
export class SeenRuns {
  /** @type {Map<string, Shown>} */
  #runs = new Map();
  #bytes = 0;

  get(/** @type {string} */ key) {
    const run = this.#runs.get(key);
    if (run) this.keep(key, run);
    return run;
  }

  /**
   * @param {string} key
   * @param {Shown} run
   */
  keep(key, run) {
    this.#drop(key);
    this.#runs.set(key, run);
    this.#bytes += run.picture.length;
    for (const oldest of this.#runs.keys()) {
      if (this.#bytes <= MOST_SEEN_BYTES || oldest === key) break;
      this.#drop(oldest);
    }
  }

  /** Drop the refused runs, since the server may only have been busy. */
  forgetRefusals() {
    for (const [key, run] of this.#runs) if (run.problem) this.#drop(key);
  }

  #drop(/** @type {string} */ key) {
    this.#bytes -= this.#runs.get(key)?.picture.length ?? 0;
    this.#runs.delete(key);
  }
}
