// A page's predictions, and its place in the course. What the reader has done stays in this browser.
// COURSE is course.json, which scripts/refresh_notebooks.py reads off the notebooks.

const KEY = "omrl progress";
let progress = {}; // by page: { answers: { question: the first answer }, labs: [origin] }

function load() {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY));
    if (saved?.constructor === Object) progress = saved;
  } catch {} // a browser may refuse storage; the page then remembers until it is closed
}

function record(page, change) {
  load(); // another tab may have added to it
  change((progress[page.name] = { answers: {}, labs: [], ...progress[page.name] }));
  save();
}

function save() {
  try {
    localStorage.setItem(KEY, JSON.stringify(progress));
  } catch {}
  document.querySelectorAll(".omrl-course").forEach((bar) => fill(bar, lessonOf(bar)));
}

function make(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const titled = (heading) => COURSE.pages.find(({ title }) => title === heading?.textContent.replace("¶", "").trim());

// JupyterLab may have several pages open, and takes cells that are out of sight off the page.
function lessonOf(element) {
  const notebook = element.closest?.(".jp-Notebook");
  return notebook && (notebook.omrlPage ??= titled(notebook.querySelector("h1")));
}

function tally({ name, predictions, labs }) {
  const { answers = {}, labs: used = [] } = progress[name] ?? {};
  const counts = [Math.min(Object.keys(answers).length, predictions), Math.min(used.length, labs)];
  const words = [predictions && `${counts[0]} of ${predictions} predictions made`, `${counts[1]} of ${labs} labs used`];
  return { share: (counts[0] + counts[1]) / (predictions + labs), words: words.filter(Boolean).join(", ") };
}

function fill(bar, here) {
  const inLab = !("voila" in document.body.dataset) && location.pathname.split(".").at(-1) !== "html";
  const ending = location.pathname.endsWith(".html") ? "html" : `ipynb${location.search.includes("view=lecture") ? "?view=lecture" : ""}`;
  bar.replaceChildren();
  for (const page of COURSE.pages) {
    const { share, words } = tally(page), title = `${page.title}: ${share === 1 ? "done" : words}`;
    const chip = make(bar, inLab ? "span" : "a", { textContent: page.short + (share === 1 ? "✓" : ""), title, className: "omrl-chip" });
    if (!inLab) Object.assign(chip, { href: `${page.name}.${ending}`, ariaLabel: title });
    if (page === here) chip.ariaCurrent = "page";
    chip.style.setProperty("--omrl-done", `${100 * share}%`);
  }
  make(bar, "span", { textContent: `Here: ${tally(here).words}.` });
  const forget = () => confirm("Forget your answers and progress on every page?") && ((progress = {}), save(), document.querySelectorAll(".omrl-choices").forEach((each) => each.reset()));
  if (Object.keys(progress).length) make(bar, "button", { textContent: "Start over", onclick: forget });
}

// The notebook has a <details> for each answer, which reads well anywhere. Here they become buttons.
function predict(box, page) {
  const options = [...box.querySelectorAll("details")], question = box.querySelector("p").textContent;
  const group = make(box, "div", { className: "omrl-choices", role: "group", ariaLabel: "Your prediction" });
  const verdict = make(box, "p", { className: "omrl-verdict", role: "status" });
  const choose = (button) => {
    const { reason, right } = button;
    buttons.forEach((each) => (each.ariaPressed = each === button));
    button.dataset.right = verdict.dataset.right = right;
    verdict.textContent = reason;
  };
  const buttons = options.map((option) => {
    const [textContent, reason] = ["summary", "p"].map((tag) => option.querySelector(tag).textContent);
    const button = make(group, "button", { textContent, reason, right: /^(✓ )?Yes/.test(reason), ariaPressed: false });
    button.onclick = () => (choose(button), page && record(page, ({ answers }) => (answers[question] ??= textContent)));
    option.remove();
    return button;
  });
  group.reset = () => {
    verdict.textContent = "";
    buttons.forEach((button) => (delete button.dataset.right, (button.ariaPressed = false)));
    const earlier = buttons.find((button) => button.textContent === progress[page?.name]?.answers?.[question]);
    if (earlier) choose(earlier);
  };
  group.reset();
}

function upgrade() {
  for (const box of document.querySelectorAll(".omrl-predict:has(> details)")) predict(box, lessonOf(box));
  for (const heading of document.querySelectorAll(".jp-RenderedMarkdown:not(:has(.omrl-course)) h1")) {
    if (!titled(heading)) continue;
    const bar = Object.assign(document.createElement("nav"), { className: "omrl-course", ariaLabel: "Your progress" });
    heading.closest(".jp-RenderedMarkdown").prepend(bar);
    fill(bar, titled(heading));
  }
  for (const cell of document.querySelectorAll(".omrl-route td:first-child:has(a)")) {
    const page = COURSE.pages.find(({ name }) => cell.querySelector("a").getAttribute("href")?.includes(name));
    const share = page ? tally(page).share : 0;
    cell.dataset.done = share === 1 ? "✓ done" : share ? "begun" : "";
  }
}

COURSE.used = (lab, origin) => {
  const page = lessonOf(lab);
  if (page && !progress[page.name]?.labs?.includes(origin)) record(page, ({ labs }) => labs.push(origin));
};
COURSE.upgrade = () => {
  upgrade();
  document.querySelectorAll(".omrl-choices").forEach((group) => group.reset());
};

let due;
load();
upgrade();
addEventListener("storage", ({ key }) => key === KEY && (load(), document.querySelectorAll(".omrl-course").forEach((bar) => fill(bar, lessonOf(bar)))));
new MutationObserver((changes) => {
  if (changes.some(({ target }) => !target.closest?.(".omrl-lab"))) due ??= setTimeout(() => ((due = null), upgrade()), 30);
}).observe(document.documentElement, { childList: true, subtree: true });
