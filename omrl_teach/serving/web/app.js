// A page of the app. It opens on the preview that pages/preview.py made, or on a deck, and changes
// over when its labs exist.

import { course } from "../../pages/web/course.js";
import { addToggle, startView } from "../../pages/web/views.js";

const preview = document.querySelector("#omrl-preview");
document.documentElement.classList.toggle("omrl-previewing", Boolean(preview));
window.omrlSaved = [...document.querySelectorAll("[data-saved]")].map((figure) => ({
  ...JSON.parse(figure.dataset.saved),
  src: figure.querySelector("img").src,
}));
document.querySelectorAll("#omrl-preview, #omrl-deck").forEach(addToggle);
startView();

// Change to the live page, with the cell that is being read in the same place.
function swap(live) {
  const cells = [...preview.querySelectorAll(".jp-Cell")];
  const i = cells.findIndex((cell) => cell.getBoundingClientRect().bottom > 0);
  const top = cells[i]?.getBoundingClientRect().top;
  const scrolled = scrollY > 0;
  preview.remove();
  document.documentElement.classList.remove("omrl-previewing");
  course.upgrade();
  const same = live.querySelector(`[cell-index="${i + 1}"]`);
  if (scrolled) scrollBy(0, same?.getBoundingClientRect().top - top || 0);
}

addEventListener("DOMContentLoaded", () => {
  const live = document.querySelector("#rendered_cells");
  if (!live) return;
  addToggle(live);
  if (!preview) return;
  const wanted = preview.querySelectorAll(".omrl-lab").length;
  let patience = 400; // ticks; a cell that fails, or a formula, must not keep the preview for ever
  const timer = setInterval(() => {
    const labs = live.querySelectorAll(".omrl-lab[data-named]:not(.omrl-answer)").length;
    const typeset = !preview.querySelector("math") || live.querySelector("mjx-container");
    const begun = labs || live.querySelector("[data-mime-type$=stderr]");
    patience -= begun ? 10 : window.themeLoaded ? 1 : 0;
    if ((labs >= wanted && typeset) || patience < 0) {
      clearInterval(timer);
      swap(live);
    }
  }, 50);
});
