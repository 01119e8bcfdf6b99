// Withholds a picture's result until the reader has made a prediction. Its axes stay.

import { add, percent } from "./dom.js";

const UNSEEN = "The picture is hidden until you answer, or press Show me.";

// `panels` are plots/touch.py's frames. One with no title holds only a legend.
export function veil(lab, stage, panels, secret) {
  lab.classList.toggle("omrl-secret", secret);
  stage.querySelectorAll(".omrl-veil").forEach((cover) => cover.remove());
  stage.ariaHidden = stage.inert = secret; // so that no readout, and no description, gives it away
  let note = lab.querySelector(".omrl-unseen");
  if (!note)
    stage.parentElement.after(
      (note = add(lab, "p", { className: "omrl-unseen", textContent: UNSEEN })),
    );
  note.hidden = !secret;
  if (!secret) return;
  const titled = panels?.filter(({ title, given }) => title && !given);
  for (const { box } of titled?.length ? titled : [{ box: [0, 0, 1, 1] }]) {
    const [left, top, right, bottom] = box;
    const inset = [top, 1 - right, 1 - bottom, left].map(percent).join(" ");
    add(stage, "div", { className: "omrl-veil", textContent: "?" }).style.inset = inset;
  }
}
