const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const GROUPED = new Intl.NumberFormat("en-US");

export function count(/** @type {number} */ value) {
  return GROUPED.format(value);
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const text = size >= 1e16 ? fromLog(Math.log(size)) : size.toFixed(decimals);
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

/** Write exp(log) to three significant digits, even where a float could not hold it. */
export function fromLog(/** @type {number} */ log) {
  if (Number.isNaN(log)) return "–";
  if (log === -Infinity) return "0";
  if (log === Infinity) return "∞";
  if (log === 0) return "1";
  // The log came as a 32-bit float, which at this size is too coarse to give the leading digits.
  if (Math.abs(log) > 1e4) return log < 0 ? "≈0" : "≈∞";
  let exponent = Math.floor(log / Math.LN10);
  let digits = Number(Math.exp(log - exponent * Math.LN10).toFixed(2));
  if (digits >= 10) [digits, exponent] = [1, exponent + 1];
  if (exponent >= -3 && exponent < 3) return (digits * 10 ** exponent).toFixed(2 - exponent);
  const power = String(exponent).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${digits.toFixed(2)}×10${power.replace("-", "⁻")}`;
}

/**
 * Write a number to `decimals` places, or with null to three significant digits.
 * @param {number} value
 * @param {number | null} decimals
 */
export function number(value, decimals) {
  if (decimals !== null) return fixed(value, decimals);
  return (value < 0 ? "−" : "") + fromLog(Math.log(Math.abs(value)));
}

/**
 * @param {string} text
 * @param {number} most Characters, the ellipsis included.
 */
export function shortened(text, most) {
  return text.length > most ? `${text.slice(0, Math.max(1, most - 1))}…` : text;
}

/**
 * @param {number} total
 * @param {boolean} burning
 * @param {number | null} outside The share that is out of view, if any could be.
 */
export function drawsInWords(total, burning, outside) {
  const draws = `${count(total)} ${burning ? "burn-in " : ""}draw${total === 1 ? "" : "s"}`;
  if (burning) return `${draws}, to be discarded`;
  if (outside === null) return draws;
  const share = 100 * outside;
  const percent = share > 0 && share < 0.05 ? "under 0.1" : share.toFixed(share ? 1 : 0);
  return `${draws}, ${percent}% out of view`;
}
