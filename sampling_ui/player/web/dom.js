/**
 * Make an element. Text is only ever set as text: it may come from a stranger's link.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Return text as nodes, with each ^(…) raised as a superscript. */
export function withPowers(/** @type {string} */ text) {
  return text.split(/\^\(([^()]*)\)/).map((part, i) => (i % 2 ? element("sup", "", part) : part));
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function find(parent, selector) {
  const found = parent.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`player.html has no ${selector}`);
  return found;
}

/**
 * Set a node's text, unless it is unchanged: writing it again would cost a layout on every frame.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent === text) return;
  // Changing a text node is cheaper than replacing it.
  const only = node.firstChild === node.lastChild && node.firstChild;
  if (text && only instanceof Text) only.data = text;
  else node.textContent = text;
}

/**
 * @param {Element} target
 * @param {string} name
 * @param {string | number | boolean} value
 */
export function setAttribute(target, name, value) {
  if (target.getAttribute(name) !== String(value)) target.setAttribute(name, String(value));
}
