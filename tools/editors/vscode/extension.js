const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const command = workspace.getConfiguration("shrub").get("path", "shrub");
  client = new LanguageClient("shrub", "Shrub", { command, args: ["lsp"] }, { documentSelector: [{ language: "rhombus" }] });
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
