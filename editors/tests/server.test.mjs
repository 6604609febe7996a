// The language server, feature by feature. In a text, `|` is the cursor.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { Client, positionAfter, showLocations, showRange } from "./client.mjs";
import { editors, makeFolder, quartz } from "./workbench.mjs";

const SHAPES = `// The area of a square.
export area(side) { return side * side; }
export class Box { init(w) { this.width = w; } grow(by) {} static unit() {} }
hidden() {}
`;
const FILES = { "lib/shapes.qz": SHAPES, "lib/user.qz": 'import "shapes.qz" as s;\nconst area = s.area(1);\n' };
const IMPORT = 'import "lib/shapes.qz" as shapes;\n';

/**
 * @param {string} title
 * @param {(client: Client) => Promise<void>} use
 */
function session(title, use) {
  test(title, { timeout: 120_000 }, async context => {
    const client = new Client(makeFolder(context, FILES));
    context.after(() => client.server.kill());
    await use(await client.start());
    await client.stop();
  });
}

/** @param {import("vscode-languageserver-protocol").Diagnostic[]} list */
const showDiagnostics = list => list.map(item => `${item.severity} ${showRange(item.range)} ${item.message}`).join("|");

session("diagnostics follow the typing, in UTF-16 columns and with any line ends", async client => {
  const opened = await client.tell("didOpen", "main.qz", { text: '\r\n\rprint("é😀", prnt);' });
  assert.match(showDiagnostics(opened), /^1 2:13-17 `prnt` is not declared\ndid you mean `print`\?$/);
  const at = (/** @type {number} */ character) => ({ start: { line: 2, character }, end: { line: 2, character } });
  const contentChanges = [{ range: at(15), text: "i" }, { range: at(99), text: " var idle;" }];
  assert.match(showDiagnostics(await client.tell("didChange", "main.qz", { contentChanges })), /^2 2:25-29 `idle`/);
  assert.deepEqual(await client.tell("didClose", "main.qz"), []);
});

session("an importer sees unsaved text, and the saved one again after closing", async client => {
  assert.deepEqual(await client.tell("didOpen", "main.qz", { text: `${IMPORT}shapes.area(1);` }), []);
  let next = client.diagnostics("main.qz");
  await client.tell("didOpen", "lib/shapes.qz", { text: "export area() { oops; }" });
  assert.match(showDiagnostics(await next), /^1 0:7-22 in .*shapes.qz: `oops`[^]*\|1 1:7-14 `area` takes no/);
  next = client.diagnostics("main.qz");
  await client.tell("didClose", "lib/shapes.qz");
  assert.deepEqual(await next, []);
});

session("definitions", async client => {
  for (const [text, ...places] of [
    ['var x; { "😀"; var x; print(x|); }', "main.qz 0:19-20"],
    [`${IMPORT}shapes.ar|ea(2);`, "shapes.qz 1:7-11"],
    [`${IMPORT}sha|pes.area(2);`, "main.qz 0:26-32"],
    ['import "lib/sh|apes.qz" as s;', "shapes.qz 0:0-0"],
    [`${IMPORT}class A { grow() {} } const b = shapes.Box(1); b.gr|ow(1);`, "shapes.qz 2:47-51"],
    [`${IMPORT}class A { grow() {} } f(b) { b.gr|ow(); }`, "main.qz 1:10-14", "shapes.qz 2:47-51"],
    [`${IMPORT}class A extends shapes.Box { init() { super.in|it(1); } }`, "shapes.qz 2:19-23"],
    [`${IMPORT}f(b) { return b.wid|th; }`, "shapes.qz 2:34-39"],
    ["f(count) { if (cou|nt > ", "main.qz 0:2-7"],
    ["pri|nt(1);"],
  ]) {
    assert.deepEqual(showLocations(await client.askAt("definition", text)), places, text);
  }
});

session("references reach files that are not open", async client => {
  const find = async (/** @type {string} */ text, includeDeclaration = true) =>
    showLocations(await client.askAt("references", text, { context: { includeDeclaration } }));
  const text = `${IMPORT}shapes.ar|ea(2);`;
  assert.deepEqual(await find(text), ["main.qz 1:7-11", "shapes.qz 1:7-11", "user.qz 1:15-19"]);
  assert.deepEqual(await find(text, false), ["main.qz 1:7-11", "user.qz 1:15-19"]);
  assert.deepEqual(await find('var |x; f(x) { x++; } "${x}";'), ["main.qz 0:24-25", "main.qz 0:4-5"]);
});

session("a rename changes every use, or is refused", async client => {
  const { changes } = await client.askAt("rename", `${IMPORT}shapes.ar|ea(2);`, { newName: "größe" });
  const edits = Object.entries(changes).flatMap(([uri, list]) => list.map((/** @type {any} */ e) => ({ uri, ...e })));
  assert.deepEqual(showLocations(edits), ["main.qz 1:7-11", "shapes.qz 1:7-11", "user.qz 1:15-19"]);
  assert.ok(edits.every(edit => edit.newText === "größe"));
  assert.ok(await client.askAt("rename", "var |a; f(b) { return b; } f(a);", { newName: "b" }));
  assert.equal(showRange(await client.askAt("prepareRename", "var ab|c;")), "0:4-7");
  for (const [text, newName, reason] of [
    ["var |a;", "while", "cannot be a name"],
    ["var |a;", "b c", "cannot be a name"],
    ["var |a, b;", "b", "clash"],
    ["var |a; f(b) { return a; }", "b", "clash"],
    ["f(|a) { print(a); }", "print", "clash"],
    [`${IMPORT}shapes.ar|ea(2);`, "hidden", "clash"],
    ["var |a; print(1 2 a);", "b", "syntax error"],
    ["pr|int(1);", "say", "built in"],
    ["class A { m|() {} }", "n", "method or field"],
  ]) {
    await assert.rejects(client.askAt("rename", text, { newName }), new RegExp(reason), text);
  }
});

session("hovering", async client => {
  for (const [text, expected] of [
    [`${IMPORT}shapes.ar|ea(2);`, "area(side)\n```\nThe area of a square."],
    [`${IMPORT}shapes.B|ox(2);`, "class Box(w)"],
    [`${IMPORT}shapes.Box.un|it();`, "static Box.unit()"],
    ["const limit = 2 * 5; lim|it;", "const limit = 2 * 5"],
    ["math.sq|rt(2);", "math.sqrt(x)\n```\nThe square root."],
    ["js|on.parse('1');", "JSON"],
    ["f(xs) { xs.pu|sh(1); }", "Array.push(value, …)"],
  ]) {
    const { contents } = await client.askAt("hover", text);
    assert.ok(contents.value.includes(expected), contents.value);
  }
  assert.equal(await client.askAt("hover", "print( |1);"), null);
});

session("completion in half-written code", async client => {
  for (const [text, offered, withheld] of [
    ["var top; g(other) {} f(a) { var b; for (c in a) { |", "a b c top f g print math while", "other"],
    ["f(a) { var b; }\n|", "f", "a b"],
    ["f(a) { if (a) { var b; }\n|", "a", "b"],
    ["f(a) { a.map(item => it|) }", "item a", "push"],
    ['f(a) { "${|}"; }', "a", "push"],
    ["math.|\nprint(1);", "sqrt pi", "print push"],
    [`${IMPORT}print(shapes.a|`, "area Box", "hidden print"],
    [`${IMPORT}shapes.Box.|`, "unit", "grow"],
    [`${IMPORT}class A extends shapes.Box { m() { this.| } }`, "m grow width", "unit push"],
    ["f(x) { const o = {key: 1}; x.|", "push trim key", "print"],
    ["// print|", "", "print"],
    ['"pri|";', "", "print"],
  ]) {
    const labels = ((await client.askAt("completion", text)) ?? []).map((/** @type {any} */ item) => item.label);
    for (const label of offered.match(/\w+/g) ?? []) assert.ok(labels.includes(label), `${text} lacks ${label}`);
    for (const label of withheld.split(" ")) assert.ok(!labels.includes(label), `${text} offers ${label}`);
  }
});

session("the outline, and formatting", async client => {
  /** @type {(symbols: any[]) => string} */
  const show = symbols => symbols.map(({ name, kind, children }) => `${name}:${kind}(${show(children)})`).join("");
  const symbols = await client.askAt("documentSymbol", "const c = 1; class A { m() {} } f(p) { var v; g() {} ");
  assert.equal(show(symbols), "c:14()A:5(m:6())f:12(g:12())");
  const range = { start: { line: 1, character: 0 }, end: { line: 2, character: 0 } };
  assert.deepEqual(await client.askAt("formatting", "a();\nb( 1 );\nc();\n"), [{ range, newText: "b(1);\n" }]);
  assert.equal(await client.askAt("formatting", "f( {"), null);
});

session("every request is answered while programs are typed, and with pieces cut out", async client => {
  const methods = ["completion", "hover", "definition", "references", "documentSymbol", "formatting", "rename"];
  const stride = Number(process.env.STRIDE ?? 41);
  for (const name of ["calculator.qz", "bakery.qz"]) {
    const whole = IMPORT + readFileSync(join(editors, "../examples", name), "utf8");
    for (let end = 0; end < whole.length; end += stride) {
      const before = whole.slice(0, end);
      await client.tell("didOpen", "main.qz", { text: end % 2 ? before : before + whole.slice(end + (end % 13)) });
      const parameters = { position: positionAfter(before), newName: "x" };
      const mayBeRefused = (/** @type {any} */ error) => assert.equal(error.code, -32803);
      await Promise.all(methods.map(method => client.ask(method, "main.qz", parameters).catch(mayBeRefused)));
    }
  }
});

test("bad messages get errors, and the server goes on", () => {
  const bodies = [
    "{",
    "[]",
    '{"id":1,"method":"shutdown"}',
    '{"id":2,"method":"initialize","params":7}',
    '{"method":"textDocument/didOpen"}',
    '{"id":"a","method":"unheard"}',
    '{"id":3,"method":"textDocument/hover"}',
    '{"method":"exit"}',
  ];
  const input = bodies.map(body => `Content-Length: ${body.length}\r\n\r\n${body}`).join("");
  const { status, stdout } = spawnSync(quartz, ["lsp"], { input, encoding: "utf8" });
  const codes = stdout.split(/Content-Length: \d+/).slice(1).map(body => JSON.parse(body).error?.code);
  assert.deepEqual(codes, [-32700, -32600, -32002, undefined, -32601, -32803]);
  assert.equal(status, 1);
});

test("Neovim, set up as the manual says, renames across files and formats", context => {
  const cwd = makeFolder(context, {
    ...FILES,
    "main.qz": `${IMPORT}print( "😀",shapes.area(3) );var idle;\n`,
    "user.lua": `vim.cmd("silent edit main.qz")
      assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 1 end))
      local function ask(method, parameters)
        return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 20000))).result
      end
      vim.fn.search("area")
      local parameters = vim.lsp.util.make_position_params(0, "utf-16")
      parameters.newName = "surface"
      vim.lsp.util.apply_workspace_edit(ask("rename", parameters), "utf-16")
      vim.lsp.util.apply_text_edits(ask("formatting", parameters), vim.fn.bufnr("main.qz"), "utf-16")
      vim.cmd("silent wall")`,
  });
  const setup = ["-u", join(editors, "neovim.lua"), "--cmd", `set runtimepath^=${editors}/vim`, "-i", "NONE", "-n"];
  const env = { ...process.env, PATH: `${dirname(quartz)}:${process.env.PATH}`, XDG_CACHE_HOME: cwd };
  execFileSync("nvim", ["--headless", ...setup, "-c", "luafile user.lua", "-c", "qall!"], { cwd, env, timeout: 90_000 });
  assert.equal(readFileSync(join(cwd, "main.qz"), "utf8"), `${IMPORT}print("😀", shapes.surface(3));\nvar idle;\n`);
  assert.equal(execFileSync(quartz, ["main.qz"], { cwd, encoding: "utf8" }), "😀 9\n");
});
