// A page of the export. Each lab is the app's own screen, with a film in place of its kernel.

import { add } from "../../lab/web/dom.js";
import { Film } from "./film.js";
import { Keeper } from "../../lab/web/keeper.js";
import { showScreen } from "../../lab/web/screen.js";
import { typeset } from "../../pages/web/formulas.js";
import { addToggle, startView } from "../../pages/web/views.js";

function say(parent, words, properties) {
  const line = add(parent, "p", properties);
  line.append(words);
  add(line, "a", { href: "live.html", textContent: "Run it live" });
  return line;
}

// The controls show each step's values, and say why they do not move.
function addControls(lab, model, { labels, buttons }, onclick) {
  const controls = add(lab, "div", { className: "omrl-controls omrl-recorded" });
  for (const [name, label] of Object.entries(labels)) {
    const control = add(controls, "button", { className: `omrl-${name}`, onclick });
    add(control, "span", { className: "widget-label", textContent: label });
    const readout = add(control, "span", { className: "widget-readout" });
    const show = () => {
      const value = model.get("values")[label] ?? "…";
      readout.textContent = { True: "on", False: "off" }[value] ?? value;
    };
    model.on("change:values", show);
    show();
  }
  const row = buttons.length && add(controls, "div", { className: "omrl-buttons" });
  for (const textContent of buttons) add(row, "button", { textContent, onclick });
}

function addLab(script) {
  const film = JSON.parse(script.textContent);
  const model = new Film(film);
  const lab = add(script.parentElement, "div", { className: "omrl-lab" });
  lab.classList.toggle("omrl-tall", film.tall);
  const refuse = () => {
    refusal.hidden = false;
    refusal.scrollIntoView({ block: "nearest" });
  };
  addControls(lab, model, film, refuse);
  const el = add(lab, "div");
  const refusal = say(el, "That needs Python, and this copy only plays recorded steps. ", {
    className: "omrl-alert",
    role: "alert",
    hidden: true,
  });
  model.on("refused", refuse);
  model.on("change:step", () => (refusal.hidden = true));
  showScreen(model, el, new Keeper(model));
  say(el.querySelector(".omrl-quiet"), "Recorded. ", { className: "omrl-recording" });
}

document.querySelectorAll(".omrl-film").forEach(addLab);
if (document.querySelector("#omrl-deck")) addToggle(document.body);
startView();
typeset(document.querySelector("#rendered_cells"));
