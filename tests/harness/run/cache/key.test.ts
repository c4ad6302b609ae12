import { expect, test } from "vitest";
import { runIn } from "../../../support/in-process.ts";
import { suite } from "../../../support/suite.ts";

const cachedIn = async (project, options = {}) =>
  (await runIn(project, { cache: true, jobs: 1, ...options })).cases.map(({ cached }) => cached === true);
const engine = (...command) => ({ engine: { command, files: [] } });
const ON_PATH = { env: { PATH: `{project}/bin:${process.env.PATH}` } };

// The project's folder has a blank in its name.
test.each([
  engine("true", "--table={project}/bin/tool"),
  engine("true", "--tables=x,{project}/bin/tool,y"),
  engine("true", "-I{project}/bin"),
  engine("true", "@{dir}/../bin/tool"),
  engine("sh", "-c", "cat '{project}/bin/tool' | wc -c"),
  engine("sh", "-c", "cd '{project}' && bin/tool"),
  engine("true", "{project}/bin/t*"),
  engine("env", "PATH={project}/bin", "tool"),
  { ...engine("env", "A=1", "tool"), ...ON_PATH },
  { ...engine("true"), ...ON_PATH, wrapper: ["env", "tool"] },
  { ...engine("true"), ...ON_PATH, after: [["sh", "-c", "true;tool"]] },
  { ...engine("true"), env: { TABLE: "{project}/bin/tool" } },
])("a change of the file that %j names is a miss", async (settings) => {
  const project = suite({ "a.in": "", "bin/tool": "#!/bin/sh\necho 1" }, settings);
  await cachedIn(project);
  expect(await cachedIn(project)).toEqual([true]);
  project.write({ "bin/tool": "#!/bin/sh\necho 2" });
  expect(await cachedIn(project)).toEqual([false]);
});

test.each([
  [{ outputs: ["stderr"] }, { outputs: ["stderr", "stdout"] }],
  [{}, { comment: "//" }],
  [{}, { exitCode: 1 }],
])("a change from %j to %j is a miss", async (before, after) => {
  const common = { ...engine("sh", "{input}"), subtests: { s0: {} } };
  const project = suite({ "a.in": "echo 1 #s0" }, { ...common, ...before });
  await cachedIn(project);
  project.configure({ ...common, ...after });
  expect(await cachedIn(project)).toEqual([false]);
});

test("the output of one build is not stored under another's key", async () => {
  const files = { "a.in": "", "b.in": "", "b.base": "1.5\n", next: "#!/bin/sh\necho 1.5" };
  const project = suite(files, engine("./solver"));
  const bad = { solver: `#!/bin/sh\ncd "${project.root}"; [ -e next ] && mv next solver; echo 666` };
  project.write(bad);
  expect((await runIn(project, { cache: true, jobs: 1 })).cases[1].verdict).toBe("pass");
  project.write(bad);
  const { cases } = await runIn(project, { cache: true, jobs: 1 });
  expect([cases[0].cached, cases[1].verdict]).toEqual([undefined, "diff"]);
});

test("a file that is changed and put back while a case runs poisons nothing", async () => {
  const script = 'echo 2 > "$1"; cat "$1"; echo 1 > "$1"';
  const project = suite({ "a.in": script, table: "1\n" }, engine("sh", "{input}", "{project}/table"));
  await cachedIn(project);
  expect(await cachedIn(project)).toEqual([false]);
});

test("a module that is still loaded does not answer for its new text", async () => {
  const project = suite(
    {
      "a.in": "",
      "b.in": "",
      "value.mjs": "export default 1",
      "engine.mjs": `import { writeFileSync } from "node:fs"; import value from "./value.mjs";
        export function run({ id, params }) {
          if (id === "a") writeFileSync(params.project + "/value.mjs", "export default 2");
          return String(value);
        }`,
    },
    { engine: { module: "./engine.mjs", files: [] } },
  );
  await cachedIn(project);
  expect(await cachedIn(project, { select: { names: ["b"] } })).toEqual([false]);
  expect(await cachedIn(project, { select: { names: ["b"] } })).toEqual([true]);
});

test.each([
  [engine("true", "--in=../../x"), {}, "leads out of the case's folder"],
  [engine("true"), { repeat: 2 }, "--cache has no effect"],
])("a run says why it caches nothing", async (settings, options, text) => {
  const { warnings } = await runIn(suite({ "a.in": "" }, settings), { cache: true, ...options });
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

test("a program that an earlier case of the run puts on the PATH is a miss", async () => {
  const install = `if [ -e "$FLAG" ]; then cp /bin/sh "\${PATH%%:*}/tool"; fi`;
  const files = {
    "a.in": "",
    "b.in": `#@ env FLAG={project}/flag\n${install}; exit 1`,
    "c.in": "",
    "bin/other": "",
  };
  const project = suite(files, { ...engine("sh", "{input}", "tool"), ...ON_PATH });
  await cachedIn(project);
  expect(await cachedIn(project)).toEqual([true, false, true]);
  project.write({ flag: "" });
  expect(await cachedIn(project)).toEqual([true, false, false]);
});
