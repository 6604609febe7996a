// One sample, coloured by the TextMate engine of VS Code and by Vim.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { editors, makeFolder } from "./workbench.mjs";

const lexerTable = readFileSync(join(editors, "../src/quartz/syntax/token.h"), "utf8").split("KEYWORDS(X)")[1];
const keywords = [...lexerTable.split("\n\n")[0].matchAll(/"(\w+)"/g)].map(match => match[1]);

// A line, a piece of it, its TextMate scope, and its Vim group. The lines follow each other in one file.
const SAMPLE = [
  ["#!/usr/bin/env quartz", "env", "comment", "Comment"],
  ['import "a.qz" as a;', "as", "keyword", "Import"],
  ["f(1_000.5e-3); // it's", "e-3", "constant.numeric", "Number"],
  ["/* two", "two", "comment", "Comment"],
  ["lines */ größe(0xFF);", "größe", "entity.name.function", "Call"],
  ["a.default;", "default", "variable.other.property", "Member"],
  ["'${plain}';", "plain", "string", "String"],
  ['"a\\"${f({b: "}"}, 42)}', "42", "constant.numeric", "Number"],
  ["goes on \\u{1F600}", "1F6", "constant.character.escape", "Escape"],
  ['\\q to here";', "q", "invalid", "BadEscape"],
  ...keywords.map(word => [
    word,
    word,
    "keyword|storage|constant.language|variable.language",
    "Statement|Declaration|Import|Constant|Self",
  ]),
];

test("the grammar for VS Code", async () => {
  assert.ok(keywords.includes("break") && keywords.includes("while"));
  const engine = readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"));
  await oniguruma.loadWASM(engine);
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(readFileSync(join(editors, "vscode/grammar.json"), "utf8")),
  }).loadGrammar("source.quartz");
  assert.ok(grammar);
  let state = textmate.INITIAL;
  for (const [line, piece, scope] of SAMPLE) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const token = tokens.find(({ endIndex }) => endIndex > line.indexOf(piece));
    assert.match(token?.scopes.at(-1) ?? "", new RegExp(`^(${scope})`), line);
  }
});

for (const editor of ["vim", "nvim"]) {
  test(`the syntax in ${editor}`, context => {
    const places = SAMPLE.map(([line, piece], index) => [index + 1, line.indexOf(piece) + 1]);
    const cwd = makeFolder(context, {
      "sample.qz": SAMPLE.map(([line]) => line).join("\n"),
      "probe.vim": `set encoding=utf-8 runtimepath^=${editors}/vim
        filetype plugin indent on
        syntax on
        edit sample.qz
        call writefile(map(${JSON.stringify(places)}, 'synIDattr(synID(v:val[0], v:val[1], 1), "name")'), 'groups')
        quit`,
    });
    execFileSync(editor, ["-N", "-u", "NONE", "-i", "NONE", "-es", "-S", "probe.vim"], { cwd, timeout: 30_000 });
    const groups = readFileSync(join(cwd, "groups"), "utf8").split("\n");
    SAMPLE.forEach(([line, , , group], index) => assert.match(groups[index], new RegExp(`^quartz(${group})$`), line));
  });
}
