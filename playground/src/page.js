// The page: an editor, and a panel with the program's output or a stage of the compiler. Whatever the commands write
// reaches the page as text nodes, never as markup.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { colours } from "./colours.js";
import { marksFor } from "./marks.js";
import { Toolchain } from "./toolchain.js";

const LIMITS = ["--sandbox", "--timeout", "10", "--max-memory", "256M"];
const MOST_OUTPUT = 100_000;
const MOST_TOOL_OUTPUT = 2_000_000;
const TYPING_PAUSE = 250;
const MACHINES = { ".qz": "Quartz on Zircon", ".atlas_asm": "Atlas77 assembly", ".azm": "Z assembly" };
const ENDINGS = ["Finished", "Failed", "Failed", "Rejected", "Reached a limit"];

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const menu = /** @type {HTMLSelectElement} */ (element("examples"));
const tabs = /** @type {HTMLButtonElement[]} */ ([...document.querySelectorAll("[role=tab]")]);
const view = new EditorView({ parent: element("editor") });

// A worker for each purpose, so that none waits for another.
const [runner, checker, inspector, formatter] = Array.from({ length: 4 }, () => new Toolchain());

/** @type {(import("./toolchain.js").SourceFile & {title: string})[]} */
const examples = await (await fetch("examples.json")).json();
let example = examples[0];
let tab = "output";
let typingTimer = 0;

const isQuartz = () => example.name.endsWith(".qz");

/** @param {string[]} words */
function job(words, mostOutput = MOST_TOOL_OUTPUT) {
  const file = { name: example.name, text: view.state.doc.toString() };
  return { words: [isQuartz() ? "quartz" : "zircon", ...words], file, mostOutput };
}

/**
 * Does a job and marks its messages, unless the text has changed meanwhile: then it gives nothing.
 * @param {() => Promise<import("./toolchain.js").Result>} start
 */
async function withMarks(start) {
  const source = view.state.doc;
  const result = await start();
  if (source !== view.state.doc) return undefined;
  const marks = marksFor(result.errors, source);
  if (marks.length) view.dispatch(setDiagnostics(view.state, marks));
  return result;
}

async function check() {
  const result = await withMarks(() => checker.run(job([isQuartz() ? "check" : "verify", example.name])));
  if (result?.status === 0 && !result.errors) view.dispatch(setDiagnostics(view.state, []));
}

async function showStage() {
  if (tab === "output") return;
  const result = await inspector.run(job(isQuartz() ? ["dump", "--stage", tab, example.name] : ["dis", example.name]));
  if (!inspector.isBusy) element("stage").textContent = result.errors + result.output;
}

/** @param {string} name */
function chooseTab(name) {
  tab = name;
  for (const button of tabs) button.ariaSelected = String(button.value === name);
  element("output").hidden = name !== "output";
  element("stage").hidden = name === "output";
  element("stage").replaceChildren();
  showStage();
}

/**
 * @param {string} text
 * @param {boolean} isError
 */
function addOutput(text, isError) {
  const last = element("output").lastElementChild;
  const className = isError ? "error" : "";
  if (last?.className === className && last.firstChild instanceof Text) last.firstChild.appendData(text);
  else element("output").append(Object.assign(document.createElement("span"), { className, textContent: text }));
}

/** @param {import("./toolchain.js").Ending} ending */
function describe({ status = 0, milliseconds = 0, interruption }) {
  if (interruption) return `Stopped: ${interruption}`;
  return `${ENDINGS[status] ?? `Ended with status ${status}`} after ${Math.ceil(milliseconds)} ms`;
}

function run() {
  chooseTab("output");
  element("output").replaceChildren();
  element("run").textContent = "Stop";
  element("status").textContent = "Running…";
  const running = runner.run(job(["run", ...LIMITS, example.name], MOST_OUTPUT), addOutput);
  withMarks(() => running);
  running.then(ending => {
    if (runner.isBusy) return;
    element("run").textContent = "Run";
    element("status").textContent = describe(ending);
    if (ending.status !== 0) element("output").scrollTop = element("output").scrollHeight;
  });
  return true;
}

async function format() {
  const result = await withMarks(() => formatter.run(job(["fmt", "-"])));
  if (result?.status === 0) view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: result.output } });
  else if (result?.errors) element("status").textContent = "Only code that parses can be formatted";
}

/** @param {import("@codemirror/view").ViewUpdate} update */
function onUpdate({ docChanged }) {
  if (!docChanged) return;
  example.text = view.state.doc.toString();
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(() => Promise.all([check(), showStage()]), TYPING_PAUSE);
}

function openExample() {
  example = examples[Number(menu.value)];
  const keys = [{ key: "Mod-Enter", run }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab];
  const extensions = [
    [lintGutter(), lineNumbers(), highlightActiveLine(), EditorView.lineWrapping, colours(isQuartz())],
    [history(), indentOnInput(), bracketMatching(), closeBrackets(), keymap.of(keys)],
    EditorView.contentAttributes.of({ "aria-label": "Program" }),
    EditorView.updateListener.of(onUpdate),
  ];
  view.setState(EditorState.create({ doc: example.text, extensions }));
  for (const button of tabs) button.disabled = !isQuartz() && !["output", "bytecode"].includes(button.value);
  element("format").toggleAttribute("disabled", !isQuartz());
  run();
}

for (const [ending, label] of Object.entries(MACHINES)) {
  const group = menu.appendChild(Object.assign(document.createElement("optgroup"), { label }));
  examples.forEach(({ name, title }, index) => name.endsWith(ending) && group.append(new Option(title, `${index}`)));
}
for (const button of tabs) button.onclick = () => chooseTab(button.value);
menu.onchange = openExample;
element("run").onclick = () => (runner.isBusy ? runner.stop() : run());
element("format").onclick = format;
openExample();
