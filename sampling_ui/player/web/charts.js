// The component that draws a section's charts, and moves their marker as a slider is dragged.

/** @import {Chart} from "./chart.js" */

import { ChartView } from "./chart.js";
import { element, setAttribute } from "./dom.js";
import { followSliders } from "./mailbox.js";

/**
 * As in figures/charts.py.
 * @typedef {{setting: string, value: number, others: Record<string, number>}} Marker
 * @typedef {{groups: [string, Chart[]][], marker: Marker | null}} Charts
 */

let showing = new AbortController();
let chosenGroup = ""; // it is kept when the settings change

/**
 * Move the markers with their slider. The curves stay valid until another slider moves.
 * @param {HTMLElement} root
 * @param {ChartView[]} views
 * @param {Marker} marker
 * @param {AbortSignal} signal
 */
function followMarker(root, views, { setting, value, others }, signal) {
  let drawnFor = /** @type {Record<string, number> | null} */ (null);
  followSliders((values) => {
    drawnFor ??= { ...values, ...others };
    const moved = Object.keys(values).filter((name) => values[name] !== drawnFor?.[name]);
    setAttribute(
      root,
      "data-holds",
      moved.every((name) => name === setting),
    );
    for (const view of views) view.mark(values[setting] ?? value);
  }, signal);
}

/**
 * Return a button for each group of charts.
 * @param {string[]} names
 * @param {() => void} onChoice
 */
function groupButtons(names, onChoice) {
  const buttons = names.map((name) => {
    const button = element("button", "", name);
    button.ariaLabel = `Plots of ${name}`;
    button.ariaPressed = String(name === chosenGroup);
    button.onclick = () => {
      chosenGroup = name;
      for (const each of buttons) each.ariaPressed = String(each === button);
      onChoice();
    };
    return button;
  });
  return element("div", "chart-choice", "Plots of", ...buttons);
}

/** @param {{data: Charts, parentElement: HTMLElement}} component */
export default function showCharts({ data, parentElement }) {
  showing.abort();
  const own = new AbortController();
  showing = own;
  const groups = new Map(
    data.groups.map(([name, charts]) => [name, charts.map((chart) => new ChartView(chart))]),
  );
  const names = [...groups.keys()];
  if (!groups.has(chosenGroup)) [chosenGroup] = names;

  const board = element("div", "chart-board");
  const draw = () => {
    const views = groups.get(chosenGroup) ?? [];
    board.replaceChildren(...views.map((view) => view.root));
    for (const view of views) view.draw();
  };
  const choice = names.length > 1 ? [groupButtons(names, draw)] : [];
  const root = element("div", "charts", ...choice, board);
  parentElement.querySelector(".charts")?.remove();
  parentElement.append(root);

  const observer = new ResizeObserver(draw);
  observer.observe(board);
  own.signal.onabort = () => observer.disconnect();
  if (data.marker) followMarker(root, [...groups.values()].flat(), data.marker, own.signal);
  return () => own.abort();
}
