// The values of Quartz. `nil` is null, and booleans, numbers, strings, arrays and maps are those of JavaScript.
//
// All of the prelude is written from docs/language.md and docs/library.md, not from the engine's source. A comment that
// starts "Undocumented" marks where those pages are silent, and the prelude does what the engine is seen to do.

/** @typedef {null | boolean | number | string | Container | Callable | Class | Fiber | Range} Value */
/** @typedef {any[] | Map<any, any> | Table | Instance} Container A type of JSDoc cannot hold itself. */
/** @typedef {Generator<unknown, Value | void, Value>} Frame A call in progress; see calls.js. */
/** @typedef {Value | void | Frame | Suspension} Result */

/** Stands for text whose wording is free. A program that prints it cannot be judged. */
export const UNSPECIFIED = "\u{10FFFD}";

/** What Quartz calls an object. */
export class Table {
  /** @param {Iterable<[string, Value]>} entries */
  constructor(entries) {
    this.fields = new Map(entries);
  }
}

export class Instance {
  /** @param {Class} ofClass */
  constructor(ofClass) {
    this.ofClass = ofClass;
    /** @type {Map<string, Value>} */
    this.fields = new Map();
    if (ofClass.descendsFrom(ERROR)) this.fields.set("message", "").set("trace", UNSPECIFIED);
  }
}

export class Callable {
  /**
   * @param {string | null} name
   * @param {number} least arguments
   * @param {number} most
   * @param {(...args: any[]) => Result} body
   */
  constructor(name, least, most, body) {
    this.name = name;
    this.least = least;
    this.most = most;
    this.body = body;
  }

  /** A method takes its receiver as its first argument. @param {Value} receiver */
  boundTo(receiver) {
    return new Callable(this.name, this.least - 1, this.most - 1, (...args) => this.body(receiver, ...args));
  }
}

export class Class {
  /**
   * @param {string} name
   * @param {() => Class | null} parent
   * @param {[string, Callable][]} methods
   * @param {[string, Callable][]} statics
   */
  constructor(name, parent, methods, statics) {
    this.name = name;
    this.parent = parent;
    this.methods = new Map(methods);
    this.statics = new Map(statics);
  }

  /** @param {string} name @returns {Callable | undefined} */
  findMethod(name) {
    return this.methods.get(name) ?? this.parent()?.findMethod(name);
  }

  /** @param {string} name @returns {Callable | undefined} */
  findStatic(name) {
    return this.statics.get(name) ?? this.parent()?.findStatic(name);
  }

  /** @param {Class} ancestor @returns {boolean} */
  descendsFrom(ancestor) {
    return this === ancestor || (this.parent()?.descendsFrom(ancestor) ?? false);
  }
}

export class Range {
  /** @param {number} start @param {number} end @param {number} step */
  constructor(start, end, step) {
    this.start = start;
    this.end = end;
    this.step = step;
  }
}

export class Fiber {
  /** @param {Callable | Class} body */
  constructor(body) {
    this.body = body;
    /** @type {"new" | "suspended" | "running" | "done"} */
    this.state = "new";
    /** @type {Frame[]} */
    this.stack = [];
  }
}

/** What the function `yield` returns, to have its fiber put aside. It is no value. */
export class Suspension {
  /** @param {Value} value */
  constructor(value) {
    this.value = value;
  }
}

/** A file, or a part of the library such as `math`. It is no value either. */
export class Module {
  /** @param {string} path @param {[string, () => Value][]} members */
  constructor(path, members = []) {
    this.path = path;
    this.members = new Map(members);
  }
}

/** The library gives it its `init`. */
export const ERROR = new Class("Error", () => null, [], []);

/** @param {Value} value */
export function typeOf(value) {
  if (value === null) return "nil";
  if (typeof value !== "object") return typeof value;
  if (Array.isArray(value)) return "array";
  if (value instanceof Table) return "object";
  if (value instanceof Instance) return "instance";
  if (value instanceof Callable) return "function";
  if (value instanceof Map) return "map";
  if (value instanceof Class) return "class";
  return value instanceof Fiber ? "fiber" : "range";
}

/** An error of the engine or the library. */
export function engineError() {
  const error = new Instance(ERROR);
  error.fields.set("message", UNSPECIFIED);
  return error;
}

/** @returns {never} */
export function fail() {
  throw engineError();
}

// Each of these returns its argument, or fails if that is of another type.

/** @param {Value | void} value */
export const truth = (value) => (typeof value === "boolean" ? value : fail());

/** @param {Value} value */
export const number = (value) => (typeof value === "number" ? value : fail());

/** @param {Value | void} value */
export const string = (value) => (typeof value === "string" ? value : fail());

/** @param {Value} value */
export const array = (value) => (Array.isArray(value) ? value : fail());

/** @param {Value} value */
export const callable = (value) => (value instanceof Callable || value instanceof Class ? value : fail());

/** Undocumented: a position or a count must be whole, but may be infinite. @param {Value} value */
export function whole(value, least = -Infinity, most = Infinity) {
  return typeof value === "number" && Math.trunc(value) === value && value >= least && value <= most ? value : fail();
}
