// The lecture view (?view=lecture) hides the prose; links between pages keep it on.
// The page opens on the preview that serving/preview.py made, and changes over when its labs exist.
{
  const query = new URLSearchParams(location.search);
  const lecture = query.get("view") === "lecture";
  const root = document.documentElement;
  const preview = document.querySelector("#omrl-preview");
  root.classList.toggle("omrl-lecture", lecture);
  root.classList.toggle("omrl-previewing", Boolean(preview));
  root.lang = "en";
  if (lecture) query.delete("view");
  else query.set("view", "lecture");

  const dress = (page) => {
    if (lecture)
      page.querySelectorAll('a[href*=".ipynb"]').forEach((a) => (a.search = "?view=lecture"));
    const textContent = lecture ? "Reading view" : "Lecture view";
    page.prepend(
      Object.assign(document.createElement("a"), {
        href: `?${query}`,
        className: "omrl-toggle",
        textContent,
      }),
    );
  };
  if (preview) dress(preview);
  window.omrlSaved = [...document.querySelectorAll("[data-saved]")].map((figure) => ({
    ...JSON.parse(figure.dataset.saved),
    src: figure.querySelector("img").src,
  }));

  // Change to the live page, with the cell that is being read in the same place.
  const swap = (live) => {
    const cells = [...preview.querySelectorAll(".jp-Cell")];
    const i = cells.findIndex((cell) => cell.getBoundingClientRect().bottom > 0);
    const top = cells[i]?.getBoundingClientRect().top;
    const scrolled = scrollY > 0;
    preview.remove();
    root.classList.remove("omrl-previewing");
    window.omrlCourse.upgrade();
    if (scrolled)
      scrollBy(
        0,
        live.querySelector(`[cell-index="${i + 1}"]`)?.getBoundingClientRect().top - top || 0,
      );
  };
  addEventListener("DOMContentLoaded", () => {
    const live = document.querySelector("#rendered_cells");
    const wanted = preview?.querySelectorAll(".omrl-lab").length;
    if (!live) return;
    dress(live);
    if (!preview) return;
    let patience = 400; // ticks; a cell that fails, or a formula, must not keep the preview for ever
    const timer = setInterval(() => {
      const labs = live.querySelectorAll(".omrl-lab[data-named]:not(.omrl-answer)").length;
      const typeset = !preview.querySelector("math") || live.querySelector("mjx-container");
      patience -=
        labs || live.querySelector("[data-mime-type$=stderr]") ? 10 : window.themeLoaded ? 1 : 0;
      if ((labs >= wanted && typeset) || patience < 0) {
        clearInterval(timer);
        swap(live);
      }
    }, 50);
  });
}
