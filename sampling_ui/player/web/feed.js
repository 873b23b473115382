// The component that carries a run. It is apart from the player's, so that a slider does not
// send the player's code again, and either of the two may be mounted first.

import { deliver } from "./mailbox.js";

/** @param {{data: unknown}} component */
export default function feed({ data }) {
  deliver(data instanceof Uint8Array ? data : null);
  return () => deliver(null);
}
