// The playhead: which step and phase are showing, and how they advance. It does not touch the page.
// A step is shown in phases, such as propose, weigh, decide and record.

export const SLOWEST = 0.2; // steps a second
const FASTEST_IN_PHASES = 2;
const WHOLE_RUN_SECONDS = 3;
const BY_HAND = 0.45;
const OPENING = { speed: 0.4, slowSteps: 2, doublingSeconds: 1.1, cruise: 50 };

export class Playhead {
  steps = 0;
  /** How long each phase lasts. A phase of length 1 takes a quarter of an ordinary step. */
  lengths = [1];
  /** @type {number[]} The phases before which a step waits for the class to guess. */
  verdicts = [];
  guessing = false;

  step = 0;
  phase = 0;
  /** How much of the phase's time has passed, from 0 to 1. */
  elapsed = 1;
  playing = false;
  speed = OPENING.speed;

  /** True until the viewer first takes over. Till then it starts slowly and gathers speed. */
  #opening = true;
  /** While a key or button plays out a step, the phase at whose end it will stop. */
  #goal = /** @type {number | null} */ (null);
  #owed = 0;

  get fastest() {
    return Math.max(FASTEST_IN_PHASES, this.steps / WHOLE_RUN_SECONDS);
  }

  get moving() {
    return this.playing || this.#goal !== null;
  }

  get close() {
    return !this.ended && !(this.playing && this.speed > FASTEST_IN_PHASES);
  }

  get ended() {
    return this.step === this.steps && this.phase === this.#last;
  }

  get recorded() {
    return this.phase === this.#last ? this.step : this.step - 1;
  }

  get #last() {
    return this.lengths.length - 1;
  }

  /** The phase at whose end to wait for a guess, if one is still to come in this step. */
  get #guessAt() {
    const verdict = this.verdicts.find((phase) => phase > this.phase);
    return this.guessing && verdict !== undefined ? verdict - 1 : null;
  }

  /**
   * Switch to another run, staying at the same step and phase.
   * @param {number} steps
   * @param {number[]} lengths
   * @param {number[]} verdicts
   */
  fit(steps, lengths, verdicts) {
    const wasFastest = this.speed >= this.fastest;
    const changed = lengths.length !== this.lengths.length || steps < this.step;
    Object.assign(this, { steps, lengths, verdicts });
    if (wasFastest || this.speed > this.fastest) this.speed = this.fastest;
    if (changed) this.#land(this.step);
  }

  /** Start an example afresh. One that ran to its end plays again; one that was paused waits. */
  rewind(/** @type {boolean} */ mayPlay) {
    const play = this.playing || (this.ended && mayPlay);
    this.#land(0);
    this.playing = play;
  }

  play() {
    if (this.ended) this.#land(0);
    this.#goal = null;
    this.playing = true;
  }

  /** Stop at the end of this phase, so that no movement is left half done. */
  pause() {
    this.#opening = false;
    this.playing = false;
    this.#goal = null;
    this.elapsed = 1;
  }

  setSpeed(/** @type {number} */ speed) {
    this.#opening = false;
    this.speed = Math.min(Math.max(speed, SLOWEST), this.fastest);
    if (this.speed > FASTEST_IN_PHASES) this.guessing = false;
  }

  /** Guessing needs phases, so turning it on slows a chain that is racing. */
  toggleGuessing() {
    this.setSpeed(this.speed > FASTEST_IN_PHASES ? BY_HAND : this.speed);
    this.guessing = !this.guessing;
  }

  /** Show a finished step, leaving the play state alone. */
  seek(/** @type {number} */ step) {
    this.#opening = false;
    this.#land(step);
    if (this.ended) this.playing = false;
  }

  /** Finish a step that is waiting part-way; otherwise unfold the next one. */
  forward() {
    const waiting = this.phase < this.#last && !this.moving;
    this.pause();
    if (waiting || this.#guessAt !== null) this.#enter(this.phase + 1);
    else if (this.step < this.steps) this.#begin();
    else return this.#land(this.steps);
    this.#goal = this.#guessAt ?? this.#last;
  }

  back() {
    this.pause();
    this.#land(this.step - 1);
  }

  /** Move by a single phase, forward (1) or back (-1). */
  nudge(/** @type {number} */ direction) {
    this.pause();
    if (direction < 0) {
      if (this.step > 0 && this.phase > 0) this.phase -= 1;
      else this.#land(this.step - 1);
    } else if (!this.ended) {
      if (this.phase < this.#last) this.#enter(this.phase + 1);
      else this.#begin();
      this.#goal = this.phase;
    }
  }

  advance(/** @type {number} */ seconds) {
    if (this.#opening && this.playing && this.step > OPENING.slowSteps) {
      const faster = this.speed * 2 ** (seconds / OPENING.doublingSeconds);
      this.speed = Math.min(faster, OPENING.cruise, this.fastest);
    }
    if (this.playing && this.speed > FASTEST_IN_PHASES) this.#race(seconds);
    else if (this.moving) this.#unfold(seconds * (this.playing ? this.speed : BY_HAND));
  }

  #race(/** @type {number} */ seconds) {
    this.#owed += seconds * this.speed;
    const whole = Math.floor(this.#owed);
    this.#owed -= whole;
    this.#land(this.step + whole);
    if (this.ended) this.playing = false;
  }

  #unfold(/** @type {number} */ shareOfStep) {
    // When stepping by hand, a long phase makes the step longer. At a set speed, it takes a larger
    // share of the step instead.
    const total = this.lengths.reduce((sum, each) => sum + each);
    const whole = this.playing ? total : Math.min(this.lengths.length, 4);
    this.elapsed += (shareOfStep * whole) / this.lengths[this.phase];
    if (this.elapsed < 1) return;
    const carried = Math.min(this.elapsed - 1, 0.5);
    if (this.phase === this.#goal || this.ended) return this.pause();
    if (this.phase < this.#last) this.#enter(this.phase + 1);
    else this.#begin();
    this.elapsed = carried;
    if (this.playing && this.phase === this.#guessAt) {
      this.#opening = this.playing = false;
      this.#goal = this.phase;
    }
  }

  #begin() {
    this.step += 1;
    this.#enter(0);
  }

  #enter(/** @type {number} */ phase) {
    this.phase = phase;
    this.elapsed = 0;
  }

  #land(/** @type {number} */ step) {
    this.step = Math.min(Math.max(step, 0), this.steps);
    this.phase = this.#last;
    this.elapsed = 1;
    this.#goal = null;
  }
}
