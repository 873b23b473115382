// Plain links to the app's pages, followed without a reload so that the session lives on.

const EMBEDDING = ["embed", "embed_options"];

/** Return the address of a link, with the settings that keep an embedded app embedded. */
function stillEmbedded(/** @type {HTMLAnchorElement} */ link) {
  const url = new URL(link.href);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (EMBEDDING.includes(name)) url.searchParams.append(name, value);
  }
  return url;
}

/**
 * Follow a click on a link, unless it asks for another tab. Return the link if it was followed.
 * @param {MouseEvent} event
 */
export function followLink(event) {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return null;
  event.preventDefault();
  // Streamlit opens whatever page the address names on a popstate event, which the Back button
  // normally causes. It writes the address itself once that page runs, and until then other
  // components must see the old one.
  const here = location.href;
  history.replaceState(history.state, "", stillEmbedded(link));
  dispatchEvent(new PopStateEvent("popstate"));
  history.replaceState(history.state, "", here);
  return link;
}
