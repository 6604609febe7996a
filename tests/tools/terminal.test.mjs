// The REPL and the debugger, as a person at a terminal meets them. These need a build with libedit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { folderWith, patience, Terminal } from "./support.mjs";

const UP = "\x1b[A", LEFT = "\x1b[D", CTRL_A = "\x01", CTRL_D = "\x04";

async function startRepl(context, folder = folderWith(context)) {
  const repl = new Terminal(context, folder);
  await repl.type("", /Quartz .*\n> $/);
  return repl;
}

test("the REPL edits lines, and keeps its history for the next time", patience, async (context) => {
  const folder = folderWith(context);
  const first = await startRepl(context, folder);
  await first.type(`2 * 3${LEFT}1${CTRL_A}1\r`, /\n156\n> $/);
  await first.type('"é".upper()\r', /\n"É"\n> $/);
  await first.type(`${UP}${UP} + 1\r`, /\n157\n> $/);
  await first.type(CTRL_D, /\n/);
  assert.equal(await first.status, 0);

  const second = await startRepl(context, folder);
  await second.type(`${UP}${UP}\r`, /\n"É"\n> $/);
  await second.type("os.exit(7)\r", /\n/);
  assert.equal(await second.status, 7);
});

test("the REPL reads on while an entry is unfinished", patience, async (context) => {
  const repl = await startRepl(context);
  await repl.type("double(n) {\r", /\n\. $/);
  await repl.type("\treturn n * 2;\r", /\n\. $/);
  await repl.type("}\r", /\n> $/);
  await repl.type("[double(\r", /\n\. $/);
  await repl.interrupt(/\n> $/);
  await repl.type("double(21)\r", /\n42\n> $/);
});

test("the REPL completes names, members, fields and methods", patience, async (context) => {
  const repl = await startRepl(context);
  await repl.type('var shelf = {book: {title: "ab"}}\r', /\n> $/);
  await repl.type("she\t.b\t.t\t.upp\t()\r", /\n"AB"\n> $/);
  await repl.type("mat\t.sq\t(81)\r", /\n9\n> $/);
  await repl.type("math.lo\t\t", /\nlog {2}log10 {2}log2\n/);
});

test("Ctrl-C stops the running code and nothing else", patience, async (context) => {
  const repl = await startRepl(context);
  await repl.type("var turns = 0\r", /\n> $/);
  await repl.type('while (true) { turns++; if (turns == 1e6) print("hot"); }\r', /\nhot\n/);
  await repl.interrupt(/error: interrupted[^]*\n> $/);
  await repl.type('print("asleep"); time.sleep(1000)\r', /\nasleep\n/);
  await repl.interrupt(/error: interrupted[^]*\n> $/);
  await repl.interrupt(/\n> $/);
  await repl.type("turns >= 1e6\r", /\ntrue\n> $/);
});

test("Ctrl-C pauses a program in the debugger, and ends an evaluation", patience, async (context) => {
  const folder = folderWith(context, { "spin.qz": 'var done = false;\nprint("go");\nwhile (!done) {}\nprint("out");\n' });
  const debug = new Terminal(context, folder, "debug spin.qz");
  await debug.type("", /spin.qz:1[^]*\(debug\) $/);
  await debug.type("c\r", /\ngo\n/);
  await debug.interrupt(/paused in <top level>[^]*\(debug\) $/);
  await debug.type('p print("in"); while (true) {}\r', /\nin\n/);
  await debug.interrupt(/interrupted[^]*\(debug\) $/);
  await debug.type("p done = true\r", /\(debug\) $/);
  await debug.type("c\r", /\nout\n/);
  assert.equal(await debug.status, 0);
});
