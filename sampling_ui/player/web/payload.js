/** @import {Column, Columns, Moment, Payload, Recipe, Value, When} from "./types.js" */

const COLUMN_TYPES = { float64: Float64Array, float32: Float32Array, uint8: Uint8Array };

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
  const made = new Float64Array(columns[recipe.source]);
  if (recipe.kind === "exponential") {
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
 * @param {Value} value
 * @param {Moment} moment
 */
export function valueAt(value, moment) {
  if (typeof value === "number") return value;
  return moment.columns[value.column][Math.max(0, moment.step - value.lag)];
}

/**
 * @param {When | null} when
 * @param {Moment} moment
 */
export function holds(when, moment, step = moment.step) {
  return when === null || moment.columns[when.column][step] === when.equals;
}
