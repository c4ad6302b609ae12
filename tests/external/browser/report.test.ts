import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { countVerdicts } from "../../../harness/store/results/verdicts.ts";
import { htmlReporter } from "../../../reporters/html/html.ts";
import { openBrowser } from "../../support/browser.ts";
import { newProject } from "../../support/project.ts";
import { lines } from "../../support/review.ts";
import { SHELL, suite } from "../../support/suite.ts";

let browser;
beforeAll(async () => {
  browser = await openBrowser();
});
afterAll(() => browser?.close());

/** Opens a report. The test fails if the page has an error, breaks its own policy, or asks for anything. */
async function open(path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  page.setDefaultTimeout(60_000);
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  const texts = (selector) => page.locator(selector).allTextContents();
  return { page, texts, url, press: (key) => page.keyboard.press(key) };
}

const MARKUP = `<img src=x onerror="document.title='run'"></script><b>bold</b>`;

function solverReport() {
  const wave = (gain) =>
    `t u\n${lines(60, (at) => `${at}.0 ${(Math.sin(at / 5) * (at > 30 ? gain : 1)).toFixed(9)}`)}`;
  const echo = (text, tags = "fast") => `#@ tags=${tags}\ncat <<'END'\n${text}END`;
  const project = suite({
    "wave.in": echo(wave(1.5)),
    "wave.base": wave(1),
    "slight.in": echo("x 1.0030\n", "slow"),
    "slight.base": "x 1.0000\n",
    "close.in": echo("x 1.0005\n"),
    "close.base": "x 1.0000\n",
    "odd.in": echo("a 0.0\na 1e308\na -1.5e308\na NaN\na 5e-324\n"),
    "odd.base": "a 0.0\na -1e308\na 1.5e308\na 1.0\na 2.0\n",
    "<i>markup.in": `${echo(`${MARKUP}\n`)}\ncat >&2 <<'END'\n${MARKUP}\nEND`,
    "<i>markup.base": "plain\n",
    "other/extra.sh": "echo 1",
    "basecheck.config.json": {
      suites: [
        { name: "main", engine: SHELL, tolerance: { rel: 1e-3 } },
        { name: "other", engine: SHELL, root: "other", include: "other/*.sh" },
      ],
    },
  });
  project.run("run", "--reporter", "html=report.html");
  return project.path("report.html");
}

test("a reader finds, filters and inspects cases by keyboard and by mouse", async () => {
  const { page, texts, press, url } = await open(solverReport(), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  expect(await texts(".case .id")).toEqual(["odd", "<i>markup", "wave", "slight", "extra", "close"]);
  expect(await texts(".gauge")).toEqual(["NaN/Inf2000×", "text", "333×", "2.99×", "50%"]);
  expect(await page.locator("figure").count()).toBe(2);

  await press("j");
  expect([await texts("h2"), await texts(".tail"), await texts(".side.tst code")]).toEqual([
    ["<i>markup"],
    [MARKUP],
    [MARKUP],
  ]);
  expect(await page.locator("img, main i, code b").count()).toBe(0);

  await press("ArrowDown");
  expect((await texts("dd"))[0]).toBe("every differing value is 1.5 times its baseline");
  expect([await page.locator(".dot.bad").count(), await page.locator(".dot.good").count()]).toEqual([30, 30]);
  const heightOf = async (selector) => (await page.locator(selector).first().boundingBox()).y;
  expect(await heightOf(".dot.bad")).toBeLessThan(await heightOf("line.limit"));
  expect(await heightOf(".dot.good")).toBeGreaterThan(await heightOf("line.limit"));
  await page.locator("svg").first().focus();
  const lineRead = async () => Number(/\d+/.exec((await texts(".readout"))[0])[0]);
  const worst = await lineRead();
  await press("ArrowLeft");
  expect(await lineRead()).toBe(worst - 1);
  await press("w");
  expect(await page.locator(".row:focus").getAttribute("data-line")).toBe(String(worst));
  const rows = await page.locator(".row").count();
  await page.getByText("Show 17 lines that agree").click();
  expect(await page.locator(".row").count()).toBe(rows + 17);
  expect(await page.locator(".note:visible").count()).toBe(1);
  await press("e");
  expect(await page.locator(".note:visible").count()).toBe(30);

  await press("/");
  await page.keyboard.type("SLI");
  expect([await texts(".case .id"), await texts("mark.fault")]).toEqual([["slight"], ["00", "30"]]);
  await page.getByText("accept slight").click();
  await page.getByText("Copied").waitFor();
  expect(await page.evaluate("navigator.clipboard.readText()")).toMatch(/basecheck accept slight$/);
  await page.getByLabel("Search cases").fill("nothing like it");
  expect(await texts("main")).toEqual(["No case fits the search and filters."]);
  await page.getByLabel("Search cases").fill("");

  await page.getByLabel("Suite").selectOption("other");
  expect(await texts(".case .id")).toEqual(["extra"]);
  await page.getByLabel("Suite").selectOption("");
  await page.getByLabel("Tag").selectOption("fast");
  await page.getByRole("button", { name: "1 pass" }).click();
  expect([await texts(".case .id"), await texts(".distance")]).toEqual([["close"], ["50% of the tolerance"]]);

  await page.goto("about:blank");
  await page.goto(`${url}#case=%3Ci%3Emarkup`);
  expect(await texts("h2")).toEqual(["<i>markup"]);
});

test("it follows the system's theme, and fits a narrow screen", async () => {
  const { page, press } = await open(solverReport(), {
    colorScheme: "dark",
    viewport: { width: 380, height: 800 },
  });
  const brightness = async () =>
    Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor"))[0]);
  expect(await brightness()).toBeLessThan(40);
  await press("t");
  expect(await brightness()).toBeGreaterThan(240);
  for (let left = 6; left > 0; left--) {
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(380);
    await press("j");
  }
});

test("of 20,000 cases only those in view are drawn, and the last can be reached", async () => {
  const { path, root } = newProject();
  const cases = Array.from({ length: 20_000 }, (_, at) => {
    const id = `case-${at}`;
    return {
      id,
      verdict: "pass",
      suite: "s",
      scenario: id,
      name: "",
      file: id,
      line: 1,
      tags: [],
      durationMs: 1,
      outputs: [],
    };
  });
  const run = { root, total: cases.length, jobs: 1, startedAt: new Date().toISOString(), flags: [] };
  const summary = {
    run,
    cases,
    counts: countVerdicts(cases),
    durationMs: 1,
    orphans: [],
    faults: [],
    warnings: [],
    accepted: [],
    exitCode: 0,
  };
  const parts = [];
  await htmlReporter({ write: (text) => parts.push(text), colour: false })({ type: "end", summary });
  writeFileSync(path("report.html"), parts.join(""));

  const { page, texts, press } = await open(path("report.html"));
  await press("End");
  expect([await texts("h1"), await texts("h2")]).toEqual([["20000 cases passed"], ["case-19999"]]);
  expect(await page.locator(".case").count()).toBeLessThan(60);
  await page.getByLabel("Search cases").fill("case-1234");
  expect(await texts("[role=status]")).toEqual(["11 of 20,000, worst first"]);
});
