/** @import {Columns, Moment, Payload, Value, When} from "./types.js" */

const COLUMN_TYPES = { float64: Float64Array, float32: Float32Array, uint8: Uint8Array };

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
  for (const [name, { type, offset, length }] of Object.entries(header.columns)) {
    const Type = COLUMN_TYPES[/** @type {keyof COLUMN_TYPES} */ (type)];
    columns[name] = new Type(buffer, 4 + headerLength + offset, length);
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
