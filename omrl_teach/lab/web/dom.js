// Small helpers for the page.

export const VOILA = "voila" in document.body.dataset;

export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export const percent = (share) => `${100 * share}%`;

// From JupyterLab too, a link leads to the app's copy of a page.
export function appLink(name) {
  const path = location.pathname.replace(
    /\/(lab|doc)(\/workspaces\/[^/]+)?(\/tree(\/.*)?)?\/?$/,
    (_, mode, workspace, tree, file = "") =>
      `/voila/render${file.replace(/\/[^/]*\.ipynb$/, "")}/${name}.ipynb`,
  );
  return `${location.origin}${path}`;
}
