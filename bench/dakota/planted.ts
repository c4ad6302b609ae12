// Changes of 1% planted in Dakota's own baselines, one at a time.
import "../../harness/app/kinds.ts";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareSync } from "../../harness/compare/index.ts";
import { allCases } from "../../harness/project/case.ts";
import { createProject } from "../../harness/project/config/project.ts";
import { discover } from "../../harness/project/discover.ts";
import { specOf } from "../../harness/project/outputs.ts";
import { Baselines } from "../../harness/store/baselines/baselines.ts";
import { bytesOf } from "../../harness/support/content.ts";
import type { TestFolder } from "./installation.ts";

export interface Planted {
  id: string;
  /** The changed line. */
  line: string;
  base: string;
  tst: string;
  caught: boolean;
}

const DECIMAL = /(?<![\w.])\d+\.\d+(?:e[-+]\d+)?/g;
/** 1% of a smaller value is within the absolute tolerance, or close to it. */
const SMALLEST = 1e-6;

/** One change in every `stride`th subtest, at a place that depends only on the baselines. */
export async function plantChanges(folder: TestFolder, stride: number): Promise<Planted[]> {
  const project = await createProject(folder.path, { preset: "dakota" }, () => ({ file: "the preset" }));
  const baselines = new Baselines();
  const cases = allCases(await discover(project));
  const planted: Planted[] = [];
  for (const [index, testCase] of cases.entries()) {
    const [part] = index % stride === 0 ? (await baselines.of(testCase)).values() : [];
    const base = part?.content ? (await bytesOf(part.content)).toString() : "";
    const numbers = [...base.matchAll(DECIMAL)].filter(([text]) => Number(text) >= SMALLEST);
    const chosen = numbers[(index * 7919) % numbers.length];
    if (!chosen) continue;
    const before = base.slice(0, chosen.index);
    const changed = (Number(chosen[0]) * 1.01).toExponential(10).replace(/(?<=e.)\d$/, "0$&");
    const tst = before + changed + base.slice(chosen.index + chosen[0].length);
    const { same } = compareSync({ text: base }, { text: tst }, specOf(testCase, "stdout").options);
    planted.push({
      id: testCase.id,
      line: tst.split("\n")[before.split("\n").length - 1] ?? "",
      base,
      tst,
      caught: !same,
    });
  }
  return planted;
}

export function perlCatches(planted: Planted, folder: TestFolder): boolean {
  for (const side of ["base", "tst"] as const) {
    writeFileSync(join(folder.path, `planted.${side}`), `Test Number 0 succeeded\n${planted[side]}`);
  }
  const args = ["dakota_diff.perl", "planted.in", "planted.base", "planted.tst"];
  const { status, stderr } = spawnSync("perl", args, { cwd: folder.path, encoding: "utf8" });
  if (status !== 0 && status !== 80) throw new Error(`dakota_diff.perl exited with ${status}: ${stderr}`);
  return status === 80;
}
