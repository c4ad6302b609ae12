// Light or dark: as the system prefers, until the reader chooses.

const STORAGE_KEY = "basecheck-theme";
const { style } = document.documentElement;

export function restoreTheme(): void {
  try {
    style.colorScheme = localStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    // A sandbox has no storage.
  }
}

export function toggleTheme(): void {
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
  try {
    localStorage.setItem(STORAGE_KEY, style.colorScheme);
  } catch {
    // The choice then lasts as long as the page.
  }
}
