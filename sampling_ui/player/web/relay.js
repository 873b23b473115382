// The component that carries runs to the player, and its requests back. It is separate from the
// player's component, so that a slider's move does not send the player's code again. Either may be
// mounted first.

import { deliver } from "./mailbox.js";

/**
 * @param {object} component
 * @param {Uint8Array} component.data A line of JSON, and then a picture or nothing.
 * @param {(name: string, value: object) => void} component.setStateValue
 */
export default function relay({ data, setStateValue }) {
  const lineEnd = data.indexOf(10);
  const line = new TextDecoder().decode(data.subarray(0, lineEnd));
  const header = JSON.parse(line);
  const reply = (/** @type {object} */ request) => setStateValue("request", request);
  deliver(header.channel, { line, header, picture: data.subarray(lineEnd + 1), reply });
  return () => deliver(header.channel, null);
}
