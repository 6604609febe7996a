// An editor's side of `quartz lsp`, on Microsoft's protocol library.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import protocol from "vscode-languageserver-protocol/node.js";
import { quartz } from "./workbench.mjs";

/** @param {string} before the text up to the position */
export function positionAfter(before) {
  const lines = before.split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines[lines.length - 1].length };
}

/** @param {protocol.Range} range */
export const showRange = ({ start, end }) => `${start.line}:${start.character}-${end.character}`;

/** @param {protocol.Location[]} locations */
export const showLocations = locations =>
  locations.map(({ uri, range }) => `${basename(fileURLToPath(uri))} ${showRange(range)}`).sort();

export class Client {
  /** @type {Map<string, (diagnostics: protocol.Diagnostic[]) => void>} */
  #waiting = new Map();
  #version = 0;

  /** @param {string} folder */
  constructor(folder) {
    this.folder = folder;
    this.server = spawn(quartz, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
    this.exit = once(this.server, "exit");
    this.connection = protocol.createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onClose(() => this.connection.dispose());
    this.connection.onNotification(protocol.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) =>
      this.#waiting.get(uri)?.(diagnostics),
    );
    this.connection.listen();
  }

  async start() {
    await this.connection.sendRequest("initialize", { rootUri: pathToFileURL(this.folder).href, capabilities: {} });
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    assert.deepEqual(await this.exit, [0, null]);
  }

  /** @param {string} name */
  uri(name) {
    return pathToFileURL(join(this.folder, name)).href;
  }

  /**
   * The next that are published.
   * @param {string} name
   * @returns {Promise<protocol.Diagnostic[]>}
   */
  diagnostics(name) {
    return new Promise(resolve => this.#waiting.set(this.uri(name), resolve));
  }

  /**
   * Sends a notification, and gives the diagnostics that follow.
   * @param {string} method
   * @param {string} name
   * @param {{text?: string, contentChanges?: object[]}} [details]
   */
  async tell(method, name, { text, contentChanges } = {}) {
    const diagnostics = this.diagnostics(name);
    const textDocument = { uri: this.uri(name), languageId: "quartz", version: ++this.#version, text };
    await this.connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges });
    return diagnostics;
  }

  /**
   * @param {string} method
   * @param {string} name
   * @param {object} [parameters]
   * @returns {Promise<any>}
   */
  ask(method, name, parameters) {
    const textDocument = { uri: this.uri(name) };
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument, ...parameters });
  }

  /**
   * Opens main.qz with the text, and asks about the place of its `|`.
   * @param {string} method
   * @param {string} text
   * @param {object} [parameters]
   */
  async askAt(method, text, parameters) {
    await this.tell("didOpen", "main.qz", { text: text.replace("|", "") });
    return this.ask(method, "main.qz", { position: positionAfter(text.split("|")[0]), ...parameters });
  }
}
