// The functions that belong to no module, and the methods of errors and fibers.
import { callNow, resume } from "../calls.js";
import { codePoints } from "../code_points.js";
import { textOf } from "../text.js";
import { ERROR, Fiber, Instance, Range, Suspension, Table } from "../values.js";
import { callable, fail, number, string, truth, typeOf, whole } from "../values.js";
import { write } from "../world.js";
import { parseNumber } from "./numbers.js";

/** @import { Functions, Methods } from "./index.js" */
/** @import { Value } from "../values.js" */

/** @param {Value} table @returns {Map<Value, Value>} */
function entriesOf(table) {
  return table instanceof Table || table instanceof Instance ? table.fields : table instanceof Map ? table : fail();
}

/** @param {Value} table @param {Value} key */
const keyFor = (table, key) => (table instanceof Map ? key : string(key));

/** @param {Value} value */
function length(value) {
  if (typeof value === "string") return codePoints(value).length;
  return Array.isArray(value) ? value.length : value instanceof Instance ? fail() : entriesOf(value).size;
}

/** @param {Value} table @param {Value} key */
function remove(table, key) {
  const value = entriesOf(table).get(keyFor(table, key));
  entriesOf(table).delete(key);
  return value;
}

/** @param {number} code */
const character = (code) => (code >= 0xd800 && code <= 0xdfff ? fail() : String.fromCodePoint(code));

/** @param {Value[]} args */
function range(...args) {
  const [start, end, step = 1] = (args.length === 1 ? [0, ...args] : args).map(number);
  return [start, end, step].some(Number.isNaN) || step === 0 ? fail() : new Range(start, end, step);
}

/** @param {Value} isTrue @param {Value} [message] */
function assert(isTrue, message) {
  if (truth(isTrue)) return;
  throw message === undefined ? fail() : callNow(ERROR, [message]);
}

/** @type {Functions} */
export const FUNCTIONS = {
  print: [0, Infinity, (...values) => write(`${values.map(textOf).join(" ")}\n`)],
  len: [1, 1, length],
  str: [1, 1, textOf],
  num: [1, 1, (text) => (typeof text === "number" ? text : parseNumber(string(text)))],
  type: [1, 1, typeOf],
  chr: [1, 1, (code) => character(whole(code, 0, 0x10ffff))],
  array: [1, 2, (size, fill = null) => Array(whole(size, 0, 2 ** 28)).fill(fill)],
  range: [1, 3, range],
  assert: [1, 2, assert],
  keys: [1, 1, (table) => [...entriesOf(table).keys()]],
  values: [1, 1, (table) => [...entriesOf(table).values()]],
  has: [2, 2, (table, key) => entriesOf(table).has(keyFor(table, key))],
  remove: [2, 2, remove],
  Map: [0, 0, () => new Map()],
  Fiber: [1, 1, (body) => new Fiber(callable(body))],
  yield: [0, 1, (value = null) => new Suspension(value)],
};

/** @type {Methods<Instance>} */
export const ERROR_METHODS = {
  init: [0, 1, (error, message = "") => void error.fields.set("message", textOf(message))],
};

/** @type {Methods<Fiber>} */
export const FIBER_METHODS = {
  resume: [0, 1, resume],
  isDone: [0, 0, (fiber) => fiber.state === "done"],
};
