// The module `re`, for the patterns that JavaScript shares with PCRE2. The grammar keeps to those.
import { callNow } from "../calls.js";
import { positionOf } from "../code_points.js";
import { textOf } from "../text.js";
import { Table, callable, fail, string } from "../values.js";

/** @import { Functions } from "./index.js" */
/** @import { Value } from "../values.js" */

const LINE_END = String.raw`(?:\r\n|\r(?!\n)|(?<!\r)\n)`;

/** The items that JavaScript reads otherwise, spelled out. @param {string} flags @returns {Record<string, string>} */
function respellings(flags) {
  return {
    "\\s": "[ \\t-\\r]",
    "\\S": "[^ \\t-\\r]",
    ".": flags.includes("s") ? "[^]" : "[^\\r\\n]",
    "^": flags.includes("m") ? `(?:^|(?<=${LINE_END})(?!$))` : "^",
    $: flags.includes("m") ? `(?=${LINE_END}|$)` : `(?=${LINE_END}?$)`,
  };
}

/** @param {Value} pattern */
function compile(pattern) {
  const [, flags = "", rest] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(string(pattern)) ?? fail();
  const respelled = respellings(flags);
  const source = rest.replace(/\\.|\[(?:\\.|[^\]])*\]|./gsu, (item) => respelled[item] ?? item);
  try {
    return new RegExp(source, flags.includes("i") ? "giu" : "gu");
  } catch {
    return fail();
  }
}

/** V8 can find an empty match between the two halves of a surrogate pair. @param {RegExpExecArray} match */
const startsAtCodePoint = ({ input, index }) => !/[\uDC00-\uDFFF]/.test(input.charAt(index));

/** @param {Value} pattern @param {Value} text */
const matchesOf = (pattern, text) => [...string(text).matchAll(compile(pattern))].filter(startsAtCodePoint);

/** @param {RegExpExecArray} match */
const groupsOf = (match) => match.slice(1).map((group) => group ?? null);

/** @param {RegExpExecArray} match */
function describe(match) {
  return new Table([
    ["text", match[0]],
    ["start", positionOf(match.input, match.index)],
    ["end", positionOf(match.input, match.index + match[0].length)],
    ["groups", groupsOf(match)],
    ["named", new Table(Object.entries(match.groups ?? {}).map(([name, group]) => [name, group ?? null]))],
  ]);
}

/** @param {string} template @param {RegExpExecArray} match */
function expand(template, match) {
  return template.replace(/\$(?:([$\d])|\{(\w+)\})/g, (_, short, long) => {
    const name = short ?? long;
    if (name === "$") return name;
    const groups = { ...Object.fromEntries(match.entries()), ...match.groups };
    return name in groups ? groups[name] ?? "" : fail();
  });
}

/**
 * The text between the matches, and what `fill` makes of each.
 * @template Part
 * @param {string} text @param {RegExpExecArray[]} matches @param {(match: RegExpExecArray) => Part[]} fill
 */
function cut(text, matches, fill) {
  let done = 0;
  const parts = matches.flatMap((match) => {
    const before = text.slice(done, match.index);
    done = match.index + match[0].length;
    return [before, ...fill(match)];
  });
  return [...parts, text.slice(done)];
}

/** @param {Value} pattern @param {Value} text @param {Value} by */
function replace(pattern, text, by) {
  if (typeof by !== "string") callable(by);
  /** @param {RegExpExecArray} match */
  const fill = (match) => [typeof by === "string" ? expand(by, match) : textOf(callNow(by, [describe(match)]))];
  return cut(string(text), matchesOf(pattern, text), fill).join("");
}

/** An empty match makes no empty piece. @param {Value} pattern @param {string} text */
function split(pattern, text) {
  let done = 0;
  const separators = matchesOf(pattern, text).filter(({ 0: matched, index }) => {
    if (matched === "" && (index === done || index === text.length)) return false;
    done = index + matched.length;
    return true;
  });
  return cut(text, separators, groupsOf);
}

/** @type {Functions} */
export const RE_FUNCTIONS = {
  test: [2, 2, (pattern, text) => matchesOf(pattern, text).length > 0],
  find: [2, 2, (pattern, text) => matchesOf(pattern, text).slice(0, 1).map(describe)[0]],
  findAll: [2, 2, (pattern, text) => matchesOf(pattern, text).map(describe)],
  replace: [3, 3, replace],
  split: [2, 2, (pattern, text) => split(pattern, string(text))],
};
