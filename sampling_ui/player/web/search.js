// Matching what is typed in the gallery's search box.

/** Return a text's words, in lower case and without accents. */
export function wordsOf(/** @type {string} */ text) {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  // "2-D" is one word, and British and American endings are the same.
  return (
    plain
      .replace(/(\d)-d\b/g, "$1d")
      .replace(/(?<=..i)z(?=[eai])/g, "s")
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/**
 * Say whether one of `words` begins with `typed`, or is its singular.
 * @param {string[]} words
 * @param {string} typed
 */
export function hasWord(words, typed) {
  return words.some((word) => word.startsWith(typed) || (word.length > 2 && `${word}s` === typed));
}

/**
 * Return `note` in pieces, from a little before the first of the `typed` words that it has.
 * @param {string} note
 * @param {string[]} typed
 * @returns {{text: string, isMatch: boolean}[]}
 */
export function excerpt(note, typed) {
  const parts = note.split(/([\p{L}\p{N}]+(?:-D\b)?)/u).map((text) => ({
    text,
    isMatch: typed.some((each) => hasWord(wordsOf(text), each)),
  }));
  // Words and the gaps between them take turns, so this goes back three words.
  const from = parts.findIndex(({ isMatch }) => isMatch) - 6;
  return from > 1 ? [{ text: "…", isMatch: false }, ...parts.slice(from)] : parts;
}
