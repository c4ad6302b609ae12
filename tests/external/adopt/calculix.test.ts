// Adopts a part of CalculiX's own suite as Debian ships it, and holds the result against the suite's own checker.

import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { newProject } from "../../support/project.ts";

/** The folder into which `dpkg-deb -x` unpacked calculix-ccx-test. */
const TESTS = join(process.env.CALCULIX_TESTS ?? "", "usr/share/doc/calculix-ccx-test/examples/test");
const SOME = /^(?:achtel[2cd]\.|contact[136]\.|planest|ring1|spring[12]|truss|beamlin|artery1|pret2)/;
const env = { OMP_NUM_THREADS: "1" };

const unpacked = (name, bytes) => String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
const stiffer = (text) =>
  text.replace(
    /^(\*ELASTIC.*\n\s*)([\d.eE+]+)/gim,
    (_, head, modulus) => head + (modulus * 1.1).toExponential(6),
  );

/** Whether datcheck.pl finds a deviation when ccx runs this input. */
function deviates(name, input, files) {
  const reference = Object.keys(files).find((file) => file.startsWith(`${name}.dat.ref`));
  const { root } = newProject({
    [`${name}.inp`]: input,
    [`${name}.dat.ref`]: unpacked(reference, files[reference]),
  });
  spawnSync("ccx", [name], { cwd: root, env: { ...process.env, ...env } });
  return execFileSync("perl", [join(TESTS, "datcheck.pl"), name], { cwd: root }).includes("deviation");
}

it("is green after init --adopt, and fails a stiffer material wherever datcheck.pl does", {
  timeout: 300_000,
}, () => {
  const names = readdirSync(TESTS).filter((name) => SOME.test(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(TESTS, name))]));
  const project = newProject(files);
  const run = () => {
    const { code, stdout } = project.runWith({ env }, "run", "--reporter", "json");
    return { code, verdicts: new Map(JSON.parse(stdout).cases.map(({ id, verdict }) => [id, verdict])) };
  };

  expect(project.runWith({ env }, "init", "--adopt", "--", "ccx", "{name}").code).toBe(0);
  const first = run();
  expect(first.code).toBe(0);
  expect(first.verdicts.size).toBeGreaterThan(15);
  const passing = [...first.verdicts.values()].filter((verdict) => verdict === "pass");
  expect(passing.length).toBeGreaterThan(first.verdicts.size / 2);

  const caught = names.flatMap((file) => {
    const [, name] = /^(.*)\.inp(?:\.gz)?$/.exec(file) ?? [];
    if (!name) return [];
    const input = stiffer(unpacked(file, files[file]));
    project.write({ [file]: file.endsWith(".gz") ? gzipSync(input) : input });
    // A case that the script rejects anyway tells nothing of the change.
    const isGood = () =>
      first.verdicts.get(name) === "pass" || !deviates(name, unpacked(file, files[file]), files);
    return input !== unpacked(file, files[file]) && isGood() && deviates(name, input, files) ? name : [];
  });
  expect(caught.length).toBeGreaterThan(8);
  const { verdicts } = run();
  expect(caught.filter((name) => verdicts.get(name) !== "diff")).toEqual([]);
});
