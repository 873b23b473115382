// The component under a formula's sliders that says which of them differ from the text.

import { element } from "./dom.js";
import { followSliders } from "./mailbox.js";
import { spellValue } from "./slider.js";

/**
 * @typedef {object} TypedConstant
 * @property {string} name Its slider's name in a link.
 * @property {string} label
 * @property {number} value The number in the text.
 * @property {string} typed That number as it is written there.
 */

/**
 * A button asks the server to write some values into the text, and to reset the sliders to it.
 * @param {object} component
 * @param {TypedConstant[]} component.data
 * @param {HTMLElement} component.parentElement
 * @param {(name: string, value: object) => void} component.setTriggerValue
 */
export default function showOverrides({ data, parentElement, setTriggerValue }) {
  const lines = element("div", "");
  const write = element("button", "overrides-button", "Write it in");
  const reset = element("button", "overrides-button", "Reset");
  const note = element("div", "overrides", lines, write, reset);
  write.title = "Put the sliders' values into the text";
  reset.title = "Put the sliders back to the text's values";
  reset.onclick = () => setTriggerValue("settle", {});
  parentElement.querySelector(".overrides")?.remove();
  parentElement.append(note);

  const listening = new AbortController();
  followSliders((values) => {
    const moved = data.filter(({ name, value }) => (values[name] ?? value) !== value);
    note.hidden = moved.length === 0;
    lines.replaceChildren(
      ...moved.map(({ name, label, typed }) => {
        const inUse = element("b", "", `${label} = ${spellValue(values[name])}`);
        return element("p", "", inUse, ` is used, not the text's ${typed}.`);
      }),
    );
    write.textContent = moved.length > 1 ? "Write them in" : "Write it in";
    write.onclick = () =>
      setTriggerValue("settle", Object.fromEntries(moved.map(({ name }) => [name, values[name]])));
  }, listening.signal);
  return () => listening.abort();
}
