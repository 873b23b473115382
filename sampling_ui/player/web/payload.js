/** @import {Beat, Column, Columns, Moment, Payload, Recipe, Value, When} from "./types.js" */

const COLUMN_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint8: Uint8Array,
};

/**
 * @param {Recipe} recipe
 * @param {Columns} columns Those made so far.
 * @param {ArrayBuffer} buffer
 * @param {number} start Where the arrays begin in `buffer`.
 * @returns {Column}
 */
function makeColumn(recipe, columns, buffer, start) {
  if (recipe.kind === "array") {
    return new COLUMN_TYPES[recipe.type](buffer, start + recipe.offset, recipe.length);
  }
  const source = columns[recipe.source];
  if (recipe.kind === "rownumbers") {
    const numbers = new Int16Array(source[source.length - 1]);
    for (let step = 1; step < source.length; step++) {
      for (let row = source[step - 1]; row < source[step]; row++) {
        numbers[row] = recipe.first + row - source[step - 1];
      }
    }
    return numbers;
  }
  const made = new Float64Array(source);
  if (recipe.kind === "earlier") made.copyWithin(1, 0);
  else if (recipe.kind === "exponential") {
    for (let i = 0; i < made.length; i++) made[i] = Math.exp(made[i]);
  } else {
    const when = columns[recipe.when];
    made[0] = recipe.first;
    for (let i = 1; i < made.length; i++) if (when[i] !== 1) made[i] = made[i - 1];
  }
  return made;
}

/**
 * Unpack what payload.py packed.
 * @param {Uint8Array} bytes
 * @returns {Payload}
 */
export function decode(bytes) {
  // The bytes arrive at an arbitrary offset, and a float array must be aligned: hence the copy.
  const { buffer } = new Uint8Array(bytes);
  const headerLength = new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, headerLength)));
  /** @type {Columns} */
  const columns = {};
  for (const [name, recipe] of Object.entries(header.columns)) {
    columns[name] = makeColumn(recipe, columns, buffer, 4 + headerLength);
  }
  return { ...header, columns };
}

/**
 * This step's rows run from `first` up to `end`, and have got as far as `latest`.
 * @param {Beat} beat
 * @param {Moment} moment
 */
export function rowsAt(beat, { columns, step, phase, progress }) {
  const [first, end] = [columns[beat.bounds][Math.max(0, step - 1)], columns[beat.bounds][step]];
  const share = phase === beat.phase ? progress : Number(phase > beat.phase);
  return { first, end, latest: Math.min(first + Math.floor(share * (end - first)), end - 1) };
}

/**
 * @param {Value} value
 * @param {Moment} moment
 */
export function valueAt(value, moment) {
  if (typeof value === "number") return value;
  if (value.beat) return moment.columns[value.column][rowsAt(value.beat, moment).latest];
  return moment.columns[value.column][Math.max(0, moment.step - value.lag)];
}

/**
 * @param {When | null} when
 * @param {Moment} moment
 */
export function holds(when, moment, step = moment.step) {
  return when === null || moment.columns[when.column][step] === when.equals;
}
