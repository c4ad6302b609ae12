// Parts that depend on their width adapt in place, so that a resize keeps folds, menus and the focus.

const fitters = new WeakMap<Element, { fit: (width: number) => void; width: number }>();

/** `fit` is called by `refit` once the element is in the page, and again whenever its width has changed. */
export function fitted<Kind extends Element>(element: Kind, fit: (width: number) => void): Kind {
  element.setAttribute("data-fitted", "");
  fitters.set(element, { fit, width: 0 });
  return element;
}

export function refit(): void {
  for (const element of document.querySelectorAll("[data-fitted]")) {
    const fitter = fitters.get(element);
    const width = element.clientWidth;
    if (!fitter || width === 0 || width === fitter.width) continue;
    fitter.width = width;
    fitter.fit(width);
  }
}
