// Runs translated programs and reports what each does: node main.js FILE.js...
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { compileFunction } from "node:vm";
import * as access from "./access.js";
import { call, callNow, caught, takesArgument } from "./calls.js";
import { GLOBALS } from "./library/index.js";
import { BINARY, UNARY } from "./operators.js";
import { textOf } from "./text.js";
import { Callable, Class, ERROR, Instance, Module, Table, UNSPECIFIED, truth } from "./values.js";
import { startWorld, world, write } from "./world.js";

/** @import { Value } from "./values.js" */

/** @param {Module} importer @param {string} relativePath @returns {Generator<unknown, Module>} */
function* importFile(importer, relativePath) {
  const path = posix.join(posix.dirname(importer.path), relativePath);
  let module = world.modules.get(path);
  if (!module) {
    world.modules.set(path, (module = new Module(path)));
    yield world.files[path](module);
  }
  return module;
}

/** All the names that a translated program may use. */
const SCOPE = {
  ...UNARY,
  ...BINARY,
  ...access,
  ...Object.fromEntries(Object.entries(GLOBALS).map(([name, value]) => [`$${name}`, value])),
  $main: null,
  call,
  caught,
  importFile,
  textOf,
  truth,
  /** @param {ConstructorParameters<typeof Callable>} parts */
  declare: (...parts) => new Callable(...parts),
  /** @param {ConstructorParameters<typeof Class>} parts */
  declareClass: (...parts) => new Class(...parts),
  /** @param {[string, Value][]} entries */
  makeObject: (entries) => new Table(entries),
};

function runEntryFile() {
  const main = callNow(new Callable(null, 0, 0, () => world.files["main.qz"](new Module("main.qz"))), []);
  if (!(main instanceof Callable) || main.name !== "main") return;
  const result = callNow(main, takesArgument(main) ? [[...world.args]] : []);
  if (result !== null) write(`${textOf(result)}\n`);
}

/** The start of the message, as far as no quoting can change it. @param {Value} error */
function tellingWords(error) {
  const isError = error instanceof Instance && error.ofClass.descendsFrom(ERROR);
  const message = isError ? error.fields.get("message") : error;
  return typeof message === "string" || typeof message === "number" ? /^[\w .:-]{0,40}/.exec(`${message}`)?.[0] : "";
}

/** @param {string} path */
function runProgram(path) {
  const makeProgram = compileFunction(readFileSync(path, "utf8"), Object.keys(SCOPE), { filename: path });
  startWorld(makeProgram(...Object.values(SCOPE)));
  try {
    runEntryFile();
  } catch (thrown) {
    if (world.exitStatus === undefined) return { status: 1, words: tellingWords(caught(thrown)) };
  }
  return { status: world.exitStatus ?? 0 };
}

/** A line with the status and two sizes, then the output, then the words of an uncaught error. @param {string} path */
function report(path) {
  const { status, words = "" } = runProgram(path);
  const verdict = world.output.includes(UNSPECIFIED) ? "unspecified" : status;
  process.stdout.write(`${verdict} ${Buffer.byteLength(world.output)} ${words.length}\n${world.output}${words}`);
}

process.argv.slice(2).forEach(report);
