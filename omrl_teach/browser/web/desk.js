// Gives each exercise on a page its editor, and lesson 11 its last run.

import { Bench, forAnswers } from "./bench.js";
import { CHANGED, hasProgress } from "../../pages/web/progress.js";
import { DECK, add } from "../../lab/web/dom.js";
import { GIVEN_UP, SETTINGS, absolute, canRun, whyNot } from "./python.js";
import { codeOf, downloadNotebook, isSolved, keepCode } from "./homework.js";
import { keepMark, rightAnswers } from "./homework.js";

const KEYS = "Shift+Enter runs. Tab indents; to leave, press Esc and then Tab.";
const desks = [];
const make = (className) => Object.assign(document.createElement("div"), { className });

// Without Python a card shows only why, and the page is as it is without --python.
function card() {
  const root = make("omrl-desk");
  const line = add(root, "p", { className: "omrl-why-not", role: "alert" });
  const explain = () => (line.textContent = whyNot());
  addEventListener(GIVEN_UP, explain);
  explain();
  return [root, add(root, "div", { className: "omrl-with-python" })];
}

function offerDownload(row) {
  const codes = () => Object.fromEntries(desks.map(({ name, box }) => [name, box.value]));
  const onclick = () => downloadNotebook(codes());
  add(row, "button", { textContent: "Download my notebook", className: "omrl-hand-in", onclick });
}

class Desk {
  constructor(exercise, earlier) {
    const { name } = exercise;
    const [root, inside] = card();
    Object.assign(this, { exercise, name, root });
    // A plain box serves until the reader comes to it, so that others never fetch the editor.
    const box = add(inside, "textarea", { value: codeOf(exercise), spellcheck: false });
    this.box = box;
    box.ariaLabel = `Your code for ${name}`;
    box.setAttribute("autocapitalize", "off");
    box.setAttribute("aria-describedby", `omrl-keys-${name}`);
    box.onfocus = () => this.fetchEditor();
    box.oninput = () => this.changed();
    box.onpointerdown = () => (box.omrlWriting = true);
    box.onkeydown = (event) => this.onKey(event);
    add(inside, "p", { className: "omrl-keys", id: `omrl-keys-${name}`, textContent: KEYS });
    inside.addEventListener("pointerdown", ({ target }) => {
      if (target.closest("textarea, .cm-editor")) forAnswers.start();
    });

    const request = () => ({
      kind: "mark",
      name,
      code: this.box.value,
      earlier: rightAnswers(earlier),
    });
    this.bench = new Bench(inside, "Run", request);
    this.bench.addEventListener("marked", ({ detail: { code, kind } }) => {
      this.marked = code;
      this.showAge();
      keepMark(name, code, kind === "passed");
    });
    add(this.bench.row, "button", { textContent: "Reset", onclick: () => this.reset() });
    offerDownload(this.bench.row);
    addEventListener("storage", () => this.take(codeOf(exercise))); // another tab
    addEventListener(CHANGED, () => {
      if (!hasProgress()) this.take(exercise.starter);
      root.closest(".omrl-task")?.classList.toggle("omrl-solved", isSolved(name));
    });
  }

  async fetchEditor() {
    this.box.onfocus = null;
    const editor = await import(absolute(`${SETTINGS.editor}/editor.js`)).catch(() => null);
    const actions = { changed: () => this.changed(), run: () => this.bench.run() };
    if (editor) this.box = editor.replaceBox(this.box, actions); // or else the plain box stays
  }

  onKey(event) {
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.bench.run();
  }

  changed() {
    this.showAge();
    if (this.taking) return;
    keepCode(this.name, this.box.value);
    forAnswers.start();
  }

  // A mark is of the code that was run.
  showAge() {
    this.root.classList.toggle("omrl-edited", this.box.value !== this.marked);
  }

  take(code) {
    if (code === this.box.value) return;
    this.taking = true;
    this.box.value = code;
    this.changed();
    this.taking = false;
  }

  reset() {
    const { starter, name } = this.exercise;
    if (this.box.value === starter || !confirm(`Replace your ${name} with the starter code?`))
      return;
    this.take(starter);
    keepCode(name, starter);
    keepMark(name, starter, false);
  }
}

function finale() {
  const [root, inside] = card();
  root.classList.add("omrl-card", "omrl-finale");
  const title = add(inside, "p");
  add(title, "b", { textContent: "Your own run." });
  title.append(
    " It uses each function that was right when you last ran it, and ours for the rest.",
  );
  const request = () => ({
    kind: "learn",
    answers: rightAnswers(SETTINGS.exercises),
    seed: Number(seed.value),
  });
  const bench = new Bench(inside, "Let it learn", request);
  const seed = add(add(bench.row, "label", { textContent: "seed " }), "select");
  for (let i = 0; i < 50; i++) add(seed, "option", { textContent: i });
  seed.onchange = () => bench.run();
  offerDownload(bench.row);
  return root;
}

// In the app, Voilà fills the cells in later.
export function startDesks(cells) {
  if (!SETTINGS?.exercises.length || DECK) return;
  const { exercises } = SETTINGS;
  desks.push(...exercises.map((exercise, i) => new Desk(exercise, exercises.slice(0, i))));
  const last = SETTINGS.finale !== null && canRun() && finale();
  const place = () => {
    for (const { root, name } of desks)
      if (!root.isConnected) cells.querySelector(`.omrl-for-${name}`)?.append(root);
    if (last && !last.isConnected)
      cells.querySelector(`[cell-index="${SETTINGS.finale + 1}"]`)?.append(last);
  };
  place();
  new MutationObserver(place).observe(cells, { childList: true, subtree: true });
}
