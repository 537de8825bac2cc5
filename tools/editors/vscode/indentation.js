// Moves lines as keys are typed. VS Code's own formatting on typing drops an answer that the next key has overtaken,
// and a line that is left in the wrong column is another program. So the moves wait in a queue here, and each is asked
// for with the line as it was at its key. A typist who is far ahead then gets the same columns as a slow one.

const { commands, window, workspace } = require("vscode");

/** @typedef {import("vscode").TextEditor} Editor */
/** @typedef {import("vscode-languageclient/node").LanguageClient} Client */
/** @typedef {import("vscode-languageclient").TextEdit} Edit */
/** @typedef {(document: import("vscode").TextDocument) => Client | undefined} ClientOf */

/** @typedef {{ document: import("vscode").TextDocument, line: number }} Place */

/**
 * The lines that wait for their move.
 * @type {Set<Place>}
 */
const waiting = new Set();

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * @param {() => Promise<unknown>} work
 * @returns {Promise<unknown>}
 */
function inTurn(work) {
  queue = queue.then(work).catch(console.error);
  return queue;
}

/**
 * Asks for edits and makes them. Gives `null` if the line may start anywhere.
 * @param {Client} client
 * @param {Editor} editor
 * @param {string} method
 * @param {() => object} params
 * @returns {Promise<Edit[] | null>}
 */
async function moveLines(client, editor, method, params) {
  const { document } = editor;
  const textDocument = { uri: client.code2ProtocolConverter.asUri(document.uri) };
  const options = { tabSize: editor.options.tabSize, insertSpaces: true };
  for (;;) {
    const { version } = document;
    /** @type {Edit[] | null} */
    const edits = await client.sendRequest(method, { textDocument, options, ...params() });
    if (version === document.version && (!edits?.length || (await apply(client, editor, edits)))) {
      return edits;
    } else if (version === document.version) {
      // No later key is in the way, so the editor takes no edits.
      return [];
    }
  }
}

/**
 * A replacement would select its new text, so each edit is a deletion and an insertion.
 * @param {Client} client
 * @param {Editor} editor
 * @param {Edit[]} edits
 * @returns {Thenable<boolean>}
 */
function apply(client, editor, edits) {
  return editor.edit(
    (builder) => {
      for (const edit of edits) {
        const range = client.protocol2CodeConverter.asRange(edit.range);
        builder.delete(range);
        builder.insert(range.end, edit.newText);
      }
    },
    { undoStopBefore: false, undoStopAfter: false },
  );
}

/**
 * @param {Editor} editor
 * @param {number} line
 * @returns {number}
 */
function marginOf(editor, line) {
  return editor.document.lineAt(line).firstNonWhitespaceCharacterIndex;
}

/**
 * Places the line, if `change` is a line end or the mark that starts a line.
 * @param {Client} client
 * @param {Editor} editor
 * @param {import("vscode").TextDocumentContentChangeEvent} change
 * @returns {void}
 */
function afterChange(client, editor, { range, text }) {
  const isEnter = /^\r?\n\s*$/.test(text);
  const { document } = editor;
  const before = document.lineAt(range.start.line).text.slice(0, range.start.character);
  const typed = isEnter ? "" : (before + text).trimStart();
  if (isEnter || (text.length === 1 && /^[^\s\w]{1,4} ?$/.test(typed))) {
    const place = { document, line: range.start.line + Number(isEnter) };
    const key = { ch: isEnter ? "\n" : text, content: document.lineAt(place.line).text.trimStart() };
    // An earlier move may yet change the margin.
    const params = () => ({ position: { line: place.line, character: marginOf(editor, place.line) + typed.length }, ...key });
    waiting.add(place);
    inTurn(() => moveLines(client, editor, "textDocument/onTypeFormatting", params).finally(() => waiting.delete(place)));
  }
}

/**
 * Keeps track of the waiting lines when lines above them come or go.
 * @param {import("vscode").TextDocumentChangeEvent} event
 * @returns {void}
 */
function followLines({ document, contentChanges }) {
  for (const place of waiting) {
    const above = contentChanges.filter(({ range }) => place.document === document && range.start.line < place.line);
    for (const { range, text } of above) {
      place.line += text.split("\n").length - 1 - (range.end.line - range.start.line);
    }
    place.line = Math.max(place.line, 0);
  }
}

/**
 * @param {Editor} editor
 * @returns {boolean}
 */
function isInMargin(editor) {
  const { active, isEmpty } = editor.selection;
  return isEmpty && active.character > 0 && active.character <= marginOf(editor, active.line);
}

/**
 * @param {ClientOf} clientOf
 * @returns {import("vscode").Disposable[]}
 */
exports.followKeys = (clientOf) => {
  /**
   * Gives `null` if the key should do what it usually does.
   * @param {Editor} editor
   * @param {{ direction: "forward" | "backward", wrap: boolean }} how
   * @returns {Promise<Edit[] | null>}
   */
  const shift = async (editor, how) => {
    const client = clientOf(editor.document);
    const params = () => ({ range: client?.code2ProtocolConverter.asRange(editor.selection), ...how });
    return client ? moveLines(client, editor, "shrub/shift", params) : null;
  };

  /**
   * @param {string} name
   * @param {(editor: Editor) => Promise<unknown>} work Gives whether it has dealt with the key.
   * @param {string} usual
   * @returns {import("vscode").Disposable}
   */
  const command = (name, work, usual) =>
    commands.registerCommand(name, () => {
      const editor = window.activeTextEditor;
      return inTurn(async () => (editor && (await work(editor))) || commands.executeCommand(usual));
    });

  return [
    command("shrub.shiftForward", (editor) => shift(editor, { direction: "forward", wrap: true }), "tab"),
    command("shrub.shiftBackward", (editor) => shift(editor, { direction: "backward", wrap: true }), "outdent"),
    command(
      "shrub.deleteLeft",
      async (editor) => isInMargin(editor) && (await shift(editor, { direction: "backward", wrap: false }))?.length,
      "deleteLeft",
    ),
    window.onDidChangeTextEditorSelection(({ textEditor }) =>
      commands.executeCommand("setContext", "shrub.inMargin", isInMargin(textEditor)),
    ),
    workspace.onDidChangeTextDocument(followLines),
    workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const [editor, client] = [window.activeTextEditor, clientOf(document)];
      const isKey = reason === undefined && editor?.document === document && editor.selections.length === 1;
      // Enter may come with the trimming of a blank line.
      const typed = contentChanges.filter(({ text }) => text !== "");
      if (client && isKey && typed.length === 1) {
        afterChange(client, editor, typed[0]);
      }
    }),
  ];
};
