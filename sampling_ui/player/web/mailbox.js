// How other components reach the player. They are separate scripts, so they meet on the window.

/** @type {Window & {samplingLabRun?: Uint8Array | null, samplingLabPlayer?: HTMLElement,
 *   samplingLabValues?: Record<string, number>}} */
const mailbox = window;
const DELIVERY = "sampling-lab-run";
const ARRIVAL = "sampling-lab-player";
const SLIDING = "sampling-lab-sliders";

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
  mailbox.dispatchEvent(new Event(ARRIVAL));
}

/**
 * Hear of the player that is on the page, and of every later one.
 * @param {(root: HTMLElement) => void} listener
 * @param {AbortSignal} signal
 */
export function followPlayer(listener, signal) {
  const notify = () =>
    mailbox.samplingLabPlayer?.isConnected && listener(mailbox.samplingLabPlayer);
  mailbox.addEventListener(ARRIVAL, notify, { signal });
  notify();
}

export function tellValues(/** @type {Record<string, number>} */ values) {
  mailbox.samplingLabValues = values;
  mailbox.dispatchEvent(new Event(SLIDING));
}

/**
 * Hear where every slider stands, by its setting's name: now, and after each move of the hand.
 * @param {(values: Record<string, number>) => void} listener
 * @param {AbortSignal} signal
 */
export function followSliders(listener, signal) {
  const notify = () => listener(mailbox.samplingLabValues ?? {});
  mailbox.addEventListener(SLIDING, notify, { signal });
  notify();
}
