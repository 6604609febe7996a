// Uses the built page in headless Chromium, as a visitor would. With SCREENSHOT=FILE it also takes the picture.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "./serve.js";

const { server, address } = await serve(process.env.PLAYGROUND);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-lcd-text"],
});
const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
page.on("pageerror", error => assert.fail(error));

const ending = () => page.getByRole("status").filter({ hasText: /after \d+ ms|Stopped/ }).innerText();
const output = () => page.locator("#output").textContent();
const press = (/** @type {string} */ name) => page.getByRole("button", { name }).click();

/** @param {string} text */
async function write(text) {
  await page.getByLabel("Program").press("Control+a");
  await page.keyboard.insertText(text);
}

/** @param {string} text */
async function run(text) {
  await write(text);
  await page.keyboard.press("Control+Enter");
  return ending();
}

beforeEach(async () => {
  await page.goto(address);
  await ending();
});

after(async () => {
  await browser.close();
  server.close();
});

test("every example prints what its comments expect", async () => {
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  const folder = join(import.meta.dirname, "../examples");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const { title, name } of await (await fetch(`${address}examples.json`)).json()) {
    const source = readFileSync(join(folder, paths.find(path => path.endsWith(name)) ?? ""), "utf8");
    const expected = [...source.matchAll(/expect: ?(.*)/g)].map(match => `${match[1]}\n`).join("");
    await page.getByLabel("Example").selectOption({ label: title });
    assert.match(await ending(), /^Finished/, title);
    assert.equal(await output(), expected, title);
  }
});

test("the tabs show each stage, and follow the text", async () => {
  await write("print(6 * 7);");
  const stages = { Tokens: /number +6/, AST: /binary/, IR: /42/, Bytecode: /PushConst 42/ };
  for (const [name, hasText] of Object.entries(stages)) {
    await page.getByRole("tab", { name, exact: true }).click();
    await page.locator("#stage", { hasText }).waitFor();
  }
  await write("print(7 * 8);");
  await page.locator("#stage", { hasText: "PushConst 56" }).waitFor();
  await page.getByLabel("Example").selectOption({ label: "Primes" });
  await page.getByRole("tab", { name: "Bytecode" }).click();
  await page.locator("#stage", { hasText: "NEW_ARRAY" }).waitFor();
});

test("errors and warnings are marked in place", async () => {
  const error = page.locator(".cm-lintRange-error");
  await write('print("😀", prnt);');
  assert.equal(await error.innerText(), "prnt");
  await error.hover();
  await page.locator(".cm-tooltip", { hasText: "did you mean `print`" }).waitFor();
  await write("var idle;");
  assert.equal(await page.locator(".cm-lintRange-warning").innerText(), "idle");
  assert.match(await run("print(1);\n[].pop();"), /^Failed/);
  assert.match((await output()) ?? "", /^1\nmaze.qz:2:\d+: error/);
  await page.getByLabel("Example").selectOption({ label: "Factorials" });
  await write("@__START__\n  nonsense R1\n");
  assert.equal(await error.innerText(), "nonsense");
});

test("an endless loop leaves the page usable, and can be stopped", async () => {
  await write('print("started"); while (true) {}');
  await press("Run");
  await page.locator("#output", { hasText: "started" }).waitFor();
  await write("print( 1+1 );");
  await press("Format");
  await page.getByText("print(1 + 1);").waitFor();
  await press("Stop");
  assert.match(await ending(), /^Stopped/);
  await press("Run");
  await ending();
  assert.equal(await output(), "2\n");
});

test("memory, output, recursion and files are limited", async () => {
  assert.match(await run("const all = []; while (true) all.push(array(1000000));"), /^Reached a limit/);
  assert.match(await run('while (true) print("again and again");'), /too much output/);
  assert.match(await run("f() { return f() + 1; } f();"), /^Failed/);
  assert.match(await run('fs.read("maze.qz");'), /^Failed/);
});

test("output is text, never markup", async () => {
  await run('print("<b>bold</b>"); throw "<i>slanted</i>";');
  assert.match((await output()) ?? "", /^<b>bold<\/b>\n[^]*<i>slanted<\/i>/);
  assert.equal(await page.locator("#output b, #output i").count(), 0);
});
