// Some browsers record as if for a live stream, and leave the length out of the file's header.
// A video player then shows no length and cannot seek. These functions write it in.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

// The IDs of Matroska's elements (RFC 9559), on which WebM is built.
const [SEGMENT, SEEK_HEAD, INFO] = [0x18538067, 0x114d9b74, 0x1549a966];
const [TIMESTAMP_SCALE, DURATION] = [0x2ad7b1, 0x4489];

const bigEndian = (/** @type {Bytes} */ bytes) => bytes.reduce((sum, byte) => 256 * sum + byte, 0);

/**
 * List the WebM elements between two offsets. Each is an ID, a size, and its content.
 * @param {Bytes} bytes
 * @param {number} from
 * @param {number} to
 */
function webmElements(bytes, from, to) {
  // The leading zeros of a number's first byte tell how many more bytes it has.
  const after = (/** @type {number} */ at) => at + Math.clz32(bytes[at]) - 23;
  const elements = [];
  for (let at = from; at < to; ) {
    const sizeAt = after(at);
    const start = after(sizeAt);
    const size = bytes.slice(sizeAt, start);
    size[0] &= 0xff >> size.length;
    const end = start + bigEndian(size);
    elements.push({ id: bigEndian(bytes.subarray(at, sizeAt)), sizeAt, start, end });
    at = end;
  }
  return elements;
}

/** @type {(bytes: Bytes, seconds: number) => Bytes[]} */
function webmWithDuration(bytes, seconds) {
  const segment = webmElements(bytes, 0, bytes.length).find(({ id }) => id === SEGMENT);
  const sections = segment ? webmElements(bytes, segment.start, bytes.length) : [];
  const info = sections.find(({ id }) => id === INFO);
  if (!segment || !info) return [bytes];
  const fields = webmElements(bytes, info.start, info.end);
  const [scale, duration] = [TIMESTAMP_SCALE, DURATION].map((wanted) => {
    const field = fields.find(({ id }) => id === wanted);
    return field && bytes.subarray(field.start, field.end);
  });
  const ticks = (1e9 * seconds) / (scale ? bigEndian(scale) : 1e6);
  if (duration) {
    const view = new DataView(bytes.buffer, duration.byteOffset);
    if (bigEndian(duration) === 0)
      view[duration.length > 4 ? "setFloat64" : "setFloat32"](0, ticks);
    return [bytes];
  }
  // Making room moves all that follows, which would spoil a stated size or an index of positions.
  const isIndexed = sections.some(({ id, start, end }) => id === SEEK_HEAD && end > start);
  if (isIndexed || segment.end <= bytes.length) return [bytes];
  const added = new DataView(new ArrayBuffer(4 + 11));
  added.setUint32(0, 0x10000000 + (info.end - info.start + 11)); // the new size, in four bytes
  added.setUint16(4, DURATION);
  added.setUint8(6, 0x80 + 8);
  added.setFloat64(7, ticks);
  return [bytes.subarray(0, info.sizeAt), new Uint8Array(added.buffer), bytes.subarray(info.start)];
}

/**
 * Return the offset of the content of the MP4 box at the end of `path`, if there is one.
 * @param {DataView} view
 * @param {string[]} path
 */
function mp4Box(view, path) {
  let [at, end] = [0, view.byteLength];
  for (const name of path) {
    const wanted = bigEndian(new TextEncoder().encode(name));
    while (at + 8 <= end && view.getUint32(at + 4) !== wanted) at += view.getUint32(at) || end;
    if (at + 8 > end) return null;
    [at, end] = [at + 8, at + view.getUint32(at)];
  }
  return at;
}

/** @type {(bytes: Bytes, seconds: number) => Bytes[]} */
function mp4WithDuration(bytes, seconds) {
  const view = new DataView(bytes.buffer);
  const header = mp4Box(view, ["moov", "mvhd"]);
  if (header === null) return [bytes];
  // Two dates, the ticks in a second, then the duration. Version 1 has 64 bits for each time.
  const width = bytes[header] === 1 ? 8 : 4;
  const scaleAt = header + 4 + 2 * width;
  if (bigEndian(bytes.subarray(scaleAt + 4, scaleAt + 4 + width)) === 0) {
    view.setUint32(scaleAt + width, Math.round(seconds * view.getUint32(scaleAt)));
  }
  return [bytes];
}

/**
 * Return the clip with its length in its header. A length that the browser wrote is kept.
 * @param {Blob} clip
 * @param {"mp4" | "webm"} format
 * @param {number} seconds
 */
export async function withDuration(clip, format, seconds) {
  const stamp = format === "mp4" ? mp4WithDuration : webmWithDuration;
  const parts = stamp(new Uint8Array(await clip.arrayBuffer()), seconds);
  return new Blob(parts, { type: `video/${format}` });
}
