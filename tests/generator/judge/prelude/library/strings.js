// The methods of strings.
import { codePoints, positionOf, sliceText } from "../code_points.js";
import { fail, string, whole } from "../values.js";

/** @import { Methods } from "./index.js" */
/** @import { Value } from "../values.js" */

const MOST_BYTES = 2 ** 30;

// JavaScript's own `trim` has another idea of white space.
/** @param {string} text */
const trimStart = (text) => text.replace(/^\p{White_Space}+/u, "");
/** @param {string} text */
const trimEnd = (text) => text.replace(/\p{White_Space}+$/u, "");
/** @param {string} text */
export const trim = (text) => trimEnd(trimStart(text));

/**
 * Where a search starts, in units. Undocumented: it is clamped to the string.
 * @param {string} text @param {Value} from
 */
const offsetOf = (text, from) => sliceText(text, 0, Math.max(0, whole(from))).length;

/** @param {string} text @param {Value} [separator] */
function split(text, separator) {
  if (separator === undefined) return text.match(/\P{White_Space}+/gu)?.slice() ?? [];
  return separator === "" ? [...text] : text.split(string(separator));
}

/**
 * An empty part occurs between any two code points, and at both ends.
 * @param {string} text @param {string} part @param {string} by
 */
const replace = (text, part, by) => (part === "" ? ["", ...text, ""] : text.split(part)).join(by);

/** @param {string} text @param {number} count */
const repeat = (text, count) => (Buffer.byteLength(text) * count <= MOST_BYTES ? text.repeat(count) : fail());

/** @param {string} text @param {Value} width @param {Value} fill */
function padding(text, width, fill = " ") {
  const missing = whole(width) - codePoints(text).length;
  const fillLength = codePoints(string(fill)).length;
  if (missing <= 0) return "";
  return fillLength > 0 ? sliceText(repeat(string(fill), Math.ceil(missing / fillLength)), 0, missing) : fail();
}

/** @param {string} text @param {Value} index */
function codeAt(text, index) {
  const points = codePoints(text);
  return points[whole(index, 0, points.length - 1)].codePointAt(0);
}

/** @type {Methods<string>} */
export const STRING_METHODS = {
  slice: [0, 2, (text, start = 0, end = Infinity) => sliceText(text, whole(start), whole(end))],
  indexOf: [1, 2, (text, part, from = 0) => positionOf(text, text.indexOf(string(part), offsetOf(text, from)))],
  lastIndexOf: [
    1,
    2,
    (text, part, from = Infinity) => positionOf(text, text.lastIndexOf(string(part), offsetOf(text, from))),
  ],
  contains: [1, 1, (text, part) => text.includes(string(part))],
  startsWith: [1, 1, (text, part) => text.startsWith(string(part))],
  endsWith: [1, 1, (text, part) => text.endsWith(string(part))],
  split: [0, 1, split],
  replace: [2, 2, (text, part, by) => replace(text, string(part), string(by))],
  trim: [0, 0, trim],
  trimStart: [0, 0, trimStart],
  trimEnd: [0, 0, trimEnd],
  upper: [0, 0, (text) => text.toUpperCase()],
  lower: [0, 0, (text) => text.toLowerCase()],
  repeat: [1, 1, (text, count) => repeat(text, whole(count, 0))],
  padStart: [1, 2, (text, width, fill) => padding(text, width, fill) + text],
  padEnd: [1, 2, (text, width, fill) => text + padding(text, width, fill)],
  codeAt: [1, 1, codeAt],
};
