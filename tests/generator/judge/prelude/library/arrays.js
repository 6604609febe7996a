// The methods of arrays. Those that are generators let their callback yield.
import { call, callNow } from "../calls.js";
import { compareTexts } from "../code_points.js";
import { textOf } from "../text.js";
import { array, callable, fail, number, string, truth, whole } from "../values.js";

/** @import { Methods } from "./index.js" */
/** @import { Frame, Value } from "../values.js" */

/** @param {Value} a @param {Value} b */
function naturalOrder(a, b) {
  if (typeof a === "string") return compareTexts(a, string(b));
  const [x, y] = [number(a), number(b)];
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}

/**
 * It sorts a copy, so that a comparer that throws leaves the order as it was.
 * @param {Value[]} items @param {Value} [compare]
 */
function sort(items, compare) {
  const comparer = compare === undefined ? undefined : callable(compare);
  const sorted = [...items].sort(comparer ? (a, b) => number(callNow(comparer, [a, b])) : naturalOrder);
  if (sorted.length !== items.length) fail();
  return Object.assign(items, sorted);
}

/**
 * Calls `callback` with each element, and gives both that and the result to `visit`, until `visit` returns true.
 * @param {Value[]} items @param {Value} callback @param {(result: Value, item: Value) => boolean | void} visit
 * @returns {Generator<unknown, {item: Value} | undefined, Value>} the element at which it stopped
 */
function* search(items, callback, visit) {
  callable(callback);
  for (const item of items) if (visit(yield call(callback, [item]), item)) return { item };
}

/** @type {Record<string, (items: Value[], callback: Value) => Frame>} */
const WALKERS = {
  *map(items, change) {
    /** @type {Value[]} */
    const results = [];
    yield* search(items, change, (result) => void results.push(result));
    return results;
  },
  *filter(items, test) {
    /** @type {Value[]} */
    const kept = [];
    yield* search(items, test, (result, item) => void (truth(result) && kept.push(item)));
    return kept;
  },
  *find(items, test) {
    return (yield* search(items, test, truth))?.item;
  },
  *some(items, test) {
    return (yield* search(items, test, truth)) !== undefined;
  },
  *every(items, test) {
    return (yield* search(items, test, (result) => !truth(result))) === undefined;
  },
  *forEach(items, action) {
    yield* search(items, action, () => false);
  },
};

/** @param {Value[]} items @param {Value} combine @param {Value} total @returns {Frame} */
function* reduce(items, combine, total) {
  callable(combine);
  for (const item of items) total = yield call(combine, [total, item]);
  return total;
}

/** @param {Value[]} items @param {string} separator */
const join = (items, separator) => Array.from(items, textOf).join(separator);

/** @type {Methods<Value[]>} */
export const ARRAY_METHODS = {
  push: [1, Infinity, (items, ...values) => void items.push(...values)],
  pop: [0, 0, (items) => (items.length > 0 ? items.pop() : fail())],
  insert: [2, 2, (items, index, value) => void items.splice(whole(index, 0, items.length), 0, value)],
  removeAt: [1, 1, (items, index) => items.splice(whole(index, 0, items.length - 1), 1)[0]],
  clear: [0, 0, (items) => void items.splice(0)],
  fill: [1, 1, (items, value) => items.fill(value)],
  reverse: [0, 0, (items) => items.reverse()],
  sort: [0, 1, sort],
  slice: [0, 2, (items, start = 0, end = Infinity) => items.slice(whole(start), whole(end))],
  concat: [1, Infinity, (items, ...others) => items.concat(...others.map(array))],
  indexOf: [1, 2, (items, value, from = 0) => items.indexOf(value, whole(from))],
  contains: [1, 1, (items, value) => items.indexOf(value) >= 0],
  join: [0, 1, (items, separator = ",") => join(items, string(separator))],
  reduce: [2, 2, reduce],
  ...Object.fromEntries(Object.entries(WALKERS).map(([name, walker]) => [name, [1, 1, walker]])),
};
