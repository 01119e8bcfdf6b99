// Keeps what a reader typed for an exercise, and whether it was right, with their progress.

import { doneOn, lessonOf, record, solved } from "../../pages/web/progress.js";

export function keepTyped(lab, model) {
  const page = lessonOf(lab);
  const name = model.get("origin").split(" ").at(-1);
  if (!page) return;
  const typed = () => JSON.parse(model.get("state") || "{}").formula ?? "";
  let restored = false;
  const changed = () => {
    if (!model.get("caption") && !model.get("error")) return; // it still sleeps
    const earlier = doneOn(page).typed[name];
    if (!restored && !typed() && typeof earlier === "string" && earlier)
      model.send({ pick: { formula: earlier }, panel: 0 });
    else if (typed() && typed() !== earlier) record(page, (done) => (done.typed[name] = typed()));
    restored = true;
    if (model.get("caption").startsWith("✓")) solved(page, name);
  };
  model.on("change:state change:caption change:error", changed);
  changed();
}
