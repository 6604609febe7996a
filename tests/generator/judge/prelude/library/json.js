// The module `json`. JavaScript reads and writes the scalars. The containers are done here, since its objects would put
// keys that look like numbers first.
import { Instance, Table, fail, string, whole } from "../values.js";

/** @import { Functions } from "./index.js" */
/** @import { Value } from "../values.js" */

/** @param {string} text */
function parse(text) {
  try {
    JSON.parse(text);
  } catch {
    fail();
  }
  // The document is valid, so its commas and colons tell us nothing.
  const tokens = (text.match(/"(?:[^"\\]|\\.)*"|[[\]{}]|[^\s,:[\]{}]+/g) ?? []).reverse();
  /** @param {string} closing */
  const goesOn = (closing) => tokens.at(-1) !== closing || void tokens.pop();

  /** @returns {Value} */
  function take() {
    const token = tokens.pop() ?? "";
    if (token === "[") {
      const items = [];
      while (goesOn("]")) items.push(take());
      return items;
    }
    if (token === "{") {
      const table = new Table([]);
      while (goesOn("}")) table.fields.set(string(take()), take());
      return table;
    }
    const scalar = JSON.parse(token);
    return typeof scalar === "string" ? scalar.replace(/\p{Surrogate}/gu, "\uFFFD") : scalar;
  }
  return take();
}

/** @param {Value} value @returns {[string, Value][]} */
function membersOf(value) {
  if (value instanceof Table || value instanceof Instance) return [...value.fields];
  if (!(value instanceof Map)) fail();
  const members = new Map([...value].map(([key, entry]) => [typeof key === "number" ? `${key}` : string(key), entry]));
  return members.size === value.size ? [...members] : fail();
}

/**
 * `outer` has the containers that the value lies in.
 * @param {Value} value @param {string} indent @param {Value[]} outer @returns {string}
 */
function stringify(value, indent, outer) {
  if ((typeof value === "number" && !Number.isFinite(value)) || outer.includes(value)) fail();
  if (value === null || typeof value !== "object") return JSON.stringify(value);

  /** @param {Value} part */
  const inner = (part) => stringify(part, indent, [...outer, value]);
  /** @param {[string, Value]} member */
  const member = ([key, part]) => `${JSON.stringify(key)}:${indent && " "}${inner(part)}`;
  const [opening, closing] = Array.isArray(value) ? "[]" : "{}";
  const parts = Array.isArray(value) ? value.map(inner) : membersOf(value).map(member);
  const margin = indent && parts.length > 0 ? `\n${indent.repeat(outer.length)}` : "";
  return opening + parts.map((part) => margin + indent + part).join(",") + margin + closing;
}

/** Undocumented: `nil` is no indent. @param {Value} indent */
function indentText(indent) {
  if (typeof indent === "string") return Buffer.byteLength(indent) <= 10 ? indent : fail();
  return " ".repeat(whole(indent ?? 0, 0, 10));
}

/** @type {Functions} */
export const JSON_FUNCTIONS = {
  parse: [1, 1, (text) => parse(string(text))],
  stringify: [1, 2, (value, indent = null) => stringify(value, indentText(indent), [])],
};
