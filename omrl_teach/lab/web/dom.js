// Small helpers for the page.

export const VOILA = "voila" in document.body.dataset;

export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export const percent = (share) => `${100 * share}%`;
