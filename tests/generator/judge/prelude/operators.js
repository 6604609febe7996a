// The operators, under the names that the translator gives them.
import { compareTexts } from "./code_points.js";
import { Class, Instance, fail, number, string } from "./values.js";

/** @import { Value } from "./values.js" */
/** @typedef {(a: Value, b: Value) => Value} Operator */

/** @satisfies {Record<string, (a: Value) => Value>} */
export const UNARY = {
  negate: (a) => -number(a),
  invert: (a) => ~number(a),
};

/** @satisfies {Record<string, Operator>} */
export const BINARY = {
  multiply: (a, b) => number(a) * number(b),
  divide: (a, b) => number(a) / number(b),
  remainder: (a, b) => number(a) % number(b),
  add: (a, b) => (typeof a === "string" ? a + string(b) : number(a) + number(b)),
  subtract: (a, b) => number(a) - number(b),
  shiftLeft: (a, b) => number(a) << number(b),
  shiftRight: (a, b) => number(a) >> number(b),
  shiftUnsigned: (a, b) => number(a) >>> number(b),
  and: (a, b) => number(a) & number(b),
  xor: (a, b) => number(a) ^ number(b),
  or: (a, b) => number(a) | number(b),
  less: (a, b) => (typeof a === "string" ? compareTexts(a, string(b)) < 0 : number(a) < number(b)),
  atMost: (a, b) => (typeof a === "string" ? compareTexts(a, string(b)) <= 0 : number(a) <= number(b)),
  greater: (a, b) => (typeof a === "string" ? compareTexts(a, string(b)) > 0 : number(a) > number(b)),
  atLeast: (a, b) => (typeof a === "string" ? compareTexts(a, string(b)) >= 0 : number(a) >= number(b)),
  is: (a, b) => (b instanceof Class ? a instanceof Instance && a.ofClass.descendsFrom(b) : fail()),
  equal: (a, b) => a === b,
  unequal: (a, b) => a !== b,
};
