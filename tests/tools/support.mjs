// What the client tests share. BUILD names the build folder, from the project's root.
import { spawn } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const CTRL_C = "\x03";
const root = fileURLToPath(new URL("../..", import.meta.url));
export const quartz = resolve(root, process.env.BUILD ?? "build", "quartz");
export const patience = { timeout: 60000 };

// A folder that holds the files for as long as the test runs.
export function folderWith(context, files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "quartz é ")));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

// `quartz` on a pseudo-terminal, which script(1) provides.
export class Terminal {
  #unread = "";
  #onOutput = () => {};

  constructor(context, folder, words = "") {
    const env = { PATH: process.env.PATH, HOME: folder, TERM: "xterm", NO_COLOR: "1", QUARTZ: quartz };
    this.child = spawn("script", ["-qec", `stty cols 200 rows 50; exec "$QUARTZ" ${words}`, "/dev/null"], { cwd: folder, env });
    this.status = new Promise((resolve) => this.child.on("close", resolve));
    this.child.stdout.setEncoding("utf8").on("data", (text) => {
      this.#unread += text.replaceAll("\r", "");
      this.#onOutput();
    });
    context.after(() => this.child.kill("SIGKILL"));
  }

  // A signal that comes just before the program starts to wait for a key is lost, so this presses Ctrl-C until it acts.
  async interrupt(pattern) {
    const again = setInterval(() => this.child.stdin.write(CTRL_C), 2000);
    await this.type(CTRL_C, pattern).finally(() => clearInterval(again));
  }

  // Types the keys, and waits until the screen has shown the pattern.
  type(keys, pattern) {
    this.child.stdin.write(keys);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no ${pattern} in ${JSON.stringify(this.#unread)}`)), 20000);
      this.#onOutput = () => {
        const match = pattern.exec(this.#unread);
        if (!match) return;
        this.#unread = this.#unread.slice(match.index + match[0].length);
        this.#onOutput = () => {};
        clearTimeout(timer);
        resolve();
      };
      this.#onOutput();
    });
  }
}
