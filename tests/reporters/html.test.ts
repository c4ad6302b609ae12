import { expect, test } from "vitest";
import { suite } from "../support/suite.ts";
import { EVERY_VERDICT } from "../support/verdicts.ts";

function read(page) {
  const inside = (id) => new RegExp(`id="${id}">([^<]*)</script>`).exec(page)[1];
  const details = inside("details")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const report = JSON.parse(inside("report"));
  return { ...report, byId: Object.fromEntries(report.cases.map(({ id }, at) => [id, details[at]])) };
}

test("the HTML report holds every case, worst first, and an engine's words cannot leave its data", () => {
  const markup = "</script><!-- <script>alert(1)</script>";
  const project = suite({
    ...EVERY_VERDICT,
    "markup.in": `echo '${markup}'`,
    "markup.base": "plain\n",
    "gone.base": "1\n",
  });
  expect(project.run("run", "--reporter", "html=out/report.html").code).toBe(1);
  const page = project.read("out/report.html");
  const { headline, cases, byId } = read(page);

  expect(page).not.toContain("<script>alert");
  expect(page).toContain("default-src 'none'");
  expect(headline).toBe("8 of 11 cases failed, 1 unused baseline");
  expect(cases.map(({ verdict }) => verdict).join(" ")).toBe(
    "crash timeout error error fail diff diff xpass new xfail pass skip",
  );
  expect(
    byId.markup.outputs[0].rows.map(({ tst }) => tst?.pieces.map(([text]) => text).join("") ?? "").join(""),
  ).toBe(markup);
  expect(byId.fail.tails[0].text).toContain("]]> </failure>");
  expect(byId.diff.outputs[0]).toMatchObject({
    omitted: expect.stringMatching(/^49\d{3} more/),
    plots: { axis: "line" },
  });
  expect(byId['new <&"#%, x'].commands[1]).toMatch(/basecheck accept 'new <&"#%, x'$/);
  expect(page.length).toBeLessThan(300_000);
});

test("under --update the report still shows what changed", () => {
  const project = suite({ "a.in": "echo 2.5", "a.base": "1.5\n" });
  const { headline, byId } = read(project.run("run", "--update", "--reporter", "html").stdout);
  expect(headline).toBe("1 case, none failed, 1 accepted");
  expect(byId.a.outputs[0].rows[0]).toMatchObject({
    base: { pieces: [["1.5", "fault"]] },
    tst: { pieces: [["2.5", "fault"]] },
  });
  expect(byId.a.commands).toHaveLength(1);
});

test("a case beyond those that are shown in full says what it lacks", () => {
  const ids = Array.from({ length: 21 }, (_, at) => `near${at}`);
  const files = ids.flatMap((id) => [
    [`${id}.in`, "echo 1.0000000001"],
    [`${id}.base`, "1.0\n"],
  ]);
  const { byId } = read(suite(Object.fromEntries(files)).run("run", "--reporter", "html").stdout);
  const labels = ids.flatMap((id) => byId[id].outputs[0].facts.map(([label]) => label));
  expect(labels.filter((label) => label === "Left out")).toHaveLength(1);
});
