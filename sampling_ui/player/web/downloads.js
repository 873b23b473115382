// The component that receives a file in parts, and saves it. The server's side is
// exports/downloads.py.

import { leavingUntil, noticeArrival } from "./leaving.js";
import { clearNotice, showFailure, showProgress } from "./notice.js";
import { saveFile } from "./save.js";

/**
 * @typedef {object} PartHeader
 * @property {string} ticket Names one click on a download button.
 * @property {number} turn Counts the messages, so that each differs from the last.
 * @property {string} name
 * @property {string} type
 * @property {number} offset
 * @property {number | null} size Of the whole file. Null while it is being made.
 * @property {string} failure
 */

/** @type {(ticket: string, name: string) => typeof transfer} */
const newTransfer = (ticket, name) => ({ ticket, name, parts: [], received: 0, done: !ticket });

// The transfer is kept here, not on the component's element, so that it survives a change of page.
/** @type {{ticket: string, name: string, parts: Blob[], received: number, done: boolean}} */
let transfer = newTransfer("", "");

function finishTransfer(/** @type {string} */ failure) {
  Object.assign(transfer, { parts: [], done: true });
  if (failure) showFailure(`${transfer.name} could not be downloaded. ${failure}`);
}

/** @type {(header: PartHeader, part: Uint8Array<ArrayBuffer>) => void} */
function takePart({ name, type, offset, size, failure }, part) {
  if (failure) return finishTransfer(failure);
  if (size === null) return showProgress(`Making ${name}…`);
  if (offset !== transfer.received) return; // a part that came twice
  transfer.parts.push(new Blob([part]));
  transfer.received += part.length;
  if (transfer.received < size) {
    return showProgress(`Downloading ${name}… ${Math.floor((100 * transfer.received) / size)}%`);
  }
  saveFile(new Blob(transfer.parts, { type }), name);
  clearNotice();
  finishTransfer("");
}

// Streamlit drops a click or a receipt if the page changes before it is handled. So while a file is
// awaited and nothing comes, the receipt is sent again, with the kind of file that was asked for.
const FIRST_REMINDER_MS = 2000;
const MOST_REMINDERS = 7;
let wantedKind = "";
let reminderTimer = 0;
let receiptsSent = 0;
/** @type {(name: string, value: object) => void} */
let setReceiverState = () => {};

function sendReceipt(/** @type {string} */ wanted) {
  if (performance.now() < leavingUntil()) return;
  const { ticket, received, done } = transfer;
  setReceiverState("receipt", { ticket, received, done, wanted, number: ++receiptsSent });
}

/** Wait twice as long each time, so as not to add to the load of a busy server. */
function remindLater(/** @type {number} */ count) {
  clearTimeout(reminderTimer);
  reminderTimer = setTimeout(
    () => {
      if (count < MOST_REMINDERS) {
        sendReceipt(wantedKind);
        remindLater(count + 1);
      } else if (wantedKind || !transfer.done) {
        wantedKind = "";
        finishTransfer("");
        showFailure("The file could not be downloaded. The server did not answer. Try again.");
      }
    },
    FIRST_REMINDER_MS * 2 ** Math.min(count, 4),
  );
}

document.addEventListener(
  "click",
  ({ target }) => {
    const button = target instanceof Element ? target.closest("button:enabled") : null;
    const holder = button?.closest('[class*="st-key-download_"]');
    const kind = holder?.className.match(/st-key-download_(\w+)/)?.[1];
    if (!kind) return;
    wantedKind = kind;
    if (transfer.done) showProgress("Asking for the file…");
    remindLater(0);
  },
  true,
);

/** @param {{data: unknown, setStateValue: (name: string, value: object) => void}} component */
export default function receive({ data, setStateValue }) {
  setReceiverState = setStateValue;
  noticeArrival();
  if (!(data instanceof Uint8Array)) {
    if (!transfer.done) finishTransfer("The connection to the server was lost. Try again.");
    if (!wantedKind) clearTimeout(reminderTimer);
    return;
  }
  const lineEnd = data.indexOf(10);
  /** @type {PartHeader} */
  const header = JSON.parse(new TextDecoder().decode(data.subarray(0, lineEnd)));
  if (header.ticket !== transfer.ticket) {
    transfer = newTransfer(header.ticket, header.name);
    if (header.name.endsWith(`.${wantedKind}`)) wantedKind = "";
  }
  if (!transfer.done) takePart(header, data.slice(lineEnd + 1));
  sendReceipt("");
  remindLater(0);
}
