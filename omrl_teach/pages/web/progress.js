// What the reader has done on each page. It stays in this browser.
// course.json is the outline that scripts/refresh_notebooks.py reads off the notebooks.

import COURSE from "./course.json" with { type: "json" };

const KEY = "omrl progress";
export const CHANGED = "omrl-progress"; // an event on the window
const SWITCH = "omrl predictions";
// By page: { answers: { question: the first answer }, labs: [origin], typed: { exercise: formula },
// solved: [exercise], code: { exercise: its editor's text }, right: { exercise: the text that was
// marked right } }. `place` is where the reader last was: { name, step }.
// Each lab brings a copy of this script, so they share it through the window.
const shared = (window.omrlProgress ??= { progress: {}, predicts: true });

export function load() {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY));
    if (saved?.constructor === Object) shared.progress = saved;
    shared.predicts = localStorage.getItem(SWITCH) !== "off";
    COURSE.carried.forEach(carry);
  } catch {
    // A browser may refuse storage. The page then remembers until it is closed.
  }
}

// What a release stored for a lab, question or exercise that has since moved or been reworded.
// It is copied and not taken away, since a student may still use that release's notebook.
function carry([kind, oldPage, oldKey, name, key]) {
  const old = shared.progress[oldPage]?.[kind] ?? {};
  const isList = Array.isArray(old);
  if (!name || !(isList ? old.includes(oldKey) : oldKey in old)) return;
  const now = (shared.progress[name] = doneOn({ name }))[kind];
  if (!isList) now[key] ??= old[oldKey];
  else if (!now.includes(key)) now.push(key);
}

function save() {
  try {
    localStorage.setItem(KEY, JSON.stringify(shared.progress));
    localStorage.setItem(SWITCH, shared.predicts ? "on" : "off");
  } catch {
    // As in load.
  }
  dispatchEvent(new Event(CHANGED));
}

export const doneOn = (page) => ({
  answers: {},
  labs: [],
  typed: {},
  solved: [],
  code: {},
  right: {},
  ...shared.progress[page?.name],
});
export const hasProgress = () => Object.keys(shared.progress).length > 0;
export const lastPlace = () => shared.progress.place;

// Whether predictions hide their pictures. With an argument, it sets that for the whole course.
export function predictsFirst(wanted) {
  if (wanted !== undefined) {
    load();
    shared.predicts = wanted;
    save();
  }
  return shared.predicts;
}

export function record(page, change) {
  load(); // another tab may have added to it
  const { progress } = shared;
  progress[page.name] = doneOn(page);
  change(progress[page.name]);
  if (page.part !== "Start" && progress.place?.name !== page.name)
    progress.place = { name: page.name };
  save();
}

export function reached(page, step) {
  if (page.part === "Start") return; // which offers to continue elsewhere
  record(page, () => (shared.progress.place = { name: page.name, step }));
}

export function solved(page, exercise) {
  if (!doneOn(page).solved.includes(exercise)) record(page, (done) => done.solved.push(exercise));
}

export function forget() {
  shared.progress = {};
  window.omrlShown?.clear();
  save();
}

// What was done in an optional lab is kept, and not counted. What was carried counts once.
export function tally(page) {
  const { predictions, labs, optional } = page;
  const left = COURSE.carried.filter(([, name]) => name === page.name).map(([, , key]) => key);
  const onRoute = (keys) => keys.filter((key) => ![...optional, ...left].includes(key)).length;
  const done = doneOn(page);
  const made = Math.min(onRoute(Object.keys(done.answers)), predictions);
  const used = Math.min(onRoute(done.labs), labs);
  const words = [
    predictions && `${made} of ${predictions} predictions made`,
    `${used} of ${labs} labs done`,
    onRoute(done.solved) && `${onRoute(done.solved)} solved`,
  ];
  return { share: (made + used) / (predictions + labs), words: words.filter(Boolean).join(", ") };
}

export const titled = (heading) =>
  COURSE.pages.find(({ title }) => title === heading?.textContent.replace("¶", "").trim());

// JupyterLab may have several pages open, and takes cells that are out of sight off the page.
export function lessonOf(element) {
  const notebook = element.closest?.(".jp-Notebook");
  return notebook && (notebook.omrlPage ??= titled(notebook.querySelector("h1")));
}
