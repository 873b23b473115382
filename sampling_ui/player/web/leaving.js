// Holds back requests to the server during a change of page. A request names the page that it was
// sent from, so it would take the viewer back there.

const LONGEST_PAGE_CHANGE_MS = 15_000;
let leaving = { path: "", until: 0 };

document.addEventListener(
  "click",
  ({ target, ctrlKey, metaKey, shiftKey }) => {
    const link = target instanceof Element ? target.closest("[data-testid=stPageLink] a") : null;
    const opensElsewhere = ctrlKey || metaKey || shiftKey;
    if (
      link instanceof HTMLAnchorElement &&
      link.pathname !== location.pathname &&
      !opensElsewhere
    ) {
      leaving = { path: location.pathname, until: performance.now() + LONGEST_PAGE_CHANGE_MS };
    }
  },
  true,
);

/** Return the reading of `performance.now` before which no request may be sent. */
export function leavingUntil() {
  return leaving.until;
}

/**
 * Call this on each message from the server. If it comes from the new page, requests resume.
 * @param {boolean} isCertain A component that has just been mounted is on a new page, even if Back
 *   has led to the same address again.
 */
export function noticeArrival(isCertain = false) {
  if (isCertain || location.pathname !== leaving.path) leaving.until = 0;
}
