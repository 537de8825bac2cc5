const { commands, languages, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { execFile } = require("node:child_process");
const { followKeys } = require("./indentation");

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
exports.activate = async (context) => {
  /** @type {{ id: string, firstLine: string }[]} */
  const known = context.extension.packageJSON.contributes.languages;

  /**
   * Another extension may have claimed a `.rkt` or `.scrbl` file by its name.
   * @param {import("vscode").TextDocument} document
   * @returns {void}
   */
  const goByHeader = (document) => {
    const named = known.find(({ firstLine }) => new RegExp(firstLine).test(document.lineAt(0).text));
    if (named && named.id !== document.languageId && ["racket", "scribble"].includes(document.languageId)) {
      languages.setTextDocumentLanguage(document, named.id);
    }
  };
  workspace.textDocuments.forEach(goByHeader);

  const documentSelector = known.map(({ id }) => ({ language: id }));
  // A client cannot be stopped while it starts, so each start waits for the one before.
  let starting = Promise.resolve();
  const restart = () => (starting = Promise.allSettled([starting]).then(() => start(documentSelector)));
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(goByHeader),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("shrub.path") && restart()),
    ...followKeys((document) => (languages.match(documentSelector, document) && client?.isRunning() ? client : undefined)),
  );
  await restart();
};

/**
 * Starts the server, in the place of any that is running.
 * @param {{ language: string }[]} documentSelector
 * @returns {Promise<void>}
 */
async function start(documentSelector) {
  await client?.dispose();
  client = undefined;
  const command = workspace.getConfiguration("shrub").get("path", "shrub");
  if (await new Promise((resolve) => execFile(command, ["--version"], resolve))) {
    const message = `Shrub cannot run "${command}". Install shrub on the PATH, or say where it is in the setting shrub.path.`;
    window
      .showErrorMessage(message, "Open Settings")
      .then((choice) => choice && commands.executeCommand("workbench.action.openSettings", "shrub.path"));
    return;
  }
  client = new LanguageClient("shrub", "Shrub", { command, args: ["lsp"] }, { documentSelector });
  await client.start();
}

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
