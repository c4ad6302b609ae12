import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";
import puppeteer from "puppeteer-core";

const PROGRAMS = { Chromium: ["chromium", "chromium-browser"], Firefox: ["firefox-esr", "firefox"] };

/** The program that CHROMIUM or FIREFOX names, or the one on PATH. */
function pathOf(name) {
  const search = PROGRAMS[name].map((program) => `command -v ${program}`).join(" || ");
  const variable = name.toUpperCase();
  const path = process.env[variable] ?? spawnSync("sh", ["-c", search], { encoding: "utf8" }).stdout.trim();
  if (!path) throw new Error(`This needs ${name}: put it on PATH, or name it in ${variable}.`);
  return path;
}

/** Headless Chromium, under Playwright. */
export function openBrowser() {
  return chromium.launch({ executablePath: pathOf("Chromium"), args: ["--disable-gpu"] });
}

/** Chromium or Firefox, under Puppeteer. Playwright drives only its own build of Firefox. */
export function openEitherBrowser(name) {
  // Chromium's sandbox does not start as root, which CI often is. Playwright does without it too.
  const own = name === "Firefox" ? { browser: "firefox" } : { args: ["--disable-gpu", "--no-sandbox"] };
  return puppeteer.launch({ executablePath: pathOf(name), timeout: 120_000, ...own });
}
