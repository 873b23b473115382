// The address that the viewer sees. Community Cloud shows the app in a frame, so there it is the
// address of the page around the frame.

/** Return the app's window and, on Community Cloud, the host's page too. */
export function addressedWindows() {
  // The element can only be seen if the page around it has the same origin.
  const isHosted = window.frameElement && location.pathname.includes("/~/+");
  // A course page on the same site might frame the app directly, and its address is its own.
  const publicPath = (/** @type {Window} */ { location }) =>
    location.pathname.replace("/~/+", "").replace(/\/$/, "");
  return isHosted && publicPath(parent) === publicPath(window) ? [window, parent] : [window];
}

/** Return the checksum of the packed settings that an address stands for, if there are any. */
export function checksumIn(/** @type {URL | Location} */ address) {
  return new URLSearchParams(address.search).get("packed");
}
