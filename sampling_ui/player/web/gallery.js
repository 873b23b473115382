// The gallery's cards, and its search box. The server's side is gallery/view.py.

import { element, find, setAttribute, setText, withPowers } from "./dom.js";
import { followLink } from "./navigation.js";
import { excerpt, hasWord, wordsOf } from "./search.js";

/**
 * @typedef {object} Card
 * @property {string} title
 * @property {string} note
 * @property {string} subjects Its target and algorithms.
 * @property {string} terms More words to find it by.
 * @property {string} group
 * @property {number | null} lesson
 * @property {string} link
 * @property {string | null} picture How the names of its pictures begin.
 */
/** @typedef {{number: string, title: string, cards: Card[]}} Chapter */
/** @typedef {{root: HTMLElement, filter: (typed: string[]) => boolean}} CardView */

// The search and the scroll position are kept while a scene is visited.
const left = { search: "", scroll: 0 };

/** @type {(card: Card, address: (picture: string) => string) => HTMLElement} */
function pictureOf(card, address) {
  const frame = element("span", "picture");
  if (card.picture) {
    const image = Object.assign(element("img", ""), { alt: "", loading: "lazy" });
    image.src = address(card.picture);
    frame.append(image);
  } else frame.append(Object.assign(element("span", "stand-in", "?"), { ariaHidden: "true" }));
  return frame;
}

/** @type {(card: Card, chapter: Chapter, picture: HTMLElement) => CardView} */
function cardView(card, chapter, picture) {
  const badge = card.lesson ? `Lesson ${card.lesson}` : "";
  const about = element("span", "about");
  const title = element("strong", "", card.title);
  const link = element("a", "card", picture, element("span", "badge", badge), title, about);
  link.append(element("span", "where", chapter.title));
  Object.assign(link, { href: card.link, title: card.note });
  const root = element("li", "", link);
  const labels = [card.title, card.subjects, card.terms, card.group, badge, chapter.title];
  const [named, noted] = [labels.join(" "), card.note].map(wordsOf);

  /** @type {CardView["filter"]} */
  function filter(typed) {
    const missing = typed.filter((each) => !hasWord(named, each));
    root.hidden = !missing.every((each) => hasWord(noted, each));
    if (root.hidden) return false;
    // A card that is found only by its note shows the matching part of the note.
    const marked = () =>
      excerpt(card.note, missing).map(({ text, isMatch }) =>
        isMatch ? element("mark", "", text) : text,
      );
    about.replaceChildren(...(missing.length ? marked() : withPowers(card.subjects || card.note)));
    return true;
  }
  return { root, filter };
}

/** @type {(chapter: Chapter, views: CardView[]) => HTMLElement} */
function chapterView({ number, title, cards }, views) {
  const section = element("section", "", element("h3", "", element("b", "", number), title));
  const hasGroups = cards.some(({ group }) => group);
  const headings = cards.map(({ group }) => group || (hasGroups ? "Lessons" : ""));
  for (const heading of new Set(headings)) {
    const members = views.filter((_, index) => headings[index] === heading);
    const list = element("ul", "", ...members.map(({ root }) => root));
    section.append(element("div", "group", ...(heading ? [element("h4", "", heading)] : []), list));
  }
  return section;
}

/** Return the page's own theme, which need not be the system's. */
function themeOf(/** @type {HTMLElement} */ root) {
  return getComputedStyle(root).colorScheme.includes("dark") ? "dark" : "light";
}

/**
 * Streamlit calls this on mounting, and again when the theme changes.
 * @param {{parentElement: ParentNode, data: {pictures: string, chapters: Chapter[]}}} component
 */
export default function gallery({ parentElement, data }) {
  const root = find(parentElement, ".gallery");
  const box = /** @type {HTMLInputElement} */ (find(root, "input"));
  const [list, nothing] = [find(root, ".chapters"), find(root, ".nothing")];
  const scroller = find(document, "[data-testid=stMain]");
  const theme = themeOf(root);
  const address = (/** @type {string} */ name) => `${data.pictures}${name}-${theme}.webp`;
  const isNew = !list.childElementCount;

  const byChapter = data.chapters.map((chapter) =>
    chapter.cards.map((card) => cardView(card, chapter, pictureOf(card, address))),
  );
  list.replaceChildren(...data.chapters.map((each, index) => chapterView(each, byChapter[index])));
  const views = byChapter.flat();

  function search(/** @type {string} */ text) {
    left.search = text;
    const typed = wordsOf(text);
    const found = views.filter((each) => each.filter(typed)).length;
    const all = `${views.length} scenes`;
    setText(find(root, ".tally"), typed.length ? `${found} of ${all}` : `${all}, in course order`);
    setAttribute(root, "data-searching", typed.length > 0);
    nothing.hidden = found > 0;
  }

  box.oninput = () => {
    search(box.value);
    scroller.scrollTop = 0;
  };
  find(nothing, "button").onclick = () => {
    box.value = "";
    search("");
    box.focus();
  };
  list.onclick = (event) => {
    if (!followLink(event)) return;
    left.scroll = scroller.scrollTop;
    scroller.scrollTop = 0;
  };

  if (isNew) box.value = left.search;
  search(box.value);
  if (!isNew) return;
  scroller.scrollTop = left.scroll;
  left.scroll = 0;
  // On a phone the focus would bring up a keyboard over the pictures.
  if (matchMedia("(pointer: fine)").matches && document.hasFocus())
    box.focus({ preventScroll: true });
}
