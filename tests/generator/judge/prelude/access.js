// Elements, properties, methods, and the walk of a `for ... in`. Translated programs use all that is exported.
import { call, resume } from "./calls.js";
import { codePoints } from "./code_points.js";
import { METHODS } from "./library/index.js";
import { Callable, Class, Fiber, Instance, Module, Range, Table, fail, string, typeOf, whole } from "./values.js";
import { world } from "./world.js";

/** @import { Operator } from "./operators.js" */
/** @import { Value } from "./values.js" */

/** @param {Value | Module} value */
const hasFields = (value) => value instanceof Table || value instanceof Instance;

/** The method of a class or a built-in type, unless a field hides it. @param {Value} owner @param {string} name */
function visibleMethod(owner, name) {
  if (owner instanceof Instance) return owner.fields.has(name) ? undefined : owner.ofClass.findMethod(name);
  return METHODS.get(typeOf(owner))?.get(name);
}

/** @param {Value | Module} owner @param {string} name @returns {Value} */
export function getProperty(owner, name) {
  if (owner instanceof Table) return owner.fields.get(name) ?? null;
  if (owner instanceof Instance && owner.fields.has(name)) return owner.fields.get(name) ?? null;
  if (owner instanceof Module) return (owner.members.get(name) ?? fail())();
  if (owner instanceof Class) return owner.findStatic(name) ?? fail();
  return visibleMethod(owner, name)?.boundTo(owner) ?? fail();
}

/** @param {Value} owner @param {string} name @param {Value} value */
export function setProperty(owner, name, value) {
  (hasFields(owner) ? owner.fields : fail()).set(name, value);
  return value;
}

/** Undocumented: an instance is indexed like an object. @param {Value} owner @param {Value} key @returns {Value} */
export function getElement(owner, key) {
  if (owner instanceof Map) return owner.get(key) ?? null;
  if (hasFields(owner)) return getProperty(owner, string(key));
  const elements = typeof owner === "string" ? codePoints(owner) : Array.isArray(owner) ? owner : fail();
  return elements[whole(key, 0, elements.length - 1)];
}

/** @param {Value} owner @param {Value} key @param {Value} value */
export function setElement(owner, key, value) {
  if (Array.isArray(owner)) owner[whole(key, 0, owner.length - 1)] = value;
  else if (owner instanceof Map) owner.set(Number.isNaN(key) ? fail() : key, value);
  else setProperty(owner, string(key), value);
  return value;
}

// A compound assignment fetches its target, evaluates its right side, and then updates the target.

/** @typedef {{old: Value, store: (value: Value) => Value}} Target */

/** @param {Value} owner @param {string} name @returns {Target} */
export function fetchProperty(owner, name) {
  return { old: getProperty(owner, name), store: (value) => setProperty(owner, name, value) };
}

/** @param {Value} owner @param {Value} key @returns {Target} */
export function fetchElement(owner, key) {
  return { old: getElement(owner, key), store: (value) => setElement(owner, key, value) };
}

/** @param {Target} target @param {Operator} operator @param {Value} right */
export const update = (target, operator, right) => target.store(operator(target.old, right));

// `owner.name(...)` prepares its callee, evaluates the arguments, and then calls.

/** @typedef {{callee: Value} | {owner: Value, name: string}} PreparedCall */

/** @param {Value | Module} owner @param {string} name @returns {PreparedCall} */
export function prepareMethod(owner, name) {
  if (owner instanceof Module || (world.assignedFields.has(name) && !visibleMethod(owner, name)))
    return { callee: getProperty(owner, name) };
  return { owner, name };
}

/** @param {PreparedCall} prepared @param {Value[]} args */
export function callMethod(prepared, args) {
  if ("callee" in prepared) return call(prepared.callee, args);
  const { owner, name } = prepared;
  const method = visibleMethod(owner, name);
  return method ? call(method, [owner, ...args]) : call(getProperty(owner, name), args);
}

const EMPTY_INIT = new Callable("init", 1, 1, () => null);

/** `super.name` in a method of `child`. @param {Class} child @param {Instance} self @param {string} name */
export function superMethod(child, self, name) {
  return (child.parent()?.findMethod(name) ?? (name === "init" ? EMPTY_INIT : fail())).boundTo(self);
}

/** Undocumented: a fractional step is multiplied, not added up. @param {Range} range */
function* walkRange({ start, end, step }) {
  for (let count = 1, next = start; step > 0 ? next < end : next > end; next = start + count++ * step) yield next;
}

/** @param {Fiber} fiber */
function* walkFiber(fiber) {
  const isDone = () => fiber.state === "done";
  while (!isDone()) {
    const value = resume(fiber);
    if (!isDone()) yield value;
  }
}

/** The iterators of JavaScript treat a changing array or map as ours must. @param {Value} things */
export function walk(things) {
  if (typeof things === "string" || Array.isArray(things)) return things;
  if (things instanceof Range) return walkRange(things);
  if (things instanceof Fiber) return walkFiber(things);
  return things instanceof Table ? things.fields.keys() : things instanceof Map ? things.keys() : fail();
}
