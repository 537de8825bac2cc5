// Drives real VS Code in a browser. `../../test` runs it, in a copy of the cases that has `shrub.vsix` beside it.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

const PATIENCE = 60_000;
const CODE_SERVER = `${process.env.SHRUB_EDITORS}/vscode/node_modules/code-server/out/node/entry.js`;
const FOLDERS = ["--user-data-dir", "../data", "--extensions-dir", "../extensions", "--config", "../config.yaml"];
const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };

/**
 * @param {Record<string, unknown>} own
 * @returns {void}
 */
function configure(own) {
  const quiet = {
    "workbench.startupEditor": "none",
    "workbench.colorTheme": "Default Dark Modern",
    "editor.minimap.enabled": false,
    "files.autoSave": "off",
    "git.enabled": false,
    "telemetry.telemetryLevel": "off",
  };
  fs.mkdirSync("../data/User", { recursive: true });
  fs.writeFileSync("../data/User/settings.json", JSON.stringify(quiet));
  // On a server, the path of a program is a setting of the machine, which the user's own cannot give.
  fs.mkdirSync("../data/Machine", { recursive: true });
  fs.writeFileSync("../data/Machine/settings.json", JSON.stringify(own));
}

/**
 * @param {import("node:stream").Readable} output
 * @returns {Promise<string>}
 */
function addressIn(output) {
  return new Promise((resolve, reject) => {
    output.on("data", (text) => /http:\/\/127\.0\.0\.1:\d+/.exec(text)?.forEach(resolve));
    output.on("end", () => reject(new Error("VS Code did not start")));
  });
}

/**
 * Waits until `actual` gives `expected`.
 * @param {() => Promise<string> | string} actual
 * @param {string} expected
 * @returns {Promise<void>}
 */
async function expect(actual, expected) {
  for (const start = Date.now(); (await actual()) !== expected && Date.now() - start < PATIENCE / 3; ) {
    await sleep(100);
  }
  assert.equal(await actual(), expected);
}

/**
 * The lines on the screen.
 * @param {Page} page
 * @returns {Promise<string>}
 */
async function shown(page) {
  const lines = await page
    .locator(".editor-instance .view-lines[role=presentation] > .view-line")
    .evaluateAll((all) => all.map((line) => ({ top: parseInt(line.style.top), text: line.textContent ?? "" })));
  const inOrder = lines.sort((one, other) => one.top - other.top);
  return inOrder.map(({ text }) => text.replaceAll("\u00a0", " ")).join("\n");
}

/**
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<void>}
 */
async function open(page, name) {
  await page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
  await page.locator(`.editor-instance .monaco-editor.focused[data-uri$="${name}"]`).waitFor();
}

/**
 * @param {Page} page
 * @param {string} item
 * @returns {Promise<string>}
 */
async function status(page, item) {
  return (await page.locator(`[id="status.${item}"]`).innerText()).replace(/\s+/g, " ").trim();
}

/**
 * @param {Page} page
 * @returns {Promise<void>}
 */
async function test(page) {
  const { keyboard } = page;
  /** @type {(name: string) => string} */
  const read = (name) => fs.readFileSync(name, "utf8");
  /** @type {(keys: string, expected: string) => Promise<void>} */
  const press = (keys, expected) => keyboard.press(keys).then(() => expect(() => shown(page), expected));

  await open(page, "broken.rhm");
  await page.getByText('Shrub cannot run "no-such-shrub"').first().waitFor();
  // VS Code takes its PATH from a login shell.
  configure({ "shrub.path": execFileSync("sh", ["-c", "command -v shrub"], { encoding: "utf8" }).trim() });
  await page.reload();
  await open(page, "broken.rhm");
  await page.locator(".squiggly-error").waitFor();

  await open(page, "prose.scrbl");
  await expect(() => status(page, "editor.mode"), "Rhombus Scribble");
  await open(page, "code.rkt");
  await expect(() => status(page, "editor.mode"), "Rhombus");

  await open(page, "new.rhm");
  const program = read("typed.rhm").trimEnd();
  // With no pause, the keys run ahead of the server.
  await keyboard.type(program.replace(/\n */g, "\n"));
  await expect(() => shown(page), program);

  await page.locator(".view-line", { hasText: "def" }).getByText("water").click();
  await keyboard.press("F12");
  await expect(() => status(page, "editor.selection"), "Ln 3, Col 5");
  await keyboard.press("F2");
  await page.locator(".rename-input:focus").fill("irrigate");
  await keyboard.press("Enter");
  await page.locator(".view-line", { hasText: "def" }).getByText("irrigate").waitFor();
  await keyboard.press("Control+s");
  await expect(() => read("new.rhm"), read("finished.rhm"));

  await keyboard.press("Control+a");
  await keyboard.type("bed:\nrow: 1\n", { delay: 60 });
  await expect(() => shown(page), "bed:\n  row: 1\n  ");
  await press("Tab", "bed:\n  row: 1\n       ");
  await press("Backspace", "bed:\n  row: 1\n  ");
  await press("Shift+Tab", "bed:\n  row: 1\n");
  await keyboard.type("half('", { delay: 60 });
  await expect(() => shown(page), "bed:\n  row: 1\nhalf('')");
  await keyboard.type("1') // it's (", { delay: 60 });
  await expect(() => shown(page), "bed:\n  row: 1\nhalf('1') // it's (");
  await keyboard.press("Control+s");
  await expect(() => read("new.rhm"), "bed:\n  row: 1\n'1' / 2 // it's (\n");
}

/** @returns {Promise<void>} */
async function main() {
  configure({ "shrub.path": "no-such-shrub" });
  execFileSync("node", [CODE_SERVER, ...FOLDERS, "--install-extension", "../shrub.vsix"], { env });
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
  const local = ["--bind-addr", "127.0.0.1:0", "--auth", "none"];
  const server = spawn("node", [CODE_SERVER, ...FOLDERS, ...quiet, ...local], { env, stdio: ["ignore", "pipe", "inherit"] });
  const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  try {
    const address = await addressIn(server.stdout);
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
    page.setDefaultTimeout(PATIENCE);
    await page.route((url) => url.origin !== address, (route) => route.abort());
    await page.goto(`${address}/?folder=${path.resolve()}`);
    await test(page);
    console.log("vscode: ok");
  } finally {
    await browser.close();
    server.kill();
  }
}

main();
