// `quartz debug --dap`, through the client that VS Code's own adapters are tested with.
import support from "@vscode/debugadapter-testsupport";
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, patience, quartz } from "./support.mjs";

const files = {
  "shapes.qz": `export class Box {
  init(side) { this.side = side; }
  area(scale) {
    var plain = this.side * this.side;
    return plain * scale;
  }
}
`,
  "main.qz": `import "shapes.qz" as shapes;
var total = 0;
main(args) {
  var boxes = [shapes.Box(2), shapes.Box(3)];
  // a comment
  for (box in boxes) {
    total += box.area(10);
  }
  print(total, args);
}
`,
  "fail.qz": `try { throw "caught"; } catch (error) {}
divide(a, b) {
  return a / b;
}
[1].forEach((n) => divide(n, "two"));
`,
  "spin.qz": 'var turns = 0;\nprint("go");\nwhile (turns >= 0) turns++;\ntime.sleep(1000);\n',
  "broken.qz": "print(1 +);\n",
};
const thread = { threadId: 1 };

class Client extends support.DebugClient {
  static async open(context) {
    const client = new Client("", quartz, "quartz");
    client.folder = folderWith(context, files);
    client.defaultTimeout = 20000;
    const adapter = spawn(quartz, ["debug", "--dap"]);
    client.status = new Promise((resolve) => adapter.on("close", resolve));
    context.after(() => adapter.kill("SIGKILL"));
    client.connect(adapter.stdout, adapter.stdin);
    client.output = "";
    client.on("output", (event) => (client.output += event.body.output));
    await client.initializeRequest();
    return client;
  }

  async load(program, more = {}) {
    await Promise.all([this.waitForEvent("initialized"), this.launchRequest({ program, cwd: this.folder, ...more })]);
  }

  async breakAt(file, ...lines) {
    const source = { path: join(this.folder, file) };
    return (await this.setBreakpointsRequest({ source, breakpoints: lines.map((line) => ({ line })) })).body.breakpoints;
  }

  async stopsAfter(request, reason, file, line) {
    const stop = this.assertStoppedLocation(reason, { path: join(this.folder, file), line });
    await this.send(request, thread);
    return (await stop).body.stackFrames;
  }

  async exitsAfter(request) {
    const [exited] = await Promise.all([this.waitForEvent("exited"), this.waitForEvent("terminated"), this.send(request, thread)]);
    return exited.body.exitCode;
  }

  async variables(variablesReference, more) {
    const { variables } = (await this.variablesRequest({ variablesReference, ...more })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  async scope(frame, index) {
    return this.variables((await this.scopesRequest({ frameId: frame.id })).body.scopes[index].variablesReference);
  }

  async evaluate(frame, expression) {
    return (await this.evaluateRequest({ frameId: frame.id, expression })).body.result;
  }
}

test("a program runs to its end, with its arguments and output", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("main.qz", { args: ["é", "b"] });
  assert.equal(await client.exitsAfter("configurationDone"), 0);
  assert.equal(client.output, '130 ["é", "b"]\n');
  await client.disconnectRequest();
  assert.equal(await client.status, 0);
});

test("breakpoints move to code, and steps go in, over and out", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("main.qz");
  const set = await client.breakAt("main.qz", 5, 99);
  assert.deepEqual(set.map(({ verified, line }) => [verified, line]), [[true, 6], [false, undefined]]);
  assert.equal((await client.breakAt("fail.qz", 1))[0].verified, false);
  await client.stopsAfter("configurationDone", "breakpoint", "main.qz", 6);
  await client.breakAt("main.qz");
  await client.stopsAfter("next", "step", "main.qz", 7);
  const frames = await client.stopsAfter("stepIn", "step", "shapes.qz", 4);
  assert.deepEqual(frames.map(({ name, line }) => [name, line]), [["Box.area", 4], ["main", 7]]);
  await client.stopsAfter("stepOut", "step", "main.qz", 7);
  await client.stopsAfter("next", "step", "main.qz", 6);
  await client.stopsAfter("next", "step", "main.qz", 7);
  await client.stopsAfter("next", "step", "main.qz", 6);
  assert.equal(await client.exitsAfter("continue"), 0);
});

test("variables can be opened, and evaluation sees and changes a frame", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("main.qz");
  await client.breakAt("shapes.qz", 5);
  const [area, main] = await client.stopsAfter("configurationDone", "breakpoint", "shapes.qz", 5);
  const locals = await client.scope(area, 0);
  assert.deepEqual(Object.keys(locals), ["this", "scale", "plain"]);
  assert.equal((await client.variables(locals.this.variablesReference)).side.value, "2");
  const { boxes } = await client.scope(main, 0);
  assert.equal(boxes.indexedVariables, 2);
  assert.deepEqual(Object.keys(await client.variables(boxes.variablesReference, { start: 1, count: 5 })), ["1"]);
  assert.equal((await client.scope(main, 1)).total.value, "0");

  assert.equal(await client.evaluate(area, "this.side + plain"), "6");
  assert.equal(await client.evaluate(main, "shapes.Box(5).area(1)"), "25");
  await assert.rejects(client.evaluate(main, "plain"), /`plain` is not declared/);
  await assert.rejects(client.evaluate(area, "scale.missing"), /missing/);
  await client.evaluate(area, "plain = 100");
  await client.stopsAfter("continue", "breakpoint", "shapes.qz", 5);
  await client.exitsAfter("continue");
  assert.equal(client.output, "1090 []\n");
});

test("an uncaught error stops where it is thrown", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("fail.qz");
  const frames = await client.stopsAfter("configurationDone", "exception", "fail.qz", 3);
  assert.deepEqual(frames.map(({ name }) => name), ["divide", "<anonymous>", "<top level>"]);
  assert.equal(await client.evaluate(frames[0], "b"), '"two"');
  await assert.rejects(client.evaluate(frames[0], 'throw Error("another")'), /another/);
  assert.equal(await client.exitsAfter("continue"), 1);
  assert.match(client.output, /^fail.qz:3:12: error: `\/` needs/);
});

test("stopping on errors can be turned off", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("fail.qz");
  await client.setExceptionBreakpointsRequest({ filters: [] });
  assert.equal(await client.exitsAfter("configurationDone"), 1);
});

test("a running program can be paused, and a sleeping one left", patience, async (context) => {
  const client = await Client.open(context);
  await client.load("spin.qz", { stopOnEntry: true });
  await client.stopsAfter("configurationDone", "entry", "spin.qz", 1);
  await Promise.all([client.waitForEvent("output"), client.continueRequest(thread)]);
  await assert.rejects(client.stackTraceRequest(thread), /not stopped/);
  const [frame] = await client.stopsAfter("pause", "pause", "spin.qz", 3);
  await client.evaluate(frame, "turns = -1e3");
  await client.continueRequest(thread);
  await client.disconnectRequest();
  assert.equal(await client.status, 0);
});

test("what cannot be done is refused with its cause", patience, async (context) => {
  const client = await Client.open(context);
  await assert.rejects(client.launchRequest({}), /`program` must name a file/);
  await assert.rejects(client.launchRequest({ program: "none.qz", cwd: client.folder }), /cannot read none.qz/);
  await assert.rejects(client.launchRequest({ program: "broken.qz" }), /broken.qz:1:10: error/);
  await assert.rejects(client.send("stepBack"), /`stepBack` is not supported/);

  const serve = (input) => spawnSync(quartz, ["debug", "--dap"], { input, encoding: "utf8" });
  assert.match(serve(`Content-Length: 1000\r\n\r\n${"[".repeat(1000)}`).stdout, /the message is no JSON/);
  assert.match(serve("Content-Length: 10\r\n\r\n{}").stderr, /ends within a message/);
  assert.equal(serve("Content-Length: x\r\n\r\n").status, 1);
});
