// How other components reach the player. They are separate scripts, so they share data and events
// through `window`.

/**
 * @typedef {object} Delivery A message from the server, as relay.js passes it on.
 * @property {string} line The header as it came.
 * @property {any} header
 * @property {Uint8Array} picture
 * @property {(request: object) => void} reply
 */

/**
 * @type {Window & {samplingLabDeliveries?: Record<string, Delivery | null>,
 *   samplingLabPlayer?: HTMLElement, samplingLabValues?: Record<string, number>}}
 */
const mailbox = window;
const DELIVERY = "sampling-lab-delivery-";
const ARRIVAL = "sampling-lab-player";
const SLIDING = "sampling-lab-sliders";

/**
 * @param {string} channel
 * @param {Delivery | null} delivery Null once the channel has left the page.
 */
export function deliver(channel, delivery) {
  const before = mailbox.samplingLabDeliveries?.[channel];
  mailbox.samplingLabDeliveries = { ...mailbox.samplingLabDeliveries, [channel]: delivery };
  // Streamlit hands over the latest message again when the theme changes.
  const isRepeat =
    before?.line === delivery?.line && before?.picture.length === delivery?.picture.length;
  if (!isRepeat) mailbox.dispatchEvent(new Event(DELIVERY + channel));
}

/**
 * Hear of the message that is waiting on a channel, and of every later one.
 * @param {string} channel
 * @param {(delivery: Delivery) => void} listener
 * @param {AbortSignal} signal
 */
export function subscribe(channel, listener, signal) {
  const notify = () => {
    const delivery = mailbox.samplingLabDeliveries?.[channel];
    if (delivery) listener(delivery);
  };
  mailbox.addEventListener(DELIVERY + channel, notify, { signal });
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
 * Call `listener` with every slider's value, by its setting's name: now, and after each move.
 * @param {(values: Record<string, number>) => void} listener
 * @param {AbortSignal} signal
 */
export function followSliders(listener, signal) {
  const notify = () => listener(mailbox.samplingLabValues ?? {});
  mailbox.addEventListener(SLIDING, notify, { signal });
  notify();
}
