// The menu of pages. Its links are written by shell/menu.py.

import { find } from "./dom.js";
import { followLink } from "./navigation.js";

const COVERING_SIDEBAR = matchMedia("(max-width: 767px)");

// A change of page replaces the menu, and the focus would be lost with it.
let wasUsedByKeyboard = false;

/** @param {{parentElement: ParentNode, data: string}} component Its data is this page's link. */
export default function menu({ parentElement, data }) {
  const root = find(parentElement, "nav");
  for (const link of root.querySelectorAll("a")) {
    link.ariaCurrent = link.getAttribute("href") === data ? "page" : null;
    if (link.ariaCurrent && wasUsedByKeyboard) link.focus();
  }
  wasUsedByKeyboard = false;
  root.onclick = (event) => {
    const link = followLink(event);
    if (!link) return;
    if (!COVERING_SIDEBAR.matches) wasUsedByKeyboard = event.detail === 0 && !link.ariaCurrent;
    else find(document, "[data-testid=stSidebarCollapseButton] button").click();
  };
}
