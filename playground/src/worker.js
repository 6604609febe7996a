// Runs the real commands, `quartz` and `zircon`, compiled to WebAssembly. Each run has a new instance, whose whole
// world is a folder in memory with one file in it. That file is also its standard input.
import { ConsoleStdout, File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";

/** @type {Record<string, Promise<WebAssembly.Module>>} */
const modules = {};

/** @param {string} command */
async function load(command) {
  const response = await fetch(`${command}.wasm`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @param {import("./toolchain.js").Job} job */
async function run({ words, file, mostOutput }) {
  let room = mostOutput;
  const stream = (/** @type {boolean} */ isError) => {
    const decoder = new TextDecoder();
    return new ConsoleStdout(bytes => {
      postMessage({ isError, text: decoder.decode(bytes.subarray(0, room), { stream: true }) });
      room -= bytes.length;
      if (room < 0) throw new Error("too much output");
    });
  };
  const source = new File(new TextEncoder().encode(file.text));
  const folder = new PreopenDirectory(".", new Map([[file.name, source]]));
  const descriptors = [new OpenFile(source), stream(false), stream(true), folder];
  const wasi = new WASI(words, ["NO_COLOR=1"], descriptors, { debug: false });
  const module = await (modules[words[0]] ??= load(words[0]));
  const instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: wasi.wasiImport });
  const start = performance.now();
  const status = wasi.start(/** @type {Parameters<WASI["start"]>[0]} */ (/** @type {unknown} */ (instance)));
  return { status, milliseconds: performance.now() - start };
}

onmessage = async ({ data }) => {
  postMessage({ ending: await run(data).catch(error => ({ interruption: error.message })) });
};
