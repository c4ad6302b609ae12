import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const matrix = (values) => `#@ matrix n=${values}\necho {n}`;
const part = (name) => `#@ basecheck baseline 1\n#@ case="${name}" output="stdout"\nm 1\n`;

test.each(["m 1\n", part("")])("the variant's %j stays with the case that was first", async (text) => {
  const project = suiteInProcess({ "a.in": matrix("1,2"), "a.base": "1\n", "@m/a.base": text });
  await project.update();
  expect(project.read("baselines/@m/a.base")).toBe(part("n=1"));
  project.put({ "a.in": matrix("2,1") });
  const { cases } = await project.run([], { variant: "m" });
  expect(cases.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(["a#n=2 pass", "a#n=1 diff"]);
});

test.each([
  ["shares it", "m 1\n", { "baselines/@m/b.base": "a.base" }],
  ["first line", `\n${part("n=2")}`, {}],
])("a variant's file that cannot be given a heading stays, with a note: %s", async (note, text, links) => {
  const files = { "a.in": matrix("1,2"), "b.in": "echo 1", "a.base": "1\n", "@m/a.base": text };
  const project = suiteInProcess(files, {}, links);
  await project.run(["a"]);
  expect(await project.accept(["a"])).toMatchObject({ code: 0, text: expect.stringContaining(note) });
  expect(project.read("baselines/@m/a.base")).toBe(text);
});
