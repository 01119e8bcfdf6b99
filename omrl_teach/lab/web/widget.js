// What anywidget loads for each lab. In the app it is sent once, and borrow.js gives it to the rest.

import { Keeper } from "./keeper.js";
import { showScreen } from "./screen.js";

function widget() {
  let keeper;
  return {
    initialize({ model }) {
      keeper = new Keeper(model);
      return () => keeper.stop.abort();
    },
    render: ({ model, el }) => showScreen(model, el, keeper),
  };
}

window.omrlWidget = widget;
dispatchEvent(new Event("omrl-widget"));

export default widget;
