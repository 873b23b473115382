// A request names the page that it was sent from. Sent during a change of page, it would undo that.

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

export function isLeavingPage() {
  return performance.now() < leaving.until;
}

/** Call this on hearing from the server, which may be speaking from the new page. */
export function noticeArrival() {
  if (location.pathname !== leaving.path) leaving.until = 0;
}
