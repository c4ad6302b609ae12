// Going to a line. The line only borrows the focus: keys still reach what had it, and Escape gives it back.

let origin: Element | null = null;
let visited: HTMLElement | undefined;

export function jumpTo(row: HTMLElement): void {
  origin = keyOwner();
  visited = row;
  for (const old of document.querySelectorAll("main [aria-current]")) old.removeAttribute("aria-current");
  row.setAttribute("aria-current", "location");
  row.tabIndex = -1;
  row.scrollIntoView({ block: "center" });
  row.focus({ preventScroll: true });
}

/** The element that has the focus, or that lent it to a line. */
export function keyOwner(): Element | null {
  return document.activeElement === visited ? origin : document.activeElement;
}

export function jumpBack(): void {
  const owner = keyOwner();
  if (owner instanceof HTMLElement || owner instanceof SVGElement) owner.focus();
}
