/** @import {Action} from "./transport.js" */
/** @import {Moment, Panel, Payload, Picker} from "./types.js" */

import { Camera } from "./camera.js";
import { element, find, setAttribute, setText } from "./dom.js";
import { Explanation } from "./explanation.js";
import { seekFocus } from "./focus.js";
import { count } from "./format.js";
import { listenForKeys } from "./keys.js";
import { PanelView } from "./panel.js";
import { Playhead } from "./playhead.js";
import { Readouts } from "./readouts.js";
import { markPictureOnly, stageOf } from "./stage.js";
import { readTheme } from "./theme.js";
import { connectTransport } from "./transport.js";
import { chooseWords } from "./words.js";

const MOVING_SHARE = 0.6; // things move for this share of a phase, and then hold still to be read
const READABLE_SPEED = 12; // steps a second, up to which the text is updated at every step
const LONGEST_FRAME = 0.1; // seconds; a tab that was hidden carries on where it was

/** Replays a scene. It draws only while something moves. */
export class Player {
  #root;
  #theme;
  #updateTransport;
  #resizing;
  #onPick;
  #camera;
  #layout = "";
  #playhead = new Playhead();
  #stopListening = new AbortController();
  #reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  #payload = /** @type {Payload | null} */ (null);
  /** @type {PanelView[]} */
  #panels = [];
  #explanation = new Explanation();
  /** @type {Readouts[]} */
  #readouts = [];
  #frameRequest = 0;
  #lastFrameTime = 0;
  #racingFrames = 0;
  #byHand = false;
  #isPictureOnly = false;

  /**
   * @param {HTMLElement} root The element in player.html whose test id is "player".
   * @param {Picker | null} onPick
   */
  constructor(root, onPick) {
    this.#onPick = onPick;
    this.#root = root;
    this.#camera = new Camera(root);
    this.#theme = readTheme(root);
    const act = (/** @type {Action} */ action) => this.#act(action);
    this.#updateTransport = connectTransport(root, this.#playhead, act, () => this.#refresh());
    listenForKeys(act, this.#stopListening.signal);
    root.parentElement?.addEventListener("fullscreenchange", () => chooseWords(root), {
      signal: this.#stopListening.signal,
    });
    seekFocus(root, this.#stopListening.signal);
    this.#resizing = new ResizeObserver(() => this.restyle());
    this.#resizing.observe(root);
    document.fonts.ready.then(() => this.restyle());
  }

  get disposed() {
    return this.#stopListening.signal;
  }

  /** Show another run at the same moment. Null greys out the present one. */
  load(/** @type {Payload | null} */ payload) {
    setAttribute(this.#root, "data-outdated", payload === null);
    const before = this.#payload;
    if (!payload) return;
    const { scene } = payload;
    this.#payload = payload;
    this.#root.removeAttribute("hidden");

    const mayPlay = !this.#reducedMotion.matches;
    // A server that has restarted counts its cues from 0 again, which is no reason to rewind.
    const afresh = !before || payload.cue > before.cue;
    if (afresh) this.#playhead.rewind(mayPlay);
    const lengths = scene.phases.map((phase) => phase.length);
    const verdicts = scene.phases.flatMap((phase, index) => (phase.verdicts.length ? [index] : []));
    this.#playhead.fit(scene.steps, lengths, verdicts);
    if (afresh && payload.step !== null) {
      this.#playhead.pause();
      this.#playhead.seek(payload.step);
    } else if (!before && mayPlay) this.#playhead.play();

    this.#loadPanels(payload);
    this.#explanation.load(scene);
    this.#loadReadouts(payload);
    setText(find(this.#root, ".title"), scene.title);
    // Measuring the layout would delay the picture. If it has changed, the ResizeObserver will say
    // so.
    if (before) this.#refresh();
    else this.restyle();
    this.#root.dataset.run = payload.run;
  }

  #loadPanels(/** @type {Payload} */ { scene, columns }) {
    const panels = this.#isPictureOnly ? stageOf(scene.panels) : scene.panels;
    this.#arrange(panels);
    for (const [index, view] of this.#panels.entries()) view.load(panels[index], columns);
  }

  #setPictureOnly(/** @type {boolean} */ isOn) {
    if (isOn === this.#isPictureOnly) return;
    this.#isPictureOnly = isOn;
    markPictureOnly(this.#root, isOn);
    if (!this.#payload) return;
    this.#loadPanels(this.#payload);
    this.restyle();
  }

  #loadReadouts(/** @type {Payload} */ { scene, columns }) {
    const lanes = scene.lanes.length ? scene.lanes : [{ ...scene, title: "", notes: [] }];
    setAttribute(this.#root, "data-lanes", scene.lanes.length > 0);
    if (lanes.length !== this.#readouts.length) {
      this.#readouts = lanes.map(() => new Readouts());
      const roots = this.#readouts.map(({ root }) => root);
      find(this.#root, ".texts").replaceChildren(this.#explanation.root, ...roots);
    }
    for (const [index, each] of this.#readouts.entries()) each.load(scene, lanes[index], columns);
  }

  /** Make a view for each panel, in rows, unless the present ones already fit. */
  #arrange(/** @type {Panel[]} */ panels) {
    const layout = JSON.stringify(panels.map(({ height, beside, role }) => [height, beside, role]));
    if (layout === this.#layout) return;
    this.#layout = layout;
    for (const view of this.#panels) this.#resizing.unobserve(view.frame);
    this.#panels = panels.map(() => new PanelView(this.#onPick));
    const rows = find(this.#root, ".panels");
    rows.replaceChildren();
    for (const [index, view] of this.#panels.entries()) {
      if (!panels[index].beside) {
        const row = rows.appendChild(element("div", `row ${panels[index].role ?? ""}`));
        row.style.setProperty("--share", String(panels[index].height));
      }
      rows.lastElementChild?.append(view.root);
      this.#resizing.observe(view.frame);
    }
  }

  /** Give the page to something that is not animated, until the next run is loaded. */
  hide() {
    this.#root.hidden = true;
    this.#playhead.pause();
    this.#payload = null;
    this.#setPictureOnly(false);
  }

  /** Take up a new size or theme. */
  restyle() {
    this.#theme = readTheme(this.#root);
    for (const panel of this.#panels) panel.measure();
    this.#refresh();
  }

  dispose() {
    cancelAnimationFrame(this.#frameRequest);
    this.#stopListening.abort();
    this.#resizing.disconnect();
    this.#camera.stop();
    this.#payload = null;
    this.#setPictureOnly(false);
  }

  #act(/** @type {Action} */ action) {
    const playhead = this.#playhead;
    if (!this.#payload) return;
    const actions = {
      toggle: () => (playhead.playing ? playhead.pause() : playhead.play()),
      forward: () => playhead.forward(),
      back: () => playhead.back(),
      nextPhase: () => playhead.nudge(1),
      previousPhase: () => playhead.nudge(-1),
      start: () => playhead.seek(0),
      end: () => playhead.seek(playhead.steps),
      guess: () => playhead.toggleGuessing(),
      picture: () => this.#camera.savePicture(this.#theme),
      clip: () => {
        if (this.#camera.recording) return this.#camera.stop();
        playhead.play();
        this.#camera.start(this.#theme);
      },
      pictureOnly: () => this.#setPictureOnly(!this.#isPictureOnly),
      wholePlayer: () => this.#setPictureOnly(false),
      fullscreen: () => {
        if (document.fullscreenElement) document.exitFullscreen();
        else if (document.fullscreenEnabled) this.#root.parentElement?.requestFullscreen();
      },
    };
    actions[action]();
    this.#byHand = !playhead.playing;
    this.#refresh();
  }

  #refresh() {
    this.#draw(false);
    if (this.#payload && this.#playhead.moving && !this.#frameRequest) {
      this.#lastFrameTime = performance.now();
      this.#frameRequest = requestAnimationFrame((time) => this.#onFrame(time));
    }
  }

  #onFrame(/** @type {number} */ time) {
    const seconds = Math.min(Math.max(time - this.#lastFrameTime, 0) / 1000, LONGEST_FRAME);
    this.#lastFrameTime = time;
    this.#playhead.advance(seconds);
    this.#draw(true);
    this.#frameRequest = this.#playhead.moving
      ? requestAnimationFrame((next) => this.#onFrame(next))
      : 0;
  }

  /** @param {boolean} isFrame Whether this is one frame of many, rather than the answer to a change. */
  #draw(isFrame) {
    if (!this.#payload) return;
    const { scene, columns } = this.#payload;
    const { step, phase, elapsed, recorded, close } = this.#playhead;
    const share = this.#reducedMotion.matches ? 1 : Math.min(1, elapsed / MOVING_SHARE);
    /** @type {Moment} */
    const moment = {
      columns,
      step,
      phase,
      recorded,
      close,
      progress: share * share * (3 - 2 * share),
    };

    // Text costs more to lay out than the picture does to draw. So at high speed the stage is drawn
    // on every frame and the traces on every other one, and the frames between take turns to update
    // a third of the text.
    const { playing, speed } = this.#playhead;
    const isRacing = isFrame && playing && speed > READABLE_SPEED && !this.#camera.recording;
    const turn = isRacing ? ++this.#racingFrames : null;
    for (const panel of this.#panels) {
      if (turn === null || turn % 2 || !panel.followsPlayhead) panel.draw(moment, this.#theme);
    }
    const texts = [
      () => this.#explanation.update(moment),
      () => {
        for (const each of this.#readouts) each.update(moment);
      },
      () => {
        for (const panel of this.#panels) panel.describe(moment);
        this.#updateTransport();
        this.#tellPosition(step, scene.steps);
      },
    ];
    for (const [index, update] of texts.entries()) {
      if (turn === null || turn % (2 * texts.length) === 2 * index) update();
    }
    this.#camera.film(this.#theme);
    setAttribute(this.#root, "data-playing", playing);
    setAttribute(this.#root, "data-step", step);
    setAttribute(this.#root, "data-phase", step ? scene.phases[phase].name.toLowerCase() : "start");
  }

  /**
   * @param {number} step
   * @param {number} steps
   */
  #tellPosition(step, steps) {
    const position = step ? `Step ${count(step)} of ${count(steps)}` : "At the start";
    setText(find(this.#root, ".position"), position);
    const outcome = this.#byHand ? this.#explanation.outcome : "";
    setText(find(this.#root, ".spoken"), outcome && `${position}: ${outcome}`);
  }
}
