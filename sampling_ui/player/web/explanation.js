// The "this step" panel: the algorithm's lines, with this step's numbers filled in.

/** @import {Figure, Gauge, Line, Moment, Phase, Scene} from "./types.js" */
/** @typedef {{root: HTMLElement, update: (moment: Moment) => void}} Part */

import { element, setAttribute, setText, withPowers } from "./dom.js";
import { fromLog, number, shortened } from "./format.js";
import { holds, valueAt } from "./payload.js";

/** @type {(phase: number, moment: Moment) => boolean} */
const reached = (phase, moment) => moment.step > 0 && moment.phase >= phase;

/**
 * @param {Figure} figure
 * @param {Moment} moment
 */
function figureText(figure, moment) {
  const value = valueAt(figure.value, moment) + figure.offset;
  if (figure.names.length) return shortened(figure.names[value], 16);
  return figure.from_log ? fromLog(value) : number(value, figure.decimals);
}

/** @type {(line: Line, phase: number) => Part} */
function linePart(line, phase) {
  const slots = line.numbers.map((each) => {
    const slot = element(typeof each === "string" ? "span" : "b", "");
    if (typeof each !== "string") slot.dataset.figure = each.name;
    return slot;
  });
  const root = element(
    "p",
    line.faulty ? "faulty" : line.color,
    ...withPowers(line.rule),
    ...slots,
  );
  return {
    root,
    update(moment) {
      const showing = reached(phase, moment) && holds(line.when, moment);
      root.hidden = line.when !== null && !showing;
      line.numbers.forEach((each, index) => {
        const text = !showing ? "" : typeof each === "string" ? each : figureText(each, moment);
        setText(slots[index], text);
      });
    },
  };
}

/** @type {(gauge: Gauge, phase: number) => Part} */
function gaugePart(gauge, phase) {
  const threshold = element("span", "threshold", gauge.threshold_label);
  const drop = element("span", "drop", gauge.value_label);
  const bar = element("span", "bar", element("span", "below"), threshold, drop);
  const root = element("div", "gauge", element("span", "", "0"), bar, element("span", "", "1"));
  root.ariaHidden = "true";
  return {
    root,
    update(moment) {
      const [weighed, dropped] = [reached(phase - 1, moment), reached(phase, moment)];
      setAttribute(bar, "data-weighed", weighed);
      drop.hidden = !dropped;
      bar.style.setProperty("--threshold", String(weighed ? valueAt(gauge.threshold, moment) : 0));
      bar.style.setProperty("--value", String(dropped ? valueAt(gauge.value, moment) : 0));
      bar.style.setProperty("--fallen", String(moment.phase === phase ? moment.progress : 1));
    },
  };
}

/** @type {(phase: Phase, index: number) => Part} */
function phasePart(phase, index) {
  const rows = phase.rows.map((row) =>
    row.kind === "line" ? linePart(row, index) : gaugePart(row, index),
  );
  const verdict = element("span", "verdict");
  const heading = element("span", "heading", ...withPowers(phase.heading));
  const head = element("p", "head", element("strong", "", phase.name), heading, verdict);
  const body = element("div", "rows", ...rows.map((row) => row.root));
  const root = element("li", "", head, body);
  return {
    root,
    update(moment) {
      const now = reached(index, moment);
      setAttribute(root, "aria-current", now && moment.phase === index ? "step" : "false");
      setAttribute(root, "data-reached", now);
      const outcome = phase.verdicts.find(({ when }) => now && holds(when, moment));
      setText(verdict, outcome?.text ?? "");
      setAttribute(verdict, "class", `verdict ${outcome?.color ?? ""}`);
      for (const row of rows) row.update(moment);
    },
  };
}

export class Explanation {
  root = element("ol", "phases");
  /** @type {Part[]} */
  #parts = [];
  /** @type {string[]} */
  #sources = [];

  /** Rebuild the phases whose words have changed. */
  load(/** @type {Scene} */ scene) {
    const sources = scene.phases.map((phase) => JSON.stringify(phase));
    const parts = scene.phases.map((phase, index) =>
      sources[index] === this.#sources[index] ? this.#parts[index] : phasePart(phase, index),
    );
    for (const old of this.#parts) if (!parts.includes(old)) old.root.remove();
    parts.forEach(({ root }, index) => {
      if (!root.isConnected) this.root.insertBefore(root, this.root.children[index]);
    });
    [this.#parts, this.#sources] = [parts, sources];
  }

  /**
   * The verdicts so far or, for a sampler that has none, the text of a finished step's last phase.
   */
  get outcome() {
    const verdicts = [...this.root.querySelectorAll(".verdict:not(:empty)")];
    const ending = this.root.querySelectorAll("li:last-child[data-reached=true] .rows");
    return [...(verdicts.length ? verdicts : ending)].map((each) => each.textContent).join(", ");
  }

  update(/** @type {Moment} */ moment) {
    for (const part of this.#parts) part.update(moment);
  }
}
