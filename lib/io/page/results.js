// The results that the program put into the page.
/* exported readResults, extent, formatNumber */

/** @typedef {[number, number, string]} Packed The least and greatest value, and 3 digits each. */
/** @typedef {Record<string, number[]>} Fields */
/** @typedef {{step: number, bodies: Fields[], interfaces: Fields[]}} Frame */
/**
 * @typedef {object} Curve
 * @property {string} forceName
 * @property {string} displacementName
 * @property {number[]} force
 * @property {number[]} displacement
 */
/**
 * @typedef {object} Results
 * @property {string} title
 * @property {string} version
 * @property {string} case
 * @property {string[]} settings
 * @property {string} stopped Why the run ended early, or "".
 * @property {string[]} warnings
 * @property {[string, string][]} findings
 * @property {Fields[]} bodies
 * @property {Fields[]} interfaces
 * @property {string[]} interfaceNames
 * @property {Frame[]} frames
 * @property {Fields} history
 * @property {Curve[]} curves
 */

/**
 * @param {Packed} packed
 * @returns {number[]}
 */
function unpack([least, greatest, digits]) {
  // Rounding just past zero would add a whole division to an axis.
  const [low, high] =
    [least, greatest].map((end) => (Math.abs(end) < 1e-9 * (greatest - least) ? 0 : end));
  const levels = 2 ** 18 - 1;
  const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  /** @param {number} index */
  const digit = (index) => alphabet.indexOf(digits[index]);
  return Array.from({length: digits.length / 3}, (_, i) => {
    const code = 4096 * digit(3 * i) + 64 * digit(3 * i + 1) + digit(3 * i + 2);
    return low + ((high - low) * code) / levels;
  });
}

/**
 * @param {string} source
 * @returns {Results}
 */
function readResults(source) {
  const results = JSON.parse(source);
  for (const holder of [results, ...results.frames]) {
    for (const fields of [...holder.bodies, ...holder.interfaces]) {
      for (const name of Object.keys(fields)) {
        fields[name] = unpack(fields[name]);
      }
    }
  }
  return results;
}

/**
 * @param {number[][]} lists
 * @returns {[number, number]} The least and the greatest value in all of them.
 */
function extent(lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

/**
 * @param {number} value
 * @returns {string} Five figures at most, in any system of units.
 */
function formatNumber(value) {
  const rounded = Number(value.toPrecision(5));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}
