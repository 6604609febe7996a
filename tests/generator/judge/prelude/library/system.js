// The modules `io`, `fs` and `os`, on the made-up world of the program.
import { posix } from "node:path";
import { compareTexts } from "../code_points.js";
import { textOf } from "../text.js";
import { fail, string, whole } from "../values.js";
import { world, write } from "../world.js";

/** @import { Functions } from "./index.js" */
/** @import { Value } from "../values.js" */

/** @param {RegExp} pattern */
function takeInput(pattern) {
  const taken = pattern.exec(world.input)?.[0] ?? "";
  world.input = world.input.slice(taken.length);
  return taken;
}

/** @type {Functions} */
export const IO_FUNCTIONS = {
  write: [0, Infinity, (...values) => write(values.map(textOf).join(""))],
  // Standard error is not judged, but a `toString` may have effects.
  error: [0, Infinity, (...values) => values.forEach(textOf)],
  readLine: [0, 0, () => (world.input === "" ? null : takeInput(/^[^\n]*\n?/).replace(/\r?\n$/, ""))],
  readAll: [0, 0, () => takeInput(/.*/s)],
};

const LONGEST_PATH = 4095;

/** @param {Value} value */
function normal(value) {
  const path = string(value);
  return path.includes("\0") || Buffer.byteLength(path) > LONGEST_PATH ? fail() : posix.normalize(path);
}

/** @param {string} path */
const isFolder = (path) => world.disk.get(path) === null;

/** @param {string} folder */
function namesIn(folder) {
  const paths = [...world.disk.keys()].filter((path) => path !== folder && posix.dirname(path) === folder);
  return paths.map((path) => posix.basename(path)).sort(compareTexts);
}

/** @param {string} path @param {string} text */
function save(path, text) {
  if (isFolder(path) || !isFolder(posix.dirname(path))) fail();
  world.disk.set(path, text);
}

/** @param {string} path */
function makeFolder(path) {
  if (isFolder(path)) return;
  if (world.disk.has(path)) fail();
  makeFolder(posix.dirname(path));
  world.disk.set(path, null);
}

/** @type {Functions} */
export const FS_FUNCTIONS = {
  read: [1, 1, (path) => world.disk.get(normal(path))?.replace(/^\uFEFF/, "") ?? fail()],
  write: [2, 2, (path, text) => save(normal(path), string(text))],
  append: [2, 2, (path, text) => save(normal(path), (world.disk.get(normal(path)) ?? "") + string(text))],
  exists: [1, 1, (path) => world.disk.has(normal(path))],
  list: [1, 1, (path) => (isFolder(normal(path)) ? namesIn(normal(path)) : fail())],
  mkdir: [1, 1, (path) => makeFolder(normal(path))],
  remove: [1, 1, (path) => (namesIn(normal(path)).length === 0 && world.disk.delete(normal(path)) ? null : fail())],
};

/** @param {Value} status */
function exit(status = 0) {
  world.exitStatus ??= whole(status, 0, 255);
  throw new Error("the program has ended");
}

/** @type {Functions} */
export const OS_FUNCTIONS = {
  args: [0, 0, () => [...world.args]],
  env: [1, 1, (name) => process.env[string(name)]],
  exit: [0, 1, exit],
};
