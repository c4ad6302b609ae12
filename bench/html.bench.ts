// What the HTML report costs: to write, beside the JSON report of the same run, and to use in Chromium.
import { spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { compareSync } from "../harness/compare/index.ts";
import type { SidesReader } from "../harness/judge/sides.ts";
import type { RunSummary } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { countVerdicts } from "../harness/store/results/verdicts.ts";
import { htmlReporter } from "../reporters/html/html.ts";
import { jsonReporter } from "../reporters/json.ts";
import { BASECHECK, medianSeconds, peakMegabytes, scratchFolder } from "./measure.ts";

const folder = scratchFolder();
const megabytes = (path: string): string => `${(statSync(path).size / 1e6).toFixed(1)} MB`;
const beside = (ours: number, peer: number): string =>
  `${ours.toFixed(2)} s, ${(ours / peer).toFixed(1)} times the ${peer.toFixed(2)} s with the JSON report`;

function table(from: number, rows: number, gain: number): string {
  return Array.from({ length: rows }, (_, row) => {
    const t = (from + row) * 1e-5;
    const values = [t, Math.sin(t) * gain, Math.cos(t) * (1 + (gain - 1) * t), Math.exp(-t)];
    return `${values.map((value) => value.toExponential(15)).join(" ")}\n`;
  }).join("");
}

/** A run in which one case in `oneIn` differs. No engine runs: only the reporters are timed. */
async function manyCases(total: number, oneIn: number): Promise<string> {
  const path = join(folder, "small.tst");
  const base = { text: table(0, 50, 1) };
  writeFileSync(path, table(0, 50, 1.001));
  const [same, differing] = [compareSync(base, base), compareSync(base, { path })];
  const cases = Array.from({ length: total }, (_, at): CaseResult => {
    const id = `group-${at % 100}/case-${at}`;
    const fails = at % oneIn === 0;
    const place = { suite: "main", scenario: id, name: "", file: `scenarios/${id}.in`, line: 1 };
    const outputs: CaseResult["outputs"] = [
      { name: "stdout", state: fails ? "diff" : "same", comparison: fails ? differing : same },
    ];
    return {
      id,
      verdict: fails ? "diff" : "pass",
      ...place,
      tags: [`tag${at % 20}`],
      durationMs: 5,
      outputs,
    };
  });
  const run = { root: folder, total, jobs: 1, startedAt: new Date().toISOString(), flags: [] };
  const notes = { orphans: [], faults: [], warnings: [], accepted: [], interrupted: false };
  const summary: RunSummary = {
    run,
    cases,
    counts: countVerdicts(cases),
    durationMs: 1,
    exitCode: 1,
    ...notes,
  };
  const readSides: SidesReader = async ({ outputs }) =>
    outputs.map((output) => ({
      output,
      base,
      tst: { path },
      spec: { name: output.name, options: {}, filters: [], values: [], timeout: 300 },
      isCurrent: async () => true,
    }));

  const page = join(folder, `one-in-${oneIn}.html`);
  const secondsFor = async (reporter: typeof htmlReporter, target: string): Promise<number> => {
    const start = performance.now();
    const file = openSync(target, "w");
    const report = reporter({ write: (text) => writeFileSync(file, text), colour: false }, readSides);
    await report({ type: "end", summary });
    closeSync(file);
    return (performance.now() - start) / 1000;
  };
  const times = beside(
    await secondsFor(htmlReporter, page),
    await secondsFor(jsonReporter, join(folder, "json")),
  );
  console.log(`${total} cases, ${total / oneIn} failing: ${megabytes(page)}, written in ${times}`);
  return page;
}

function largeDiff(): string {
  for (const name of ["scenarios", "baselines"]) mkdirSync(join(folder, name));
  for (const [name, gain] of [
    ["baselines/a.base", 1],
    ["output.txt", 1.0001],
  ] as const) {
    for (let from = 0; from < 1_160_000; from += 10_000) {
      writeFileSync(join(folder, name), table(from, 10_000, gain), { flag: "a" });
    }
  }
  writeFileSync(join(folder, "scenarios/a.in"), "");
  const suites = [{ name: "main", engine: { command: ["cat", "{project}/output.txt"] } }];
  writeFileSync(join(folder, "basecheck.config.json"), JSON.stringify({ suites }));
  const run = (name: string) => ({
    command: [...BASECHECK, "run", "--reporter", `${name}=large.${name}`],
    cwd: folder,
    exitCode: 1,
  });
  const times = beside(medianSeconds(run("html"), 1), medianSeconds(run("json"), 1));
  const [size, page] = [megabytes(join(folder, "output.txt")), join(folder, "large.html")];
  console.log(`${size} a side, every line differs: ${megabytes(page)}; the whole run takes ${times}`);
  console.log(`  peak memory ${peakMegabytes(run("html")).toFixed(0)} MB`);
  return page;
}

async function useInBrowser(executablePath: string, pages: Record<string, string>): Promise<void> {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  for (const [name, path] of Object.entries(pages)) {
    const page = await browser.newPage();
    const untilDrawn = async (action: () => Promise<unknown>): Promise<string> => {
      const start = performance.now();
      await action();
      await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
      return `${Math.round(performance.now() - start)} ms`;
    };
    const open = await untilDrawn(() => page.goto(pathToFileURL(path).href, { timeout: 0 }));
    const next = await untilDrawn(() => page.keyboard.press("j"));
    await page.keyboard.press("/");
    const search = await untilDrawn(() => page.keyboard.press("7"));
    console.log(`${name} in Chromium: opens in ${open}, the next case in ${next}, a search in ${search}`);
    await page.close();
  }
  await browser.close();
}

const pages = {
  "1 in 100 failing": await manyCases(20_000, 100),
  "all failing": await manyCases(20_000, 1),
  "the large diff": largeDiff(),
};
const browser =
  process.env.CHROMIUM ?? spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout.trim();
if (browser) await useInBrowser(browser, pages);
else console.log("Chromium is not installed, so the page itself was not timed.");
