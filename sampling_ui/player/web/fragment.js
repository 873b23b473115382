// The component that looks after a link's fragment, which holds its packed settings. It hands the
// fragment to the server, and keeps it in the address bar: Streamlit drops it with each new query.

// A host's page copies the query without notice, so it is checked this often, in milliseconds.
const HOST_INTERVAL = 100;

let kept = { checksum: "", fragment: "" };
let answered = "";
let listening = new AbortController();

/** Return the app's window and, on Community Cloud, the host's page around it. */
function addressedWindows() {
  // The frame's element can only be seen if the page around it has the same origin.
  const isHosted = window.frameElement && location.pathname.includes("/~/+");
  // A course page on the same site might frame the app directly, and its address is its own.
  const publicPath = (/** @type {Window} */ { location }) =>
    location.pathname.replace("/~/+", "").replace(/\/$/, "");
  return isHosted && publicPath(parent) === publicPath(window) ? [window, parent] : [window];
}

/** Return the address with the fragment that belongs to its query. */
function completed(/** @type {string | URL} */ address) {
  const url = new URL(address, location.href);
  const checksum = url.searchParams.get("packed");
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

// These last as long as the page, so that the address is never without its fragment.
for (const method of /** @type {const} */ (["pushState", "replaceState"])) {
  history[method] = (state, unused, address) =>
    History.prototype[method].call(history, state, unused, address && completed(address));
}
if (window.frameElement) setInterval(mendAddresses, HOST_INTERVAL);

/**
 * The server either gives a fragment to keep, or makes a request for the one in the address.
 * @param {object} component
 * @param {{checksum: string} & ({fragment: string} | {request: string})} component.data
 * @param {(name: string, value: object) => void} component.setStateValue
 */
export default function lookAfterFragment({ data, setStateValue }) {
  if ("fragment" in data) {
    kept = data;
    return mendAddresses();
  }
  const answer = (/** @type {string} */ hash) => {
    answered = data.request;
    kept = { checksum: data.checksum, fragment: hash.slice(1) };
    setStateValue("found", { request: data.request, fragment: kept.fragment });
  };
  listening.abort();
  const own = new AbortController();
  listening = own;
  const windows = addressedWindows();
  // Pasting the whole link over one that was cut changes only the fragment, and loads nothing.
  for (const each of windows) {
    each.addEventListener("hashchange", ({ newURL }) => answer(new URL(newURL).hash), {
      signal: own.signal,
    });
  }
  // Streamlit mounts this again as the page replaces it, and a second answer would run it twice.
  if (answered !== data.request) {
    answer(windows.findLast((each) => each.location.hash)?.location.hash ?? "");
  }
  return () => own.abort();
}
