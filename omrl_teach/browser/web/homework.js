// A page's answers: kept with the reader's progress, and filled into the lesson's notebook.

import { download } from "../../lab/web/dom.js";
import { doneOn, record, solved, titled } from "../../pages/web/progress.js";
import { SETTINGS } from "./python.js";

// A teacher's own notebook is not on the route, so it is never the place to continue from.
const page = () => titled(document.querySelector("h1")) ?? { name: SETTINGS.name, part: "Start" };

function kept(kind, name) {
  const text = doneOn(page())[kind]?.[name];
  return typeof text === "string" ? text : undefined;
}

// What an editor opens with. A formula that was typed into the app's box is not Python.
export function codeOf({ name, starter }) {
  const formula = kept("typed", name)?.replace(/\s+/g, " ");
  return kept("code", name) ?? (formula ? `# Your formula was: ${formula}\n${starter}` : starter);
}

export function keepCode(name, code) {
  record(page(), (done) => (done.code[name] = code));
}

// As in JupyterLab, an exercise stays solved; but later ones use it only while it is right.
export function keepMark(name, code, isRight) {
  record(page(), (done) => {
    if (isRight) done.right[name] = code;
    else delete done.right[name];
  });
  if (isRight) solved(page(), name);
}

export function rightAnswers(exercises) {
  const pairs = exercises.map(({ name }) => [name, kept("right", name)]);
  return Object.fromEntries(pairs.filter(([, code]) => code));
}

export const isSolved = (name) => doneOn(page()).solved.includes(name);

// The cell as JupyterLab marks it, whether or not the student kept its `@step` or wrote a `check`.
function cellOf({ name, isStep }, code) {
  const text = code.trimEnd();
  if (isStep) return text.replace(new RegExp(`^(@step\\s*\\n)?(?=def ${name}\\()`, "m"), "@step\n");
  const line = `check("${name}", ${name})`;
  return text.endsWith(line) ? text : `${text}\n\n\n${line}`;
}

// `codes` has each editor's text, by exercise.
export function downloadNotebook(codes) {
  const notebook = structuredClone(SETTINGS.notebook);
  for (const exercise of SETTINGS.exercises)
    notebook.cells[exercise.cell].source = cellOf(exercise, codes[exercise.name]);
  download(`${SETTINGS.name}.ipynb`, JSON.stringify(notebook, null, 1));
}
