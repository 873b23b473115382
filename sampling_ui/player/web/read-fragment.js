// The component that hands a link's fragment to the server, which is not sent it otherwise.

import { addressedWindows } from "./address.js";

let reading = new AbortController();
let answered = "";

/** @param {{data: string, setStateValue: (name: string, value: object) => void}} component */
export default function readFragment({ data, setStateValue }) {
  reading.abort();
  const own = new AbortController();
  reading = own;
  // Streamlit mounts this again as the page replaces it, and a second answer would run it twice.
  const report = (/** @type {string} */ hash) => {
    if (answered === data + hash) return;
    answered = data + hash;
    setStateValue("found", { request: data, fragment: hash.slice(1) });
  };
  const windows = addressedWindows();
  // Pasting the whole link over one that was cut changes only the fragment, and loads nothing.
  for (const each of windows) {
    each.addEventListener("hashchange", () => report(each.location.hash), { signal: own.signal });
  }
  report(windows.findLast((each) => each.location.hash)?.location.hash ?? "");
  return () => own.abort();
}
