// The page's side of a worker: it runs one command at a time, and can be stopped whatever that is doing.

/**
 * @typedef {{name: string, text: string}} SourceFile
 * @typedef {{words: string[], file: SourceFile, mostOutput: number}} Job
 * @typedef {{status?: number, milliseconds?: number, interruption?: string}} Ending
 * @typedef {Ending & {output: string, errors: string}} Result
 */

export class Toolchain {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((ending: Ending) => void) | undefined} */
  #finish;

  get isBusy() {
    return this.#finish !== undefined;
  }

  /**
   * A job that is still running is stopped first.
   * @param {Job} job
   * @param {(text: string, isError: boolean) => void} [onText]
   * @returns {Promise<Result>}
   */
  run(job, onText) {
    this.stop();
    const worker = (this.#worker ??= new Worker("worker.js", { type: "module" }));
    const texts = { output: "", errors: "" };
    worker.onerror = () => this.stop("the toolchain could not be loaded");
    worker.onmessage = ({ data }) => {
      if (data.ending) return this.#finish?.(data.ending);
      texts[data.isError ? "errors" : "output"] += data.text;
      onText?.(data.text, data.isError);
    };
    worker.postMessage(job);
    return new Promise(resolve => {
      this.#finish = ending => {
        this.#finish = undefined;
        resolve({ ...ending, ...texts });
      };
    });
  }

  stop(interruption = "on request") {
    if (!this.#finish || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#finish({ interruption });
  }
}
