// What the reader has done on each page. It stays in this browser.
// course.json is the outline that scripts/refresh_notebooks.py reads off the notebooks.

import COURSE from "./course.json" with { type: "json" };

export const KEY = "omrl progress";
let progress = {}; // by page: { answers: { question: the first answer }, labs: [origin] }

export function load() {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY));
    if (saved?.constructor === Object) progress = saved;
  } catch {
    // A browser may refuse storage. The page then remembers until it is closed.
  }
}

function save() {
  try {
    localStorage.setItem(KEY, JSON.stringify(progress));
  } catch {
    // As in load.
  }
}

export const doneOn = (page) => ({ answers: {}, labs: [], ...progress[page?.name] });
export const hasProgress = () => Object.keys(progress).length > 0;

export function record(page, change) {
  load(); // another tab may have added to it
  progress[page.name] = doneOn(page);
  change(progress[page.name]);
  save();
}

export function forget() {
  progress = {};
  save();
}

export function tally(page) {
  const { predictions, labs } = page;
  const done = doneOn(page);
  const made = Math.min(Object.keys(done.answers).length, predictions);
  const used = Math.min(done.labs.length, labs);
  const words = [
    predictions && `${made} of ${predictions} predictions made`,
    `${used} of ${labs} labs used`,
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
