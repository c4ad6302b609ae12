// What people expect of any page, in both browsers. All the tests read two reports, which are made once.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { npy } from "../../support/arrays.ts";
import { openEitherBrowser } from "../../support/browser.ts";
import { suite } from "../../support/suite.ts";

const WIDE = { width: 1300, height: 800 };
const NARROW = { width: 400, height: 700 };
const ODD_ID = "a+b&c 50%";

const range = (length, valueAt) => Array.from({ length }, (_, at) => valueAt(at));
/** Its first 50 values stay as they are, and the others drift. */
const wave = (at, change) => (2 + Math.sin(at / 90)) * (1 + (at < 50 ? 0 : change * at * 1e-6));
const tableLine = (at, change) => `${at}.5 ${wave(at, change).toFixed(9)} ${wave(2 * at, change).toFixed(9)}`;

function outputs(change) {
  return {
    table: ["time u v", ...range(3000, (at) => tableLine(at, change)), ""].join("\n"),
    [ODD_ID]: `x ${1 + change}.5 ${"long ".repeat(300)}\n`,
    early: `x ${1 + change}.25\n${"y 2.5\n".repeat(99)}`,
    steady: "x 1.5\n",
    "tree.json": JSON.stringify({ steps: range(600, (at) => ({ u: wave(at, change) })) }, null, 1),
    array: npy(Float64Array.from(range(5000, (at) => wave(at, change)))),
  };
}

function changedProject() {
  const files = (change) =>
    Object.fromEntries(Object.entries(outputs(change)).map(([name, bytes]) => [`data/${name}`, bytes]));
  const project = suite(files(0));
  for (const name of Object.keys(outputs(0))) {
    const [id, ending = "out"] = name.split(".");
    const header = `#@ outputs=result.${ending} tags=${id === "table" ? "slow" : "fast"}`;
    project.put({ [`${id}.in`]: `${header}\ncp '${project.path(`data/${name}`)}' result.${ending}` });
  }
  project.run("run");
  expect(project.run("accept")).toMatchObject({ code: 0 });
  project.write(files(1));
  return project;
}

const folder = mkdtempSync(join(tmpdir(), "basecheck-reports-"));
afterAll(() => rmSync(folder, { recursive: true }));
let isMade = false;

function makeReports() {
  const project = changedProject();
  project.put({
    "order.in": `#@ matrix n=10,100,1000
#@ value name=error match="error (.+)"
#@ converges value=error over=n order=2
awk 'BEGIN { print "error", 1 / {n} }'`,
  });
  for (const [name, ...flags] of [["red.html"], ["updated.html", "--update"]]) {
    project.run("run", ...flags, "--reporter", `html=${name}`);
    copyFileSync(project.path(name), join(folder, name));
  }
  isMade = true;
}

describe.each(["Chromium", "Firefox"])("in %s", (name) => {
  // Firefox is slow to drive, so it takes only the tests of what browsers do differently.
  const chromiumTest = name === "Chromium" ? test : () => {};
  let browser;
  let page;
  let loads = 0;
  const faults = [];
  beforeAll(async () => {
    browser = await openEitherBrowser(name);
    page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  async function open(hash = "", { size = WIDE, report = "red.html" } = {}) {
    if (!isMade) makeReports();
    await page.setViewport(size);
    // An address that differed only in its hash would not be loaded afresh.
    await page.goto(`${pathToFileURL(join(folder, report)).href}?${loads++}${hash}`);
  }
  const texts = (selector) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
  const soon = (read) => expect.poll(read, { timeout: 20_000 });
  const shows = (selector, ...expected) => soon(() => texts(selector)).toEqual(expected);
  const hash = () => page.evaluate("location.hash");
  const back = () => page.evaluate("history.back()");
  const boxOf = (selector) => page.$eval(selector, (element) => element.getBoundingClientRect().toJSON());
  const focus = (selector) => page.$eval(selector, (element) => element.focus());
  const click = (selector, text) => page.click(`${selector}::-p-text(${text})`);
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  async function clickDot(index) {
    const dot = (await page.$$("circle.dot")).at(index);
    await dot.evaluate((element) => element.scrollIntoView({ block: "center" }));
    const { x, y, width, height } = await dot.evaluate((element) => element.getBoundingClientRect().toJSON());
    await page.mouse.click(x + width / 2, y + height / 2);
  }
  async function expectInView(selector) {
    const { top, bottom } = await boxOf(selector);
    expect([top >= 0, bottom <= page.viewport().height]).toEqual([true, true]);
  }

  test("Back returns to the last case as it was left, and Forward to the next", async () => {
    await open("#case=table");
    await click("button", "lines that agree");
    await press("w");
    const [rows, { top }] = [(await texts(".row")).length, await boxOf(".row.worst")];
    await click(".case", "steady");
    await shows("h2", "steady");
    await back();
    await shows("h2", "table");
    expect([(await texts(".row")).length, (await boxOf(".row.worst")).top]).toEqual([rows, top]);
    await shows("[aria-selected=true] .id", "table");
    await page.evaluate("history.forward()");
    await shows("h2", "steady");
  });

  test("the filters live in the address, and one Back undoes a whole word", async () => {
    await open("#case=table");
    await page.select("[aria-label=Tag]", "fast");
    await click(".chip", "diff");
    await press("/", "t", "r", "e");
    expect(await hash()).toBe("#case=tree&search=tre&verdict=diff&tag=fast");
    await back();
    await soon(async () => (await texts(".case .id")).sort()).toEqual([ODD_ID, "array", "early", "tree"]);

    await open("#search=tre&verdict=diff&tag=fast");
    await shows(".case .id", "tree");
    await shows(".chip[aria-pressed=true]", "5 diff");
    await open("#tag=gone&verdict=crash");
    await shows("option:checked, [aria-pressed=true]", "gone (0)", "All suites", "0 crash");
    await shows(".case");
  });

  chromiumTest("a held key makes one step of history", async () => {
    await open("#verdict=diff");
    const [first, , , fourth] = await texts(".case .id");
    for (let left = 3; left > 0; left--) await page.keyboard.down("j");
    await page.keyboard.up("j");
    await shows("h2", fourth);
    await back();
    await shows("h2", first);
  });

  test("a link opens its own case whatever the filters, or says that there is none", async () => {
    await open("#case=steady&verdict=diff");
    await shows("h2", "steady");
    await shows("[aria-selected=true]");
    await click("button", "Clear the filters");
    await shows("[aria-selected=true] .id", "steady");
    await shows(".notice", "");

    await press("/", "z");
    await page.evaluate("location.hash = 'case=table'");
    await shows("h2", "table");
    await page.evaluate("location.hash = 'case=<b>gone'");
    await shows("main", 'This report has no case "<b>gone".');
    for (const written of [encodeURIComponent(ODD_ID), ODD_ID.replace("%", "%25")]) {
      await open(`#case=${written}`);
      await shows("h2", ODD_ID);
    }
  });

  test("a point leads to its line, which takes its place among the others", async () => {
    await open("#case=table");
    await clickDot(250);
    await soon(async () => (await texts(".row:focus")).length).toBe(1);
    const line = Number(await page.$eval(".row:focus", ({ dataset }) => dataset.line));
    expect(Math.abs(line - 2000)).toBeLessThan(40);
    await shows(".row:focus .side code", tableLine(line - 2, 0), tableLine(line - 2, 1));
    await expectInView(".row:focus");
    const numbers = await page.$$eval(".row", (rows) => rows.map(({ dataset }) => Number(dataset.line)));
    expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
    const [before, after] = [-1, 1].map((step) => numbers[numbers.indexOf(line) + step]);
    const gap = (from, to) =>
      `Lines ${from.toLocaleString("en")} to ${to.toLocaleString("en")} are left out, with differences among them`;
    expect(await texts("div.gap")).toEqual(
      expect.arrayContaining([gap(before + 1, line - 1), gap(line + 1, after - 1)]),
    );

    // Escape returns to the plot. Its first point is on a line that agrees.
    await press("Escape", "Home", "Enter");
    await soon(() => texts(".row:focus .tst code")).toEqual([expect.stringMatching(/^\d\.5 2\.0/)]);
    await focus("svg");
    await press("Home", ...Array(12).fill("ArrowRight"));
    const [read] = await texts(".readout");
    await press("Enter");
    await shows(".row:focus .point", read);
  });

  chromiumTest("JSON rows and points name their path, and a point leads to its value", async () => {
    await open("#case=tree");
    expect((await texts(".place")).slice(0, 2)).toEqual(["$.steps[50].u", "$.steps[51].u"]);
    await focus("svg");
    await press("End", "ArrowLeft");
    const [read] = await texts(".readout");
    const at = Number(/^\$\.steps\[(\d+)\]\.u, line/.exec(read)[1]);
    await press("Enter");
    await shows(".row:focus code", `$.steps[${at}].u`, String(wave(at, 0)), String(wave(at, 1)));
    await expectInView(".row:focus");
  });

  chromiumTest("a point of an array leads to its value, and one of a refinement to its level", async () => {
    await open("#case=array");
    await focus("svg");
    await press("Home", "Enter");
    await shows(".row:focus code", "array[0]", "2.0", "2.0");

    await open("#verdict=fail");
    await clickDot(1);
    await soon(() => texts(".row:focus")).toEqual([expect.stringMatching(/^100 +0.01 +1.000$/)]);
    await press("w");
    await soon(() => texts(".row:focus")).toEqual([expect.stringMatching(/^1000 /)]);
  });

  test("a narrow window starts each case at its top, and nothing is wider than it", async () => {
    await open("#verdict=diff,fail", { size: NARROW });
    for (let left = 5; left > 0; left--) {
      await page.evaluate("scrollTo(0, 1e6)");
      await press("j");
      await expectInView("h2");
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(NARROW.width);
    }
  });

  test("keys keep working after w, and in menus", async () => {
    await open("#case=table");
    const ids = await texts(".case .id");
    const near = (step) => ids[ids.indexOf("table") + step];
    await press("w");
    await expectInView(".row.worst:focus");
    await press("ArrowDown");
    await shows("h2", near(1));
    await press("w", "k", "ArrowUp");
    await shows("h2", near(-1));

    await press("j");
    await focus("main select");
    await press("j", "ArrowUp");
    await shows("h2", "table");
    await focus("[aria-label=Tag]");
    // In a menu, "s" would otherwise choose "slow".
    await press("s", "j");
    await shows("h2", near(1));
    expect(await texts(".case .id")).toEqual(ids);
  });

  test("a resize keeps the folds, the chosen column and the focus, and redraws the plots", async () => {
    await open("#case=table");
    await click("button", "lines that agree");
    await page.$eval("main select", (menu) => {
      menu.selectedIndex = 1;
      menu.dispatchEvent(new Event("change"));
    });
    await focus("svg");
    await press("ArrowLeft");
    const state = () => Promise.all([".row", ".readout", "main option:checked"].map(texts));
    await page.mouse.move(0, 0);
    const before = await state();
    await page.setViewport(NARROW);
    await soon(async () => (await texts(".diff.stacked")).length).toBe(1);
    expect(await state()).toEqual(before);
    expect((await boxOf("svg:focus .curve")).right).toBeLessThan(NARROW.width);
  });

  test("the theme outlasts a reload", async () => {
    await open();
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    const first = await background();
    await press("t");
    const chosen = await background();
    await page.reload();
    expect([await background(), chosen === first]).toEqual([chosen, false]);
  });

  chromiumTest("what a limit left out is said where it was left out", async () => {
    await open("#case=table");
    expect((await texts(".limits"))[0]).toContain("Not all 9,000 values are drawn");
    expect((await texts("div.gap")).at(-1)).toMatch(/more differences not shown/);
    await open("#case=early");
    await shows("div.gap", "Lines 22 to 100 are left out");
    await open("#case=array");
    expect((await texts(".limits"))[0]).toContain("Not all 5,000 values are drawn");
    await open(`#case=${encodeURIComponent(ODD_ID)}`);
    await shows(".cut", ...Array(2).fill("cut from 1,506 characters"));
  });

  chromiumTest("an accepted case has nothing red, and comes after what still fails", async () => {
    const reds = () =>
      page.$$eval("main *, [aria-selected=true] *", (all) => {
        const isRed = (colour) => {
          const [red, green, blue] = colour.match(/[\d.]+/g) ?? [];
          return red > 1.5 * green && Math.abs(green - blue) < 20 && red > 150;
        };
        const styles = all.map((element) => getComputedStyle(element));
        return styles
          .flatMap(({ color, fill, backgroundColor }) => [color, fill, backgroundColor])
          .filter(isRed);
      });
    await open("#case=table");
    expect(await reds()).not.toEqual([]);
    await open("#case=table", { report: "updated.html" });
    expect(await reds()).toEqual([]);
    await shows(".badge", "accepted");
    expect([...new Set(await texts(".case .verdict"))]).toEqual(["fail", "accepted", "pass"]);
  });

  chromiumTest("the commands run when basecheck is not on the PATH", async () => {
    const project = changedProject();
    const env = { PATH: "/usr/bin:/bin" };
    project.runWith({ env }, "run", "--reporter", "html=report.html");
    await page.goto(`${pathToFileURL(project.path("report.html")).href}#case=${encodeURIComponent(ODD_ID)}`);
    const [run, accept] = await texts("article .command code");
    const codeOf = (command) => spawnSync("sh", ["-c", command], { cwd: project.root, env }).status;
    expect([run, accept, run].map(codeOf)).toEqual([1, 0, 0]);
  });
});
