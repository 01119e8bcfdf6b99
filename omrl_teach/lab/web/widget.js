// What anywidget loads for each lab.

import { Keeper } from "./keeper.js";
import { showScreen } from "./screen.js";

let keeper; // each lab loads its own copy of this script

function initialize({ model }) {
  keeper = new Keeper(model);
  return () => keeper.stop.abort();
}

export default { initialize, render: ({ model, el }) => showScreen(model, el, keeper) };
