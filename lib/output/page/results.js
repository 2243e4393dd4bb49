// The results that the program put into the page.
/* exported readResults, extent, formatNumber, withUnit */

/** @typedef {[number, number, number, string]} Packed Least, greatest, count, digits of base 64. */
/** @typedef {Record<string, number[]>} Fields */
/** @typedef {{row: number, step: ?number, picture: Fields, interfaces: Fields[]}} Frame */
/** @typedef {{name: string, unit: string, values: number[]}} Series */
/** @typedef {{kind: string, x: Series, y: Series, firstDrop?: number[]}} Curve */
/** @typedef {{name: string, length: number[], g1: number[], g2: number[]}} Crack */
/** @typedef {{name: string, x: Series, y: Series, fitted: number[], model: Fields}} FittedCurve */
/**
 * @typedef {object} Results A fit has the first six and `fit`, and a run all but that.
 * @property {string} title
 * @property {string} origin
 * @property {string} date
 * @property {string} stopped Why the work ended early, or "".
 * @property {string[]} warnings
 * @property {[string, string][]} findings
 * @property {FittedCurve[]} [fit]
 * @property {Record<string, string>} units
 * @property {number} width
 * @property {string} scheme
 * @property {string} rotations
 * @property {string} follow
 * @property {Inputs} inputs
 * @property {Fields} picture Points, their numbers in triangles and in lines, and the bodies of both.
 * @property {string[]} bodyNames
 * @property {string[]} interfaceNames
 * @property {Record<string, number>} events The row of each.
 * @property {Frame[]} frames
 * @property {Fields} history
 * @property {Curve[]} curves
 * @property {Crack[]} cracks
 */

const DIGIT_VALUES = new Map(
  [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"]
    .map((digit, value) => [digit, value]));

/**
 * @param {Packed} packed
 * @returns {number[]}
 */
function unpack([least, greatest, count, digits]) {
  // Rounding just past zero would add a whole division to an axis.
  const [low, high] =
    [least, greatest].map((end) => (Math.abs(end) < 1e-9 * (greatest - least) ? 0 : end));
  const width = digits.length / count;
  const levels = Math.max(64 ** width - 1, 1);
  return Array.from({length: count}, (_, i) => {
    let code = 0;
    for (let place = 0; place < width; place++) {
      code = 64 * code + (DIGIT_VALUES.get(digits[width * i + place]) ?? 0);
    }
    return low + ((high - low) * code) / levels;
  });
}

/**
 * @param {string} source
 * @returns {Results}
 */
function readResults(source) {
  const results = JSON.parse(source);
  if (results.fit !== undefined) {
    return results;
  }
  for (const holder of [results, ...results.frames]) {
    for (const fields of [holder.picture, ...(holder.interfaces ?? [])]) {
      for (const name of Object.keys(fields)) {
        fields[name] = unpack(fields[name]);
      }
    }
  }
  for (const name of ["triangles", "lines", "triangleBodies", "lineBodies"]) {
    results.picture[name] = results.picture[name].map(Math.round);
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

/**
 * @param {string} name
 * @param {string} unit
 * @returns {string}
 */
function withUnit(name, unit) {
  return unit === "" ? name : `${name} (${unit})`;
}
