// The runs in an exported page. They were packed by exports/archive.py.

/** Undo one line of the archive. */
async function unpackPiece(/** @type {string} */ line) {
  const [width, letters] = [Number(line[0]), atob(line.slice(1))];
  const deflated = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) deflated[i] = letters.charCodeAt(i);

  const inflater = new DecompressionStream("deflate");
  const writer = inflater.writable.getWriter();
  const [inflated] = await Promise.all([
    new Response(inflater.readable).arrayBuffer(),
    writer.write(deflated),
    writer.close(),
  ]);

  const byPlace = new Uint8Array(inflated);
  const [piece, entries] = [new Uint8Array(byPlace.length), byPlace.length / width];
  for (let place = 0; place < width; place++) {
    for (let i = 0; i < entries; i++) piece[i * width + place] = byPlace[place * entries + i];
  }
  return piece;
}

/** Unpacks a piece when it is first needed, and keeps it. */
export class Archive {
  #lines;
  /** @type {Promise<Uint8Array>[]} */
  #pieces = [];

  constructor(/** @type {string} */ text) {
    this.#lines = text.split("\n");
  }

  /** Return the bytes of the run that has these pieces. */
  async run(/** @type {number[]} */ numbers) {
    for (const number of numbers) this.#pieces[number] ??= unpackPiece(this.#lines[number]);
    const pieces = await Promise.all(numbers.map((number) => this.#pieces[number]));
    const bytes = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
    let offset = 0;
    for (const piece of pieces) {
      bytes.set(piece, offset);
      offset += piece.length;
    }
    return bytes;
  }
}
