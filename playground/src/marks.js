// Turns the commands' messages into marks in the editor.

// The first line, the line of source, the carets under it, and the help.
const MESSAGE = /^[^\s:]+:(\d+):(\d+): (error|warning): (.*)(?:\n.*\n *\|\s*(\^+))?(?:\n *= help: (.*))?/gm;

/**
 * @param {string} messages
 * @param {import("@codemirror/state").Text} source
 * @returns {import("@codemirror/lint").Diagnostic[]}
 */
export function marksFor(messages, source) {
  return [...messages.matchAll(MESSAGE)].map(([, lineNumber, column, severity, message, carets = "^", help]) => {
    const line = source.line(Math.max(1, Math.min(Number(lineNumber), source.lines)));
    // A column counts code points, and the editor UTF-16 units.
    const offset = (/** @type {number} */ count) => line.from + [...line.text].slice(0, count).join("").length;
    return {
      from: offset(Number(column) - 1),
      to: offset(Number(column) - 1 + carets.length),
      severity: severity === "error" ? "error" : "warning",
      message: help ? `${message}\n${help}` : message,
    };
  });
}
