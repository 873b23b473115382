// The player in an exported page, which holds a run for each stop of at most one slider.

/** @import {SliderSetting} from "./slider.js" */

import { element, find, setText } from "./dom.js";
import { Archive } from "./offline-archive.js";
import { restOutOfView, settleInNotebook } from "./offline-notebook.js";
import { decode } from "./payload.js";
import { Player } from "./player.js";
import { SliderView } from "./slider.js";

/**
 * As in exports/page.py. A link that ends in # has the fragment of the page's first link.
 * @typedef {{pieces: number[], warnings: string[], settings: string, link: string}} Stop
 */

function showWarnings(/** @type {string[]} */ warnings) {
  const [shown, docked] = [find(document, "#warnings"), document.querySelector(".dock-warning")];
  if (docked) setText(docked, warnings.join(" "));
  // Writing the same words again would have a screen reader repeat them.
  if (shown.textContent === warnings.join("")) return;
  shown.replaceChildren(...warnings.map((text) => element("div", "warning", text)));
}

function reportUnreadable(/** @type {unknown} */ error) {
  find(document, "[data-testid=player]").dataset.outdated = "true";
  showWarnings([
    "DecompressionStream" in window
      ? "This file is damaged, and its run cannot be read. Fetch a new copy of it."
      : "This browser is too old to unpack the run. Open the page in one from 2023 or later.",
  ]);
  throw error;
}

/**
 * Put the slider in the player's dock. A typed value goes to the nearest stop.
 * @param {HTMLElement} root
 * @param {SliderSetting} setting
 * @param {(place: number) => void} onMove
 */
function offerSlider(root, setting, onMove) {
  const view = new SliderView({
    moved(_, value) {
      const within = Math.min(Math.max(value, setting.stops[0]), Math.max(...setting.stops));
      const distances = setting.stops.map((stop) => Math.abs(stop - within));
      const place = distances.indexOf(Math.min(...distances));
      view.show(setting, setting.stops[place]);
      onMove(place);
    },
  });
  view.show(setting);
  const dock = find(root, ".dock");
  if (setting.lane !== null) dock.append(element("span", "muted", `Sampler ${setting.lane + 1}`));
  dock.append(view.root, element("span", "dock-warning"));
  dock.hidden = false;
}

async function openPage() {
  /** @type {{slider: SliderSetting | null, stops: Stop[]}} */
  const { slider, stops } = JSON.parse(find(document, "#contents").textContent ?? "");
  const archive = new Archive(find(document, "#runs").textContent ?? "");
  const link = document.querySelector("#link");
  const fragment = link?.getAttribute("href")?.split("#")[1] ?? "";
  const inNotebook = document.body.classList.contains("notebook");
  if (inNotebook) settleInNotebook();
  const root = find(document, "[data-testid=player]");
  const player = new Player(root, null);
  matchMedia("(prefers-color-scheme: dark)").onchange = () => player.restyle();

  let wanted = stops[0];
  async function show(/** @type {Stop} */ stop) {
    wanted = stop;
    const bytes = await archive.run(stop.pieces);
    if (wanted !== stop) return;
    player.load(decode(bytes));
    showWarnings(stop.warnings);
    setText(find(document, "#settings"), stop.settings);
    link?.setAttribute("href", stop.link.endsWith("#") ? stop.link + fragment : stop.link);
  }

  if (slider) offerSlider(root, slider, (place) => show(stops[place]).catch(reportUnreadable));
  await show(stops[slider ? slider.stops.indexOf(slider.value) : 0]);
  if (inNotebook) restOutOfView(root);
}

openPage().catch(reportUnreadable);
