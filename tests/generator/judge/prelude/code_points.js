// A string of JavaScript is indexed and ordered by UTF-16 units, and one of Quartz by code points.

const SURROGATE = /[\uD800-\uDFFF]/;

// The last answer is kept, or a walk along a string would take quadratic time.
let lastText = "";
/** @type {string | string[]} */
let lastPoints = "";

/** Something whose elements are the code points of the text. @param {string} text */
export function codePoints(text) {
  if (text !== lastText) {
    lastText = text;
    lastPoints = SURROGATE.test(text) ? [...text] : text;
  }
  return lastPoints;
}

/** Positions are as for `slice`. @param {string} text @param {number} start @param {number} [end] */
export function sliceText(text, start, end) {
  const part = codePoints(text).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

/** The position in code points of an offset in units. -1 stays as it is. @param {string} text @param {number} offset */
export const positionOf = (text, offset) => (offset < 0 ? -1 : codePoints(text.slice(0, offset)).length);

/** Negative, zero or positive. UTF-8 has the order of the code points. @param {string} a @param {string} b */
export const compareTexts = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
