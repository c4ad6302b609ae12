import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { adoptSuite } from "../../../../harness/app/cli/adopt-suite.ts";
import { parseJsonFile } from "../../../../harness/support/json-file.ts";
import { runIn } from "../../../support/in-process.ts";
import { newProject } from "../../../support/project.ts";

// The inputs are shell scripts, so each says in a line what its engine does.
const NAMES = ["a", "b", "c"];
const each = (filesOf) => Object.assign({}, ...NAMES.map((name, at) => filesOf(name, at + 1)));
const contents = ({ root }) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith("basecheck."))
      .map(({ parentPath, name }) => [
        join(parentPath, name),
        readFileSync(join(parentPath, name), "latin1"),
      ]),
  );

async function adopted(files, command = ["sh", "{input}"], options = {}) {
  const project = newProject(files);
  const before = contents(project);
  const lines = [];
  const spies = ["log", "error"].map((name) =>
    vi.spyOn(console, name).mockImplementation((line) => lines.push(line)),
  );
  const code = await adoptSuite(command, options, project.root).finally(() =>
    spies.map((spy) => spy.mockRestore()),
  );
  expect(contents(project)).toEqual(before);
  const [suite] = parseJsonFile(project.read("basecheck.config.json"), "config").value.suites;
  const verdicts = async () => (await runIn(project)).cases.map(({ verdict }) => verdict).join(" ");
  return { ...project, code, suite, verdicts, text: lines.join("\n") };
}

describe("it finds the layout", () => {
  it.each([
    [
      "gzipped files with an ending added",
      (name, n) => ({
        [`${name}.inp.gz`]: gzipSync(`echo u ${n}.5 > ${name}.dat; echo v 2.5 > ${name}.frd`),
        [`${name}.dat.ref.gz`]: gzipSync(`u ${n}.5\n`),
        [`${name}.dat`]: "u 9.5\n",
        ...(n === 2 && { "b.frd.ref": "v 2.5\n" }),
      }),
      { outputs: ["{name}.dat", { name: "{name}.frd", ifBaseline: true }], baseline: "{output}.ref" },
    ],
    [
      "gold folders",
      (name, n) => ({
        [`t/${name}/${name}.i`]: `printf 'time,u\\n1,${n}.5\\n' > ${name}_out.csv`,
        [`t/${name}/tests`]: "spec",
        [`t/${name}/gold/${name}_out.csv`]: `time,u\n1,${n}.5\n`,
      }),
      { namePattern: "{name}.i", outputs: ["{name}_out.csv"], baseline: "gold/{name}_out.csv" },
    ],
    [
      "dated logs, of which those of another build are left",
      (name, n) => ({
        [`x/in.flow.${name}`]: `echo Step E | tee log.run; echo 0 ${n}.5 | tee -a log.run; echo run 10 >> log.run`,
        [`x/log.${n}May20.flow.${name}.g++.1`]: `Step E\n0 ${n}.5\nrun 10\n`,
        [`x/log.${n}May20.flow.${name}.g++.4`]: `Step E\n0 ${n}.6\nrun 10\n`,
      }),
      { namePattern: "in.{name}", outputs: ["log.run"], baseline: "log.*.{name}.g++.1" },
    ],
    [
      "references that are named like inputs",
      (_, n) => ({
        [`scf${"-1".repeat(n - 1)}.in`]: `echo E = ${n}.5`,
        [`benchmark.out.git.inp=scf${"-1".repeat(n - 1)}.in`]: `E = ${n}.5\n`,
      }),
      { outputs: ["stdout"], baseline: "benchmark.out.git.inp={name}.in" },
    ],
    [
      "a sibling folder",
      (name, n) => ({ [`inputs/${name}.txt`]: `echo E ${n}.5`, [`expected/${name}.txt`]: `E ${n}.5\n` }),
      { root: "inputs", baseline: "../expected/{name}.txt" },
    ],
    [
      "a tree of references",
      (name, n) => ({ [`cases/${name}/t.nw`]: `echo E ${n}.5`, [`ref/${name}/t.out`]: `E ${n}.5\n` }),
      { root: "cases" },
    ],
    [
      "an output with a fixed name",
      (name, n) => ({
        [`${name}.cc`]: `echo building; echo DEAL::${n}.5 > output`,
        [`${name}.output`]: `DEAL::${n}.5\n`,
      }),
      { outputs: ["output"], baseline: "{name}.output" },
    ],
    [
      "references that name a configuration",
      (name, n) => ({
        [`${name}.cc`]: `echo DEAL::${n}.5`,
        [`${name}${n === 2 ? ".mpi=on" : ""}.output`]: `DEAL::${n}.5\n`,
      }),
      { overrides: [{ match: ["b.cc"], baseline: "{name}.mpi=on.output" }] },
    ],
    [
      "a folder for each case, with files that no input names",
      (name, n) => ({
        [`${name}/case.sif`]: "echo norm; cat m*/n*",
        [`${name}/mesh/nodes`]: `${n}.5\n`,
        [`${name}/reference.log`]: `norm\n${n}.5\n`,
      }),
      { files: ["."], baseline: "reference.log" },
    ],
    [
      "data that inputs name, and data that is named after them",
      (name, n) => ({
        "table.dat": "T 1.5\n",
        [`${name}.in`]: `# a comment\ncat table.dat ${name}.m*`,
        [`${name}.msh`]: `${n}\n`,
        [`${name}.out`]: `T 1.5\n${n}\n`,
      }),
      { namedFiles: true, files: ["{name}.msh"], comment: "#" },
    ],
    [
      "inputs that reach out of their folder, and write in it",
      (name, n) => ({
        "data/table": "T 1.5\n",
        [`t/${name}.in`]: `cat ../data/table; echo ${n} | tee scratch`,
        "t/scratch": "mine",
        [`t/${name}.out`]: `T 1.5\n${n}\n`,
      }),
      { workdir: "scenario" },
    ],
  ])("of %s", async (_, filesOf, settings) => {
    const project = await adopted(each(filesOf));
    expect(project.suite).toMatchObject(settings);
    expect(await project.verdicts()).toBe("pass pass pass");
  });

  it("tries stdin, and then the last argument, for a command that names no input", async () => {
    const files = each((name, n) => ({ [`${name}.in`]: `E ${n}.5\n`, [`${name}.out`]: `E ${n}.5\n` }));
    expect((await adopted(files, ["cat"])).suite).toMatchObject({
      stdin: true,
      engine: { command: ["cat"] },
    });
    const { suite } = await adopted(files, ["sh", "-c", 'cat "$1"', "solver"]);
    expect([suite.stdin, suite.engine.command.at(-1)]).toEqual([undefined, "{input}"]);
  });
});

describe("it buys no pass", () => {
  const pairs = (script, reference) =>
    each((name, n) => ({ [`${name}.in`]: script(n), [`${name}.ref`]: reference(n) }));

  it("masks clocks and versions, allows rounding, and still fails a change of 1%", async () => {
    const script = (n, u = "1.000001") =>
      `echo Solver version 2.0; echo "speed: $(($$ % 97)).5 cells/s"; echo wall time $$.1 s; echo 1 ${u} ${n}e-17 L; echo for set A`;
    const project = await adopted(
      pairs(
        script,
        () => "Solver version 1.1\nspeed: 3.5 cells/s\nwall time 1.0 s\n1 1.000000 -4e-18\nfor setA\n",
      ),
    );
    expect(project.text).toMatch(/Guessed\n.*Unsure\n.*"Solver version".*% guarded/s);
    expect(await project.verdicts()).toBe("pass pass pass");
    project.write({ "b.in": script(2, "1.010001") });
    expect(await project.verdicts()).toBe("pass diff pass");
  });

  it.each([
    ["a result that is 1% off", "energy = 1.010000", "energy = 1.000000"],
    ["a result beside a count of work", "energy after 5 iterations 1.01", "energy after 6 iterations 1.00"],
    ["a simulated time", "time to failure 1.01 s", "time to failure 1.00 s"],
    ["a result in a small unit", "300.0 1.05e-19", "300.0 1.00e-19"],
    ["a result named like a version", "heat release = 3.35", "heat release = 3.25"],
    ["a result named like memory", "ram pressure = 1.01", "ram pressure = 1.00"],
    ["a result named like convergence", "percolation threshold 0.61", "percolation threshold 0.59"],
    ["a lost success", "", "The run has converged"],
    [
      "a column in a small unit that has doubled",
      "0.1 2.2e-19\n0.2 4.6e-19\n0.3 7.0e-19",
      "0.1 1.1e-19\n0.2 2.3e-19\n0.3 3.5e-19",
    ],
    ["a count", "contacts: 5", "contacts: 6"],
    ["a lost result", "", "energy = 1.5"],
    ["a new warning", "WARNING: solver version is not converged", ""],
    ["another outcome", "status: bad", "status: good"],
  ])("for %s in every case", async (_, printed, approved) => {
    const head = "case\nsize 2.5\nmass 3.5\n";
    const project = await adopted(
      pairs(
        () => `printf '${head}${printed}\\n'`,
        () => `${head}${approved}\n`,
      ),
    );
    expect([project.code, await project.verdicts()]).toEqual([1, "xfail xfail xfail"]);
    expect(project.text).toContain("Most cases fail");
  });

  it("drops residuals and memory, and says where it takes tiny values for noise", async () => {
    const log = (x) =>
      `size 2.5\nmass 3.5\nresidual 0.${x}\nresidual ${x}.0e-9\nmemory = ${x}.5 | 9.5 Mbytes\nbalance ${x}.0e-17\n`;
    const project = await adopted(
      pairs(
        () => log(3),
        () => log(7),
      ),
      ["cat", "{input}"],
    );
    expect(project.text).toMatch(/Unsure\n.*taken for rounding noise.*: a\.in/s);
    expect(await project.verdicts()).toBe("pass pass pass");
  });

  it("takes no result for a clock because its last digits vary", async () => {
    const script = () => "echo size 2.5; echo mass 3.5; echo relaxation time = 1.0500$$ s";
    const project = await adopted(pairs(script, () => "size 2.5\nmass 3.5\nrelaxation time = 1.000000 s\n"));
    expect([project.code, project.suite.filters, project.suite.rules]).toEqual([1, undefined, undefined]);
  });

  it("compares the results of a log in other words, right or wrong", async () => {
    const banner = (word) =>
      "abcdefgh"
        .split("")
        .map((letter) => `${word} ${letter}${letter} module\n`)
        .join("");
    const steps = (count) =>
      Array.from({ length: count }, (_, at) => `step energy = ${count - at}.123456\n`).join("");
    const head = "Solver\n".repeat(20);
    const project = await adopted(
      pairs(
        (n) =>
          `printf '${head}${banner("loading")}${steps(3)}force = ${n === 3 ? "2.36" : "2.34"}5678\\ndrag = 0.55\\nlift = 0.25\\n'`,
        () => `${head}${banner("using")}${steps(4)}force = 2.345678\ndrag = 0.55\nlift = 0.35\n`,
      ),
    );
    expect(project.text).toContain('only these are compared: the lines "step energy", "force"');
    expect(project.text).toContain('These differ, and are not compared: "lift"');
    expect(await project.verdicts()).toBe("pass pass xfail");
    project.write({ "a.in": project.read("a.in").replace("0.55", "0.56") });
    expect(await project.verdicts()).toBe("diff pass xfail");
  });

  it("takes a run that parts from its reference by and by for chaotic, and not one that jumps", async () => {
    const table = (start, bug = 1) => {
      let x = start;
      const rows = Array.from({ length: 300 }, (_, step) => {
        x = 3.99 * x * (1 - x);
        return `${step} ${(x * (step > 50 ? bug : 1)).toFixed(8)}\n`;
      });
      return `Step X\n${rows.join("")}last value ${x.toFixed(8)}\n`;
    };
    const runs = [table(0.3 + 1e-15), table(0.3, 1.02), table(0.3)];
    const project = await adopted(
      pairs(
        (n) => runs[n - 1],
        () => table(0.3),
      ),
      ["cat", "{input}"],
    );
    expect(project.text).toMatch(/Taken for chaotic.*: a\.in\./);
    expect(await project.verdicts()).toBe("pass xfail pass");
    project.write({ "a.in": table(0.303) });
    expect(await project.verdicts()).toBe("diff xfail pass");
  });

  it("records a failure whose last line varies by its message alone", async () => {
    const script = (n) => (n === 2 ? "echo $$ | tr 0-9 a-j >&2; exit 3" : "echo E 1.5");
    const project = await adopted(pairs(script, () => "E 1.5\n"));
    expect(project.suite.overrides).toBeUndefined();
    expect(await project.verdicts()).toBe("pass xfail pass");
    project.write({ "b.in": "exit 4" });
    expect(await project.verdicts()).toBe("pass fail pass");
  });

  it("sets apart what is slow, unsteady, an expected error, or without a reference", async () => {
    const files = {
      ...pairs(
        (n) => `echo E ${n}.5`,
        (n) => `E ${n}.5\n`,
      ),
      "error.in": "echo ERROR no mesh; exit 1",
      "error.ref": "ERROR no mesh\n",
      "late.in": "echo Error norms; echo L2 error: 1.5; exit 1",
      "late.ref": "Error norms\nL2 error: 1.5\n",
      "random.in": "echo E $$.5; echo $$ | tr 0-9 a-j",
      "random.ref": "E 1.5\n",
      "slow.in": `${"#".repeat(100)}\nsleep 60`,
      "slow.ref": "E 1.5\n",
      "stray.in": "echo E 1.5",
    };
    const project = await adopted(files, undefined, { budget: 8 });
    expect(project.text).toMatch(/Left out.*stray\.in/);
    expect(project.text).toContain(
      "4 pass, 1 fail and are recorded as known, 1 vary from run to run, 1 were too slow",
    );
    expect(await project.verdicts()).toBe("pass pass pass pass xfail xfail");
  });
});

describe("it writes nothing", () => {
  const files = each((name) => ({
    [`${name}.in`]: "echo no licence >&2; exit 7",
    [`${name}.ref`]: "E 1.5\n",
  }));

  it("where no output is like a reference, or there is no suite, or there is a config", async () => {
    await expect(adopted(files)).rejects.toThrow(/no output .*\na\.in: exit code 7.*\nno licence/);
    await expect(adopted(files, ["no-such-solver", "{input}"])).rejects.toThrow("not on the PATH");
    await expect(adopted({ "notes.txt": "" })).rejects.toThrow("no inputs with references");
    await expect(adopted({ ...files, "basecheck.config.ts": "" })).rejects.toThrow("exists already");
  });

  it.each([
    ["a reference", (root, name) => `cd "${root}"; echo E 9.5 | tee ${name}.ref`, /\.ref changed while/],
    ["a file that an input names", (root) => `echo E 1.5 | tee -a "${root}/notes"`, /^notes changed while/],
  ])("and puts back %s that the engine writes over", async (_, script, message) => {
    const project = newProject({ ...files, notes: "mine\n" });
    project.write(each((name) => ({ [`${name}.in`]: script(project.root, name) })));
    const before = contents(project);
    const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
    await expect(adoptSuite(["sh", "{input}"], {}, project.root)).rejects.toThrow(message);
    quiet.mockRestore();
    expect(contents(project)).toMatchObject(before);
    expect(readdirSync(project.root)).not.toContain("basecheck.config.json");
  });

  it("where a gzipped input is cut short, and says so", async () => {
    const project = newProject({
      "basecheck.config.json": '{"suites": [{"name": "s", "root": ".", "namePattern": "{name}.inp"}]}',
      "a.inp.gz": gzipSync("E 1.5\n").subarray(0, 15),
    });
    await expect(runIn(project)).rejects.toThrow("its compressed data is damaged (unexpected end of file)");
  });

  it("under a plain init, which suggests --adopt; and the command's flags are its own", () => {
    const project = newProject(
      each((name) => ({ [`${name}.in`]: "echo $1 $2", [`${name}.ref`]: "-j 1.50\n" })),
    );
    expect(project.run("init")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("init --adopt -- "),
    });
    expect(readdirSync(project.root)).toHaveLength(6);
    expect(project.run("init", "--adopt", "--", "sh", "{input}", "-j", "1.50").stdout).toContain("3 pass");
  });
});
