// The component that keeps packed settings in the address bar. Streamlit drops the fragment each
// time it writes the query.

import { addressedWindows, checksumIn } from "./address.js";

const HOST_INTERVAL = 100; // milliseconds; a host's page copies the query without telling us

let kept = { checksum: "", fragment: "" };

/** Return the address with the fragment that belongs to its query. */
function completed(/** @type {string | URL} */ address) {
  const url = new URL(address, location.href);
  const checksum = checksumIn(url);
  if (checksum === kept.checksum) url.hash = kept.fragment;
  else if (checksum === null && url.hash === `#${kept.fragment}`) url.hash = "";
  return url.href;
}

function mendAddresses() {
  for (const { history, location } of addressedWindows()) {
    const address = completed(location.href);
    if (address !== location.href) history.replaceState(history.state, "", address);
  }
}

// This lasts as long as the page, so that the address is never without its fragment.
for (const method of /** @type {const} */ (["pushState", "replaceState"])) {
  history[method] = (state, unused, address) =>
    History.prototype[method].call(history, state, unused, address && completed(address));
}
if (window.frameElement) setInterval(mendAddresses, HOST_INTERVAL);

/** @param {{data: {checksum: string, fragment: string}}} component */
export default function keepFragment({ data }) {
  kept = data;
  mendAddresses();
}
