import { closeSync, fstatSync, openSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { plainSyntax } from "../../../harness/compare/fast/syntax.ts";
import { FORMAT_READERS } from "../../../harness/compare/formats/index.ts";
import { compareSeries, scannersOn } from "../../../harness/compare/index.ts";
import { ByteReader } from "../../../harness/compare/input/byte-reader.ts";
import { LineReader } from "../../../harness/compare/input/lines.ts";
import { Findings } from "../../../harness/compare/report/findings.ts";
import { Rulebook } from "../../../harness/compare/rules/rulebook.ts";
import { LinePartners } from "../../../harness/compare/split/line-partners.ts";
import { PieceScanner } from "../../../harness/compare/split/piece-scanner.ts";
import { Cores } from "../../../harness/support/threads/cores.ts";
import { newProject } from "../../support/project.ts";
import { lines } from "./support.ts";

/** Scanners that are done before the walk goes on, so that it is offered every run. */
const scannersHere = (pieceBytes) => (job) => {
  const scanner = new PieceScanner(structuredClone(job), pieceBytes);
  const runs = [];
  for (let piece = Math.ceil(job.base.size / pieceBytes); piece-- > 0; ) runs.push(...scanner.scan(piece));
  return { collect: () => runs.splice(0), stop() {} };
};

function withOpenFiles(project, texts, work) {
  const readers = texts.map((text, at) => {
    const path = project.path(`side${at}`);
    writeFileSync(path, text);
    const descriptor = openSync(path, "r");
    return new ByteReader(`side${at}`, fstatSync(descriptor).size, descriptor);
  });
  try {
    return work(readers);
  } finally {
    for (const { openFile } of readers) closeSync(openFile.descriptor);
  }
}

/** `compareSeries` reads a small file into memory, where it is never split. */
function reportOf(inputs, { format, ...settings }, startScanners) {
  const [base, tst] = inputs.map((input) => ({ input, firstLine: 1 }));
  const rulebook = new Rulebook(settings, []);
  const findings = new Findings(settings);
  const job = {
    base,
    tst,
    settings,
    rulebook,
    findings,
    identical: false,
    onControlCode() {},
    startScanners,
  };
  try {
    Array.from(FORMAT_READERS[format].compare(job));
  } catch (error) {
    return error.message;
  }
  return { ...findings.result(), used: [...rulebook.used].sort((x, y) => x - y) };
}

const SPELLINGS = [(x) => x.toExponential(12), (x) => x.toFixed(9), String, (x) => x.toPrecision(3)];
const ODD_LINES = [
  "",
  "note",
  "a,b,c,d",
  "d,c,b,a",
  "u 1,v 2,w 3,x 4",
  "T at 300 K,T at 400 K,T at 500 K,T at 600 K",
  ",,,",
  "é 1.5",
  "x NaN",
  '"two\nlines",1',
  "12:30:45 1 2 3 4.5",
];

const edit = fc.record({
  at: fc.nat(),
  kind: fc.constantFrom("both", "both", "both", "insert", "remove", "wrong", "limit"),
  line: fc.constantFrom(...ODD_LINES),
});
const pair = fc.record({
  seed: fc.integer({ min: 1, max: 2 ** 30 }),
  rows: fc.integer({ min: 20, max: 150 }),
  spelling: fc.nat(SPELLINGS.length - 1),
  // Few values give ties for the worst pair, and identical lines that invite a wrong pairing.
  kinds: fc.constantFrom(1, 3, 1e9),
  noise: fc.constantFrom(0, 1e-10, 1e-7, 1.02e-6),
  grows: fc.boolean(),
  labelled: fc.boolean(),
  edits: fc.array(edit, { maxLength: 5 }),
  endings: fc.array(fc.constantFrom("\n", "\n", "\n", "\r\n"), { minLength: 2, maxLength: 2 }),
  lastEnded: fc.boolean(),
});
const settings = fc.record({
  format: fc.constantFrom("text", "csv"),
  maxDifferences: fc.constantFrom(1, 20),
  tolerance: fc.constantFrom(
    { rel: 1e-6 },
    { abs: 1e-5 },
    { rel: 1e-6, abs: 1e-8, floor: 1 },
    { ulp: 1e10 },
    { digits: 1 },
    { rel: 1e-6, abs: 1e-5, allLimits: true },
    { abs: 1e-5, period: 0.01 },
  ),
  rules: fc.subarray([
    { column: 2, rel: 1e-3 },
    { column: 3, ignore: true },
    { column: 6, abs: 1 },
    { column: "c", rel: 1e-4, magnitude: true },
    { column: 4, mean: 0.1, spread: 1.5 },
  ]),
});

function textsOf({ seed, rows, spelling, kinds, noise, grows, labelled, edits, endings, lastEnded }, format) {
  let state = seed;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const pick = () => (Math.floor(random() * kinds) + 0.3) / kinds;
  const lineOf = (row, values) =>
    [...(labelled ? [`r${row}`] : []), ...values.map(SPELLINGS[spelling])].join(format === "csv" ? "," : " ");
  const [base, tst] = [[], []];
  for (let row = 0; row < rows; row++) {
    const values = Array.from(
      { length: labelled ? 3 : 4 },
      () => (pick() - 0.5) * 10 ** Math.floor(3 * pick()),
    );
    const here = edits.find(({ at }) => at % rows === row);
    const error = () => ({ wrong: 0.01, limit: 1e-6 })[here?.kind] ?? noise * (grows ? row / rows : pick());
    if (here?.kind === "both" || here?.kind === "remove") base.push(here.line);
    if (here?.kind === "both" || here?.kind === "insert") tst.push(here.line);
    base.push(lineOf(row, values));
    tst.push(
      lineOf(
        row,
        values.map((value) => value * (1 + error())),
      ),
    );
  }
  const head = format === "csv" ? ["a,b,c,d"] : [];
  return [base, tst].map(
    (side, at) => [...head, ...side].join(endings[at]) + (lastEnded || at ? endings[at] : ""),
  );
}

test("a split comparison reports exactly what an unsplit one does", () => {
  const project = newProject({});
  const passedOver = vi.spyOn(Findings.prototype, "addAgreed");
  const outcomes = { same: 0, different: 0 };
  fc.assert(
    fc.property(pair, settings, fc.constantFrom(97, 500, 3000), (shape, options, pieceBytes) =>
      withOpenFiles(project, textsOf(shape, options.format), (inputs) => {
        const whole = reportOf(inputs, options);
        passedOver.mockClear();
        expect(reportOf(inputs, options, scannersHere(pieceBytes))).toEqual(whole);
        if (passedOver.mock.calls.length > 0) outcomes[whole.same ? "same" : "different"]++;
      }),
    ),
    { seed: 16, numRuns: 400 },
  );
  passedOver.mockRestore();
  // The property would also hold if nothing were ever split.
  expect(Math.min(outcomes.same, outcomes.different)).toBeGreaterThan(50);
});

test("lines are paired by their count from the end, whatever their lengths and line ends", () => {
  const [base, tst] = [
    lines(30_000, (at) => `${at} 1.5`),
    lines(30_001, (at) => `${at - 1} 1.50\r`).trimEnd(),
  ];
  const partners = new LinePartners(...[base, tst].map((text) => ByteReader.of("", Buffer.from(text))));
  for (const line of [29_999, 29_998, 15_000, 1])
    expect(partners.of(base.indexOf(`\n${line} `))).toBe(tst.indexOf(`\n${line} `));
});

test("a reader goes on from any line, in its block or beyond", () => {
  const text = lines(100_000, (at) => `line ${at}`).trimEnd();
  const reader = new LineReader(ByteReader.of("", Buffer.from(text)));
  for (const line of [5, 2, 99_999, 60_000, 60_100, 7]) {
    reader.seek(text.indexOf(`line ${line}`), line);
    expect(reader.next()).toMatchObject({ text: `line ${line}`, number: line });
  }
  reader.seek(text.length, 0);
  expect(reader.next()).toBeUndefined();
});

const SIZES = { pieceBytes: 1 << 16, bytesPerThread: 1 << 16 };
const table = (error) => lines(40_000, (at) => `${at} ${(at + 0.5) * (1 + error(at))} 2.5`);

test("threads find the runs, on borrowed cores that they give back", async () => {
  const project = newProject({ base: table(() => 0), tst: table((at) => (at === 30_000 ? 1 : 1e-15 * at)) });
  const [base, tst] = ["base", "tst"].map((name) => ({ path: project.path(name) }));
  const cores = Cores.of(2);
  // The walk would be done before a thread has started, so it waits for them here.
  const startScanners = (job) => {
    const scanners = scannersOn(cores, SIZES)(job);
    const runs = scanners.collect(0);
    expect(cores.borrow()).toBe(false);
    while (cores.counts.borrowed[0] > 0) {
      Atomics.wait(cores.counts.free, 0, cores.counts.free[0], 10);
      runs.push(...scanners.collect(0));
    }
    expect(runs.reduce((sum, run) => sum + run.lines, 0)).toBeGreaterThan(35_000);
    return { collect: () => runs.splice(0), stop: () => scanners.stop() };
  };
  const whole = await compareSeries(base, tst, {});
  expect(whole).toMatchObject({ values: { compared: 120_000, differing: 1 }, worst: { tstLine: 30_001 } });
  expect(await compareSeries(base, tst, { startScanners })).toEqual(whole);
  expect(await compareSeries(base, tst, { startScanners: scannersOn(cores, SIZES) })).toEqual(whole);
  expect(cores.counts.free[0]).toBe(2);
});

test.each([
  ["a case needs its core", (cores, work) => cores.using(1, work)],
  ["it fails", (_, work) => work()],
])("a thread gives its core back when %s", async (cause, during) => {
  const cores = Cores.of(1);
  const closed = { name: "gone", size: 1 << 30, descriptor: 2 ** 20 };
  const job = { syntax: plainSyntax({}), columns: [], rest: new Rulebook({}, []).general };
  const project = newProject({ base: table(() => 0) });
  const descriptor = openSync(project.path("base"), "r");
  const file = cause === "it fails" ? closed : { name: "base", size: fstatSync(descriptor).size, descriptor };
  const scanners = scannersOn(cores, SIZES)({ ...job, base: file, tst: file });
  scanners.collect(0);
  expect(cores.counts.borrowed[0]).toBe(1);
  await during(cores, async () => {
    for (; cores.counts.borrowed[0] > 0; await sleep(10)) expect(scanners.collect(0)).toEqual([]);
  });
  closeSync(descriptor);
  expect(cores.counts.free[0]).toBe(1);
});
