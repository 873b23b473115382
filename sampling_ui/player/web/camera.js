// Saving the player as a picture, or as a short clip.

/** @import {Theme} from "./types.js" */
import { element, find, setAttribute } from "./dom.js";
import { withDuration } from "./duration.js";
import { showFailure } from "./notice.js";
import { photograph } from "./photograph.js";
import { saveFile } from "./save.js";

const LONGEST_CLIP = 15_000; // milliseconds
const STILL_INTERVAL = 200; // milliseconds between the frames of a picture that is at rest
// Slide programs play H.264 in MP4, and may not play the others.
const CLIP_TYPES = ["video/mp4;codecs=avc1", "video/mp4", "video/webm"];

/**
 * Start recording a canvas with the first of `types` that works, and save the clip once it stops.
 * @param {HTMLCanvasElement} film
 * @param {string[]} types
 * @param {() => void} onEnd
 * @returns {() => void} What stops it.
 */
function record(film, [mimeType, ...others], onEnd) {
  const stream = film.captureStream(30);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 5e6 });
  const format = mimeType.includes("mp4") ? "mp4" : "webm";
  const parts = /** @type {Blob[]} */ ([]);
  const began = performance.now();
  let ended = 0;
  let stop = () => {
    ended = performance.now();
    recorder.stop();
  };
  recorder.ondataavailable = ({ data }) => data.size && parts.push(data);
  recorder.onstop = async () => {
    for (const track of stream.getTracks()) track.stop();
    // A browser may claim a type, and then find that it has no encoder for a picture of this size.
    if (!parts.length && !ended && others.length) {
      stop = record(film, others, onEnd);
      return;
    }
    if (!ended) onEnd();
    if (!parts.length) return showFailure("Nothing was recorded. Try a longer clip.");
    const seconds = ((ended || performance.now()) - began) / 1000;
    saveFile(await withDuration(new Blob(parts), format, seconds), `sampling.${format}`);
  };
  recorder.start();
  return () => stop();
}

export class Camera {
  #root;
  #button;
  #photo = element("canvas", "");
  /** The canvas that is recorded. It keeps its first size, since an MP4 cannot change size. */
  #film = element("canvas", "");
  #paper = "";
  #types = CLIP_TYPES.filter((type) => window.MediaRecorder?.isTypeSupported(type));
  #stopRecording = /** @type {(() => void) | null} */ (null);

  constructor(/** @type {HTMLElement} */ root) {
    this.#root = root;
    this.#button = find(root, "[data-action=clip]");
    this.#button.hidden = this.#types.length === 0;
  }

  get recording() {
    return this.#stopRecording !== null;
  }

  savePicture(/** @type {Theme} */ theme) {
    const [canvas, name] = [element("canvas", ""), `sampling-step-${this.#root.dataset.step}.png`];
    photograph(canvas, this.#root, theme, Math.max(devicePixelRatio, 1.5));
    canvas.toBlob((blob) => blob && saveFile(blob, name));
  }

  start(/** @type {Theme} */ theme) {
    photograph(this.#photo, this.#root, theme, devicePixelRatio);
    Object.assign(this.#film, { width: this.#photo.width, height: this.#photo.height });
    this.#paper = theme.colors.paper;
    this.#expose();
    const stopRecorder = record(this.#film, this.#types, () => this.stop());
    // A canvas that is not drawn on gives no frames, and a pause at the end would be lost.
    const stills = setInterval(() => this.#expose(), STILL_INTERVAL);
    const limit = setTimeout(() => this.stop(), LONGEST_CLIP);
    this.#stopRecording = () => {
      clearInterval(stills);
      clearTimeout(limit);
      stopRecorder();
    };
    setAttribute(this.#button, "aria-pressed", true);
  }

  /** Add what has just been drawn to the clip, if one is being recorded. */
  film(/** @type {Theme} */ theme) {
    if (!this.recording) return;
    photograph(this.#photo, this.#root, theme, devicePixelRatio);
    this.#expose();
  }

  stop() {
    this.#stopRecording?.();
    this.#stopRecording = null;
    setAttribute(this.#button, "aria-pressed", false);
  }

  /** Copy the latest photograph onto the film, as large as fits. */
  #expose() {
    const [photo, film] = [this.#photo, this.#film];
    const context = /** @type {CanvasRenderingContext2D} */ (film.getContext("2d"));
    const scale = Math.min(film.width / photo.width, film.height / photo.height);
    const [width, height] = [scale * photo.width, scale * photo.height];
    context.fillStyle = this.#paper;
    context.fillRect(0, 0, film.width, film.height);
    context.drawImage(photo, (film.width - width) / 2, (film.height - height) / 2, width, height);
  }
}
