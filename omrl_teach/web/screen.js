// The browser's half of labs/screen.py.

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// ipywidgets leaves slider handles and play buttons without names for screen readers.
function nameControls(lab) {
  for (const slider of lab.querySelectorAll(".widget-slider")) {
    const handle = slider.querySelector(".noUi-handle");
    handle?.setAttribute("aria-label", slider.querySelector(".widget-label").textContent);
    handle?.setAttribute("aria-valuetext", slider.querySelector(".widget-readout").textContent);
  }
  lab.querySelectorAll(".widget-play button").forEach((button, i) => {
    button.setAttribute("aria-label", ["Play or pause", "Stop and rewind", "Repeat"][i]);
  });
}

// From JupyterLab too, a link leads to the app's copy of the page.
function linkTo(query) {
  const path = location.pathname.replace(
    /\/(lab|doc)(\/workspaces\/[^/]+)?(\/tree(\/.*)?)?\/?$/,
    (_, mode, workspace, tree, file = "") => `/voila/render${file.replace(/\/[^/]*\.ipynb$/, "")}/playground.ipynb`,
  );
  const lecture = document.documentElement.classList.contains("omrl-lecture");
  return `${location.origin}${path}?${query}${lecture ? "&view=lecture" : ""}`;
}

function save(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function render({ model, el }) {
  el.classList.add("omrl-screen");
  const lost = add(el, "p", { className: "omrl-alert omrl-lost", role: "alert", hidden: true });
  const alert = add(el, "p", { className: "omrl-alert", role: "alert" });
  const stage = add(el, "div", { className: "omrl-stage" });
  const image = add(stage, "img");
  const bar = add(stage, "progress", { ariaLabel: "Computing" });
  const numbers = add(el, "dl", { className: "omrl-numbers" });
  const caption = add(el, "p", { className: "omrl-caption" });
  const tools = add(el, "div", { className: "omrl-tools" });
  add(tools, "span", { textContent: "Download" });
  const buttons = model.get("files").map(([textContent, ending]) =>
    add(tools, "button", { textContent, onclick: () => model.send({ download: ending }) }),
  );
  const link = add(tools, "a", { className: "omrl-link", textContent: "Link to this experiment" });

  const watch = (names, show) => {
    names.split(" ").forEach((name) => model.on(`change:${name}`, show));
    show();
  };
  watch("png", () => {
    const old = image.src;
    stage.hidden = !model.get("png").byteLength;
    if (!stage.hidden) image.src = URL.createObjectURL(new Blob([model.get("png")], { type: "image/png" }));
    if (old) setTimeout(() => URL.revokeObjectURL(old), 2000);
  });
  watch("alt", () => (image.alt = model.get("alt")));
  watch("caption", () => (caption.textContent = model.get("caption")));
  watch("numbers", () => {
    numbers.replaceChildren();
    for (const [name, value] of model.get("numbers")) {
      const pair = add(numbers, "div");
      add(pair, "dt", { textContent: name });
      add(pair, "dd", { textContent: value });
    }
  });
  watch("error notice", () => {
    alert.textContent = `${model.get("notice")} ${model.get("error")}`.trim();
    alert.hidden = !alert.textContent;
    el.classList.toggle("omrl-stale", Boolean(model.get("error")));
    buttons.forEach((button) => (button.disabled = Boolean(model.get("error"))));
  });
  watch("progress", () => {
    bar.value = Math.max(model.get("progress"), 0);
    el.ariaBusy = el.classList.toggle("omrl-busy", model.get("progress") >= 0);
  });
  watch("query", () => {
    link.hidden = !model.get("query");
    link.href = linkTo(model.get("query"));
  });
  model.on("msg:custom", ({ name }, [data]) => save(name, data));

  const observer = new MutationObserver(() => nameControls(el.closest(".omrl-lab")));
  const kernel = model.widget_manager?.kernel;
  // A socket can outlive its kernel by half a minute, so ask the server when a control is touched.
  let missing = false, asked = 0;
  const ask = async () => {
    if (!kernel || Date.now() - asked < 2000) return;
    asked = Date.now();
    const reply = await fetch(`${kernel.serverSettings.baseUrl}api/kernels/${kernel.id}`).catch(() => null);
    missing = reply?.status === 404;
  };
  const timer = setInterval(() => {
    const lab = el.closest(".omrl-lab");
    if (lab && !lab.dataset.named) {
      lab.dataset.named = true;
      nameControls(lab);
      for (const event of ["pointerdown", "keydown"]) lab.addEventListener(event, ask, true);
      observer.observe(lab.querySelector(".omrl-controls"), { childList: true, subtree: true });
    }
    const gone = kernel && (missing || kernel.isDisposed || kernel.status === "dead" || kernel.connectionStatus !== "connected");
    if (gone && lost.hidden) {
      lost.textContent = "This page has lost its kernel, so the controls do nothing. Idle pages are shut down to save memory. ";
      add(lost, "a", { textContent: "Reload the page", href: link.hidden ? location.href : link.href });
      lost.append(" to go on. If that fails, start the app or open the Binder link again.");
    }
    lost.hidden = !gone;
  }, 300);
  return () => {
    clearInterval(timer);
    observer.disconnect();
  };
}

export default { render };
