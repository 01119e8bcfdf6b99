// A page's predictions, and its place in the course.

import COURSE from "./course.json" with { type: "json" };
import { VOILA, add } from "./dom.js";
import { startGlossary } from "./glossary.js";
import {
  KEY,
  doneOn,
  forget,
  hasProgress,
  lessonOf,
  load,
  record,
  tally,
  titled,
} from "./progress.js";

const fillBars = () =>
  document.querySelectorAll(".omrl-course").forEach((bar) => fill(bar, lessonOf(bar)));
const resetPredictions = () =>
  document.querySelectorAll(".omrl-choices").forEach((group) => group.reset());

function startOver() {
  if (!confirm("Forget your answers and progress on every page?")) return;
  forget();
  fillBars();
  resetPredictions();
}

function fill(bar, here) {
  const inLab = !VOILA && location.pathname.split(".").at(-1) !== "html";
  const ending = location.pathname.endsWith(".html")
    ? "html"
    : `ipynb${location.search.includes("view=lecture") ? "?view=lecture" : ""}`;
  bar.replaceChildren();
  for (const page of COURSE.pages) {
    const { share, words } = tally(page);
    const title = `${page.title}: ${share === 1 ? "done" : words}`;
    const chip = add(bar, inLab ? "span" : "a", {
      textContent: page.short + (share === 1 ? "✓" : ""),
      title,
      className: "omrl-chip",
    });
    if (!inLab) Object.assign(chip, { href: `${page.name}.${ending}`, ariaLabel: title });
    if (page === here) chip.ariaCurrent = "page";
    chip.style.setProperty("--omrl-done", `${100 * share}%`);
  }
  add(bar, "span", { textContent: `Here: ${tally(here).words}.` });
  if (hasProgress()) add(bar, "button", { textContent: "Start over", onclick: startOver });
}

// The notebook has a <details> for each answer, which reads well anywhere. Here they become buttons.
function predict(box, page) {
  const options = [...box.querySelectorAll("details")];
  const question = box.querySelector("p").textContent;
  const group = add(box, "div", {
    className: "omrl-choices",
    role: "group",
    ariaLabel: "Your prediction",
  });
  const verdict = add(box, "p", { className: "omrl-verdict", role: "status" });
  const choose = (button) => {
    const { reason, right } = button;
    buttons.forEach((each) => (each.ariaPressed = each === button));
    button.dataset.right = verdict.dataset.right = right;
    verdict.textContent = reason;
  };
  const buttons = options.map((option) => {
    const [textContent, reason] = ["summary", "p"].map(
      (tag) => option.querySelector(tag).textContent,
    );
    const button = add(group, "button", {
      textContent,
      reason,
      right: /^(✓ )?Yes/.test(reason),
      ariaPressed: false,
    });
    button.onclick = () => {
      choose(button);
      if (page) record(page, ({ answers }) => (answers[question] ??= textContent));
      fillBars();
    };
    option.remove();
    return button;
  });
  group.reset = () => {
    verdict.textContent = "";
    buttons.forEach((button) => {
      delete button.dataset.right;
      button.ariaPressed = false;
    });
    const earlier = buttons.find((button) => button.textContent === doneOn(page).answers[question]);
    if (earlier) choose(earlier);
  };
  group.reset();
}

function upgrade() {
  for (const box of document.querySelectorAll(".omrl-predict:has(> details)"))
    predict(box, lessonOf(box));
  for (const heading of document.querySelectorAll(
    ".jp-RenderedMarkdown:not(:has(.omrl-course)) h1",
  )) {
    if (!titled(heading)) continue;
    const bar = Object.assign(document.createElement("nav"), {
      className: "omrl-course",
      ariaLabel: "Your progress",
    });
    heading.closest(".jp-RenderedMarkdown").prepend(bar);
    fill(bar, titled(heading));
  }
  for (const cell of document.querySelectorAll(".omrl-route td:first-child:has(a)")) {
    const page = COURSE.pages.find(({ name }) =>
      cell.querySelector("a").getAttribute("href")?.includes(name),
    );
    const share = page ? tally(page).share : 0;
    cell.dataset.done = share === 1 ? "✓ done" : share ? "begun" : "";
  }
}

function used(lab, origin) {
  const page = lessonOf(lab);
  if (!page || doneOn(page).labs.includes(origin)) return;
  record(page, ({ labs }) => labs.push(origin));
  fillBars();
}

function start() {
  load();
  upgrade();
  startGlossary();
  addEventListener("storage", ({ key }) => {
    if (key !== KEY) return;
    load();
    fillBars();
  });
  let due;
  const observer = new MutationObserver((changes) => {
    if (due || changes.every(({ target }) => target.closest?.(".omrl-lab"))) return;
    due = setTimeout(() => {
      due = null;
      upgrade();
    }, 30);
  });
  observer.observe(document.documentElement, { childList: true, subtree: true });
  return {
    used,
    upgrade() {
      upgrade();
      resetPredictions();
    },
  };
}

// The page and each of its labs bring a copy of this script, and only the first one starts.
export const course = (window.omrlCourse ??= start());
