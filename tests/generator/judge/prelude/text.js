// Values as text.
import { callNow } from "./calls.js";
import { Callable, Class, ERROR, Fiber, Instance, Range, Table, UNSPECIFIED, string } from "./values.js";

/** @import { Value } from "./values.js" */

/** @type {Record<string, string>} */
const ESCAPES = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\0": "\\0", "\\": "\\\\", '"': '\\"' };

/** Undocumented: which characters are escaped. @param {string} text */
function quote(text) {
  /** @param {string} character */
  const escape = (character) => ESCAPES[character] ?? `\\u{${character.charCodeAt(0).toString(16).toUpperCase()}}`;
  return `"${text.replace(/["\\]|[^ -~\x80-\uFFFF]/g, escape)}"`;
}

/** @param {Value} value */
const nested = (value) => (typeof value === "string" ? quote(value) : textOf(value));

/** Undocumented: whatever is not ASCII counts as a letter here. @param {string} name */
const fieldName = (name) => (/^(?!\d)[\w\x80-\uFFFF]+$/.test(name) ? name : quote(name));

/** The containers whose text is being made. @type {Set<object>} */
const open = new Set();

/**
 * @template Part
 * @param {Iterable<Part>} parts of a container
 * @param {(part: Part) => string} show
 * @param {string} brackets
 */
function container(parts, show, brackets, prefix = "") {
  if (open.has(parts)) return `${brackets[0]}...${brackets[1]}`;
  open.add(parts);
  try {
    return prefix + brackets[0] + Array.from(parts, show).join(", ") + brackets[1];
  } finally {
    open.delete(parts);
  }
}

/** @param {Table | Instance} owner */
function fields(owner, prefix = "") {
  return container(owner.fields, ([name, value]) => `${fieldName(name)}: ${nested(value)}`, "{}", prefix);
}

/**
 * Undocumented: a field `toString` serves too, and an error without a message is its class alone.
 * @param {Instance} instance
 */
function instanceText(instance) {
  const { ofClass } = instance;
  const toString = instance.fields.get("toString") ?? ofClass.findMethod("toString")?.boundTo(instance);
  if (toString instanceof Callable) return string(callNow(toString, []));
  if (!ofClass.descendsFrom(ERROR)) return fields(instance, `${ofClass.name} `);
  const message = textOf(instance.fields.get("message") ?? "");
  return message === "" ? ofClass.name : `${ofClass.name}: ${message}`;
}

/** What `print`, `str` and `${...}` give. @param {Value} value @returns {string} */
export function textOf(value) {
  if (value === null) return "nil";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return container(value, nested, "[]");
  if (value instanceof Table) return fields(value);
  if (value instanceof Instance) return instanceText(value);
  if (value instanceof Callable) return `<function ${value.name ?? UNSPECIFIED}>`;
  if (value instanceof Class) return `<class ${value.name}>`;
  if (value instanceof Fiber) return "<fiber>";
  if (value instanceof Range) return `range(${value.start}, ${value.end}${value.step === 1 ? "" : `, ${value.step}`})`;
  return container(value, ([key, entry]) => `${nested(key)}: ${nested(entry)}`, "{}", "Map ");
}
