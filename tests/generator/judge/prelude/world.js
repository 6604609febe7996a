// What belongs to the program that is being run, and starts afresh for the next.

/** @import { Frame, Module } from "./values.js" */

/**
 * What the translator makes. The code of a file returns its `main`, if it has one.
 * @typedef {object} Program
 * @property {Record<string, (module: Module) => Frame>} files
 * @property {string[]} assignedFields each `name` of a `.name = ...`
 * @property {string[]} args
 * @property {string} input
 */

/** @param {Program} program */
function makeWorld({ files, assignedFields, args, input }) {
  return {
    files,
    assignedFields: new Set(assignedFields),
    args,
    input,
    output: "",
    /** @type {Map<string, Module>} */
    modules: new Map(),
    /**
     * The text of each file that the program has written, and null for each folder.
     * @type {Map<string, string | null>}
     */
    disk: new Map([[".", null]]),
    /** Set by `os.exit`. @type {number | undefined} */
    exitStatus: undefined,
  };
}

/** @type {ReturnType<typeof makeWorld>} */
export let world;

/** @param {Program} program */
export function startWorld(program) {
  world = makeWorld(program);
}

/** JavaScript runs the `finally` blocks on the way out of `os.exit`, so they must not be heard. @param {string} text */
export function write(text) {
  if (world.exitStatus === undefined) world.output += text;
}
