// Colours for the editor. They are a guess from the look of each word; what the code means is the toolchain's business.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** @typedef {[pattern: RegExp, style: string | null][]} Rules */

const KEYWORDS = `break case catch class const continue default else export extends finally for if import in is return
  static super switch this throw try var while`;

/** @type {Rules} */
const QUARTZ = [
  [/^(\/\/|#!).*/, "comment"],
  [/^\d[\w.]*/, "number"],
  [/^\.[\p{L}_][\p{L}\d_]*(?![\p{L}\d_(])/u, null],
  [/^(true|false|nil)\b/, "number"],
  [new RegExp(`^(${KEYWORDS.replace(/\s+/g, "|")})\\b`), "keyword"],
  [/^[\p{L}_][\p{L}\d_]*(?=\()/u, "labelName"],
  [/^[\p{L}_][\p{L}\d_]*/u, null],
];

/** @type {Rules} */
const ASSEMBLY = [
  [/^;.*/, "comment"],
  [/^"(\\.|[^"\\])*"?/, "string"],
  [/^[#&@$]?-?\d[\w.]*/, "number"],
  [/^(@\w+|\w+:|\.\w+)/, "labelName"],
];

/**
 * @param {import("@codemirror/language").StringStream} stream
 * @param {Rules} rules
 */
function applyRules(stream, rules) {
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (!rule) stream.next();
  return rule?.[1] ?? null;
}

// The state is a stack of what will close the comments, strings and braces that are open.
const quartz = StreamLanguage.define({
  startState: () => ({ closers: /** @type {string[]} */ ([]) }),
  token(stream, { closers }) {
    const closer = closers.at(-1);
    if (closer && closer !== "}") {
      if (stream.match(closer)) closers.pop();
      else if (closer === '"' && stream.match("${")) closers.push("}");
      else if (stream.next() === "\\" && closer !== "*/") stream.next();
      return closer === "*/" ? "comment" : "string";
    }
    if (stream.match("/*")) {
      closers.push("*/");
      return "comment";
    }
    if (stream.match(/^["'{]/)) closers.push(stream.current().replace("{", "}"));
    else if (stream.match("}")) closers.pop();
    else return applyRules(stream, QUARTZ);
    return closers.length && closers.at(-1) !== "}" ? "string" : null;
  },
  indent: ({ closers }, rest, { unit }) => unit * Math.max(0, closers.length - Number(rest.startsWith("}"))),
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
});

const assembly = StreamLanguage.define({
  token(stream) {
    const isFirst = stream.pos === stream.indentation();
    if (stream.match(/^[A-Za-z_]\w*\b(?!:)/)) return isFirst ? "keyword" : null;
    return applyRules(stream, ASSEMBLY);
  },
  languageData: { commentTokens: { line: ";" } },
});

const style = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.labelName, color: "var(--call)" },
]);

/** @param {boolean} isQuartz */
export function colours(isQuartz) {
  return [isQuartz ? quartz : assembly, syntaxHighlighting(style)];
}
