// A line at the foot of the window, about something that happens in the browser alone.

import { element } from "./dom.js";

const NOTICE_ID = "sampling-lab-notice";
// The style is here because a notice stands outside the player, and in exported pages too.
const NOTICE_STYLE = `position: fixed; inset: auto 1rem 1rem auto; z-index: 1000100;
  max-width: min(30rem, 80vw); padding: 0.6rem 1rem; border: 1px solid #fff6; border-radius: 0.5rem;
  color: #fff; font: 1rem/1.35 "Source Sans", sans-serif; cursor: pointer`;

/** @type {(text: string, role: "status" | "alert") => void} */
function showNotice(text, role) {
  const notice = Object.assign(element("div", "", text), { id: NOTICE_ID, role });
  notice.style.cssText = `${NOTICE_STYLE}; background: ${role === "alert" ? "#a8260b" : "#26304a"}`;
  notice.title = "Click to dismiss";
  notice.onclick = () => notice.remove();
  clearNotice();
  document.body.append(notice);
}

/** Say what is under way, until `clearNotice` is called. */
export function showProgress(/** @type {string} */ text) {
  showNotice(text, "status");
}

/** Say that something has failed. It stays until it is clicked, or another notice comes. */
export function showFailure(/** @type {string} */ text) {
  showNotice(text, "alert");
}

export function clearNotice() {
  document.getElementById(NOTICE_ID)?.remove();
}
