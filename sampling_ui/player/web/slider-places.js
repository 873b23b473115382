// Puts each slider where the viewer can reach it: in the sidebar, or in the dock under the picture.

/** @import {Values} from "./live.js" */
/** @import {SliderListener, SliderSetting} from "./slider.js" */

import { element, find, setAttribute, setText } from "./dom.js";
import { SliderView } from "./slider.js";

const MOST_DOCKED = 3;
const LANE_COUNT = "samplers"; // the slider that says how many runs stand side by side
const OPEN_SIDEBAR = "[data-testid=stSidebar][data-collapsed=false]";

/** Return the sliders that join the picture when the sidebar cannot be reached. */
function mainSliders(/** @type {SliderSetting[]} */ sliders) {
  const main = sliders.filter((each) => each.main);
  // The sampler's sliders come last. Gibbs has none, and then the target's first parameter is used.
  return main.length ? main.slice(-MOST_DOCKED) : sliders.slice(0, 1);
}

/**
 * Set an element's children, unless they are already in place: moving a slider would end its drag.
 * @param {Element} parent
 * @param {Element[]} children
 */
function arrange(parent, children) {
  const { length } = parent.children;
  if (length !== children.length || children.some((each, i) => parent.children[i] !== each)) {
    parent.replaceChildren(...children);
  }
}

/** Each setting has one slider, which moves between its places. */
export class SliderPlaces {
  #root;
  #dock;
  #listener;
  #observer = new MutationObserver(() => this.#place());
  #warning = element("p", "dock-warning");
  /** @type {HTMLElement[]} */
  #lanes = [];
  /** @type {Map<string, SliderView>} */
  #views = new Map();
  /** @type {SliderSetting[]} */
  #sliders = [];

  /**
   * @param {HTMLElement} root The player's.
   * @param {SliderListener} listener
   * @param {AbortSignal} signal
   */
  constructor(root, listener, signal) {
    this.#root = root;
    this.#dock = find(root, ".dock");
    this.#listener = listener;
    const observer = this.#observer;
    observer.observe(root, { attributeFilter: ["hidden", "data-picture-only"] });
    // Streamlit adds places for sliders to the sidebar as its sections are unfolded, with no event.
    observer.observe(document.body, {
      childList: true,
      subtree: true,
      attributeFilter: ["data-collapsed", "data-slider"],
    });
    document.addEventListener("fullscreenchange", () => this.#place(), { signal });
    signal.addEventListener("abort", () => {
      observer.disconnect();
      for (const view of this.#views.values()) view.root.remove();
    });
  }

  /**
   * @param {SliderSetting[]} sliders
   * @param {Values} values
   */
  show(sliders, values) {
    for (const setting of sliders) {
      const view = this.#views.get(setting.name) ?? new SliderView(this.#listener);
      this.#views.set(setting.name, view);
      view.show(setting, values[setting.name]);
    }
    if (sliders === this.#sliders) return;
    this.#sliders = sliders;
    this.#place();
  }

  /** The page's warnings cannot be seen in full screen, so the dock repeats them. */
  warn(/** @type {string[]} */ warnings) {
    setText(this.#warning, warnings.join(" "));
    this.#warning.title = warnings.join("\n\n");
  }

  /** @type {(sliders: SliderSetting[]) => HTMLElement[]} */
  #rootsOf = (sliders) => sliders.flatMap(({ name }) => this.#views.get(name)?.root ?? []);

  #place() {
    const coversPage =
      Boolean(document.fullscreenElement) || this.#root.dataset.pictureOnly === "true";
    const hasSidebar = !coversPage && document.querySelector(OPEN_SIDEBAR) !== null;
    const inLanes = this.#sliders.filter(({ lane }) => lane !== null);
    const main = hasSidebar || this.#root.hidden ? [] : mainSliders(this.#sliders);
    const docked = inLanes.length ? inLanes : main;

    const parts = inLanes.length ? this.#fillLanes(inLanes) : this.#rootsOf(main);
    arrange(this.#dock, coversPage ? [...parts, this.#warning] : parts);
    setAttribute(this.#root, "data-covers-page", coversPage);
    if (this.#dock.hidden !== !docked.length) this.#dock.hidden = !docked.length;

    const places = [...document.querySelectorAll("[data-slider]")];
    for (const place of places) {
      const name = place.getAttribute("data-slider");
      // While the sidebar is redrawn, a slider's old place may still stand beside its new one.
      const rivals = places.filter((each) => each.getAttribute("data-slider") === name);
      const chosen = rivals.find((each) => !each.closest("[data-stale=true]")) ?? rivals[0];
      const own = this.#sliders.filter(
        (each) => place === chosen && each.name === name && !docked.includes(each),
      );
      arrange(place, this.#rootsOf(own));
      setAttribute(place, "data-main", own[0]?.main === true);
    }
    this.#observer.takeRecords(); // these changes are our own
  }

  /**
   * Put each compared sampler's sliders in its own lane. One with none, such as Gibbs, still gets a
   * lane.
   */
  #fillLanes(/** @type {SliderSetting[]} */ sliders) {
    const count = this.#sliders.find(({ name }) => name === LANE_COUNT)?.value ?? 1;
    this.#lanes = Array.from(
      { length: count },
      (_, i) => this.#lanes[i] ?? element("div", "dock-lane"),
    );
    for (const [index, lane] of this.#lanes.entries()) {
      lane.role = "group";
      lane.ariaLabel = `Sampler ${index + 1}`;
      arrange(lane, this.#rootsOf(sliders.filter((each) => each.lane === index)));
    }
    return this.#lanes;
  }
}
