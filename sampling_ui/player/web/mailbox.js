// How other components reach the player. They are separate scripts, so they meet on the window.

/** @typedef {HTMLElement & {stopReporting?: () => void}} PlayerRoot */
/** @type {Window & {samplingLabRun?: Uint8Array | null, samplingLabPlayer?: PlayerRoot}} */
const mailbox = window;
const DELIVERY = "sampling-lab-run";

export function deliver(/** @type {Uint8Array | null} */ bytes) {
  mailbox.samplingLabRun = bytes;
  mailbox.dispatchEvent(new Event(DELIVERY));
}

/**
 * Hear of the run that is waiting, and of every later one.
 * @param {(bytes: Uint8Array | null) => void} listener
 * @param {AbortSignal} signal
 */
export function subscribe(listener, signal) {
  const notify = () => listener(mailbox.samplingLabRun ?? null);
  mailbox.addEventListener(DELIVERY, notify, { signal });
  notify();
}

export function announce(/** @type {HTMLElement} */ root) {
  mailbox.samplingLabPlayer = root;
}

export const shownPlayer = () => mailbox.samplingLabPlayer;
