// The player in an exported page, which holds its run as base64.

import { find } from "./dom.js";
import { decode } from "./payload.js";
import { Player } from "./player.js";

const packed = atob(find(document, "#run").textContent ?? "");
const offline = new Player(find(document, "[data-testid=player]"), null);
offline.load(decode(Uint8Array.from(packed, (each) => each.charCodeAt(0))));
matchMedia("(prefers-color-scheme: dark)").onchange = () => offline.restyle();
