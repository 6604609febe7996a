// Puts the library together. Its parts are tables that give the least and the most arguments of each function, and its
// body. An argument that is left out is `undefined`, so a default is written as in JavaScript.
import { Callable, ERROR, Module } from "../values.js";
import { ARRAY_METHODS } from "./arrays.js";
import { ERROR_METHODS, FIBER_METHODS, FUNCTIONS } from "./core.js";
import { JSON_FUNCTIONS } from "./json.js";
import { MATH_CONSTANTS, MATH_FUNCTIONS, NUMBER_METHODS } from "./numbers.js";
import { RE_FUNCTIONS } from "./re.js";
import { STRING_METHODS } from "./strings.js";
import { FS_FUNCTIONS, IO_FUNCTIONS, OS_FUNCTIONS } from "./system.js";
import { TIME_FUNCTIONS } from "./time.js";

/** @import { Result, Value } from "../values.js" */
/** @typedef {Record<string, [number, number, (...args: Value[]) => Result]>} Functions */
/**
 * The receiver does not count among the arguments.
 * @template Receiver
 * @typedef {Record<string, [number, number, (receiver: Receiver, ...args: Value[]) => Result]>} Methods
 */

/** @param {string} prefix @param {Methods<any>} table @returns {[string, Callable][]} */
function callables(prefix, table, receivers = 0) {
  return Object.entries(table).map(([name, [least, most, body]]) => [
    name,
    new Callable(prefix + name, least + receivers, most + receivers, body),
  ]);
}

/** @param {string} name @param {Functions} functions @param {Record<string, Value>} constants */
function makeModule(name, functions, constants = {}) {
  const members = [...callables(`${name}.`, functions), ...Object.entries(constants)];
  return new Module(name, members.map(([member, value]) => [member, () => value]));
}

ERROR.methods = new Map(callables("Error.", ERROR_METHODS, 1));

export const GLOBALS = {
  ...Object.fromEntries(callables("", FUNCTIONS)),
  Error: ERROR,
  math: makeModule("math", MATH_FUNCTIONS, MATH_CONSTANTS),
  json: makeModule("json", JSON_FUNCTIONS),
  re: makeModule("re", RE_FUNCTIONS),
  io: makeModule("io", IO_FUNCTIONS),
  fs: makeModule("fs", FS_FUNCTIONS),
  os: makeModule("os", OS_FUNCTIONS),
  time: makeModule("time", TIME_FUNCTIONS),
};

/** By the name of the receiver's type. */
export const METHODS = new Map(
  Object.entries({ string: STRING_METHODS, array: ARRAY_METHODS, number: NUMBER_METHODS, fiber: FIBER_METHODS }).map(
    ([type, table]) => [type, new Map(callables(`${type}.`, table, 1))],
  ),
);
