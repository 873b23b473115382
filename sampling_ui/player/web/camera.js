// Saving the player as a picture, or as a short clip.

/** @import {Theme} from "./types.js" */
import { element, find, setAttribute } from "./dom.js";
import { photograph } from "./photograph.js";

const LONGEST_CLIP = 15_000; // milliseconds
const CLIP_TYPES = ["video/webm", "video/mp4"];

/** @type {(blob: Blob, name: string) => void} */
function download(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Camera {
  #root;
  #button;
  #film = element("canvas", "");
  #type = CLIP_TYPES.find((type) => window.MediaRecorder?.isTypeSupported(type));
  #recorder = /** @type {MediaRecorder | null} */ (null);

  constructor(/** @type {HTMLElement} */ root) {
    this.#root = root;
    this.#button = find(root, "[data-action=clip]");
    this.#button.hidden = !this.#type;
  }

  get recording() {
    return this.#recorder !== null;
  }

  savePicture(/** @type {Theme} */ theme) {
    const [canvas, name] = [element("canvas", ""), `sampling-step-${this.#root.dataset.step}.png`];
    photograph(canvas, this.#root, theme, Math.max(devicePixelRatio, 1.5));
    canvas.toBlob((blob) => blob && download(blob, name));
  }

  start(/** @type {Theme} */ theme) {
    photograph(this.#film, this.#root, theme, devicePixelRatio);
    const options = { mimeType: this.#type, videoBitsPerSecond: 5e6 };
    const recorder = new MediaRecorder(this.#film.captureStream(30), options);
    recorder.ondataavailable = ({ data }) => download(data, `sampling.${this.#type?.slice(6)}`);
    recorder.start();
    this.#recorder = recorder;
    setAttribute(this.#button, "aria-pressed", true);
    setTimeout(() => this.#recorder === recorder && this.stop(), LONGEST_CLIP);
  }

  /** Add what has just been drawn to the clip, if one is being recorded. */
  film(/** @type {Theme} */ theme) {
    if (this.#recorder) photograph(this.#film, this.#root, theme, devicePixelRatio);
  }

  stop() {
    this.#recorder?.stop();
    this.#recorder = null;
    setAttribute(this.#button, "aria-pressed", false);
  }
}
