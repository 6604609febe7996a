// What the tests share: the command under test, and a folder of files that is gone afterwards.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const editors = resolve(import.meta.dirname, "..");
export const quartz = resolve(editors, "..", process.env.BUILD ?? "build", "quartz");

/**
 * @param {import("node:test").TestContext} context
 * @param {Record<string, string>} files
 */
export function makeFolder(context, files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "quartz é%#-")));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
