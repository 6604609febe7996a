// Numbers from and to text, and the module `math`.
import { number, whole } from "../values.js";
import { trim } from "./strings.js";

/** @import { Functions, Methods } from "./index.js" */

const DIGITS = String.raw`\d+(_\d+)*`;
const DECIMAL = String.raw`(${DIGITS}(\.(${DIGITS})?)?|\.${DIGITS})([eE][+-]?${DIGITS})?`;
const NUMBER = new RegExp(`^([+-]?)(Infinity|0[xX][\\da-fA-F]+(_[\\da-fA-F]+)*|0[bB][01]+(_[01]+)*|${DECIMAL})$`);

/** @param {string} text */
export function parseNumber(text) {
  const match = NUMBER.exec(trim(text));
  return match && (match[1] === "-" ? -1 : 1) * Number(match[2].replaceAll("_", ""));
}

/** @type {Methods<number>} */
export const NUMBER_METHODS = {
  toFixed: [0, 1, (value, digits = 0) => value.toFixed(whole(digits, 0, 100))],
};

/**
 * @param {number} least @param {number} most @param {(...args: number[]) => number | boolean} body
 * @returns {Functions[string]}
 */
const numeric = (least, most, body) => [least, most, (...args) => body(...args.map(number))];

/**
 * Powers come from the C library, which gives 1 in these cases where JavaScript gives NaN.
 * @param {number} x @param {number} y
 */
const power = (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);

const AS_IN_JAVASCRIPT = /** @type {const} */ ([
  ...["floor", "ceil", "trunc", "abs", "sqrt", "exp", "log", "log2", "log10"],
  ...["sin", "cos", "tan", "asin", "acos", "atan"],
]);

export const MATH_CONSTANTS = { pi: Math.PI, e: Math.E, inf: Infinity, nan: NaN };

/** @type {Functions} */
export const MATH_FUNCTIONS = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, numeric(1, 1, Math[name])])),
  round: numeric(1, 1, (x) => (x < 0 ? -Math.round(-x) : Math.round(x))),
  pow: numeric(2, 2, power),
  hypot: numeric(1, Infinity, Math.hypot),
  min: numeric(1, Infinity, Math.min),
  max: numeric(1, Infinity, Math.max),
  atan2: numeric(2, 2, Math.atan2),
  imul: numeric(2, 2, Math.imul),
  isNaN: numeric(1, 1, Number.isNaN),
  // The docs do not give the sequence, so a program may rely on no more than its bounds.
  random: [0, 0, () => 0.5],
  seed: [1, 1, (seed) => void number(seed)],
};
