// Connects VS Code to `quartz lsp` and `quartz debug --dap`, which do all the work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

const quartzPath = () => vscode.workspace.getConfiguration("quartz").get("path", "quartz");

async function stopServer() {
  if (client?.isRunning()) await client.stop();
}

async function startServer() {
  await stopServer();
  const server = { command: quartzPath(), args: ["lsp"] };
  client = new LanguageClient("quartz", "Quartz", server, {
    documentSelector: ["file", "untitled"].map(scheme => ({ scheme, language: "quartz" })),
    synchronize: { fileEvents: vscode.workspace.createFileSystemWatcher("**/*.qz") },
  });
  await client.start().catch(() => {
    vscode.window.showErrorMessage(`Cannot start "${server.command} lsp". Install Quartz, or set quartz.path.`);
  });
}

/** @type {vscode.DebugAdapterDescriptorFactory} */
const adapters = {
  createDebugAdapterDescriptor({ configuration, workspaceFolder }) {
    const cwd = configuration.cwd ?? workspaceFolder?.uri.fsPath;
    return new vscode.DebugAdapterExecutable(quartzPath(), ["debug", "--dap"], { cwd });
  },
};

// Without a launch.json, F5 debugs the file in the editor.
/** @type {vscode.DebugConfigurationProvider} */
const configurations = {
  resolveDebugConfiguration: (folder, configuration) =>
    configuration.type ? configuration : { type: "quartz", request: "launch", name: "Quartz", program: "${file}" },
};

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("quartz", adapters),
    vscode.debug.registerDebugConfigurationProvider("quartz", configurations),
    vscode.workspace.onDidChangeConfiguration(change => change.affectsConfiguration("quartz.path") && startServer()),
  );
  return startServer();
}

module.exports = { activate, deactivate: stopServer };
