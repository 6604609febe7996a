// Puts the page together: node build.js WASM_FOLDER OUTPUT_FOLDER. `make playground` calls it.
import { build } from "esbuild";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const EXAMPLES = {
  "maze.qz": "Maze",
  "fibonacci.qz": "Fibonacci",
  "queens.qz": "Eight queens",
  "calculator.qz": "Calculator",
  "bakery.qz": "Bakery",
  "atlas/primes.atlas_asm": "Primes",
  "atlas/integrate.atlas_asm": "Integration",
  "atlas/sorted_words.atlas_asm": "Sorted words",
  "z/factorials.azm": "Factorials",
  "z/reverse.azm": "Reversed text",
};

const here = import.meta.dirname;
const [wasmFolder, output] = process.argv.slice(2);

await build({
  entryPoints: ["page.js", "worker.js", "page.css", "index.html"].map(name => join(here, "src", name)),
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  outdir: output,
});

for (const name of ["quartz.wasm", "zircon.wasm"]) copyFileSync(join(wasmFolder, name), join(output, name));

// The comments for the test runner would only puzzle a visitor.
const examples = Object.entries(EXAMPLES).map(([path, title]) => {
  const text = readFileSync(join(here, "../examples", path), "utf8").replace(/ *(\/\/|;) expect.*/g, "");
  return { title, name: path.replace(/.*\//, ""), text: `${text.trimEnd()}\n` };
});
writeFileSync(join(output, "examples.json"), JSON.stringify(examples));

// The page holds code of these packages, whose licences ask to go with it.
const lock = JSON.parse(readFileSync(join(here, "package-lock.json"), "utf8"));
const licences = Object.keys(lock.packages)
  .filter(path => path && !lock.packages[path].dev)
  .map(path => {
    const file = path.endsWith("wasi_shim") ? "LICENSE-MIT" : "LICENSE";
    return `${path.replace("node_modules/", "")}\n\n${readFileSync(join(here, path, file), "utf8")}`;
  });
writeFileSync(join(output, "licences.txt"), licences.join("\n\n"));
