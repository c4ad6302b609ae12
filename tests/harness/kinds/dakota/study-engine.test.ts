// The study engine prints its results in Dakota's layout, so the same table must read them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { LineFilter } from "../../../../harness/judge/extract/line-filter.ts";
import { EXTRACTION } from "../../../../harness/kinds/dakota/extraction.ts";
import { newProject, REPOSITORY } from "../../../support/project.ts";

/** What the table leaves out of Dakota's output too: the residual norm, and the rows of a covariance matrix. */
const NOT_EXTRACTED = /^<<<<< Best residual norm|^\[\[|\]\]?$/;

test.each([
  ["optimizers/cantilever", "<<<<< Best constraint values"],
  ["optimizers/least-squares", "<<<<< Best residual terms"],
  ["parameter-studies/vector-steps", "<<<<< Best objective function"],
  ["concurrent/pareto-listed", "<<<<< Results summary"],
  ["sampling/response-levels", "Partial Rank Correlation Matrix"],
  ["quadrature/ishigami", "Sobol' indices"],
])("every number in the summary of %s is extracted", (scenario, title) => {
  const { stdout } = newProject().run("study", join(REPOSITORY, "scenarios", `${scenario}.in`));
  const summary = stdout.slice(stdout.indexOf("<<<<< Function evaluation summary")).split("\n");
  const filter = new LineFilter(EXTRACTION);
  const kept = summary.flatMap((line) => filter.next(line) ?? []);
  expect(kept.join("\n")).toContain(title);
  const lost = summary.filter(
    (line) => /\d\.\d/.test(line) && !kept.includes(line) && !NOT_EXTRACTED.test(line),
  );
  expect(lost).toEqual([]);
});
