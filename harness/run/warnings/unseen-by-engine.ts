import type { Case } from "../../project/case.ts";
import { readInputFile } from "../../project/input-file.ts";
import { describeWarnings, warningsOfCases } from "../../project/warnings/warning.ts";

const CHECKS = [unreadByStudies, unpreparedInput, unusedAxes];

/** Warns of settings that are meant for the engine, and never reach it. */
export function unseenByEngine(cases: Case[]): string[] {
  const faultsOf = (testCase: Case) => CHECKS.flatMap((check) => check(testCase));
  return describeWarnings(warningsOfCases(cases, faultsOf));
}

function unreadByStudies({
  scenario: { suite, hasSections, judgesItself },
  settings: { args, stdin },
}: Case): string[] {
  if (suite.engine !== "study" || hasSections || judgesItself) return [];
  const given = [...(args.length > 0 ? ["args"] : []), ...(stdin ? ["stdin"] : [])];
  return given.map((key) => `${key} has no effect on the study engine, which reads only its input`);
}

function unpreparedInput({ scenario: { suite }, settings, subtest }: Case): string[] {
  const command = suite.engine !== "study" && "command" in suite.engine ? suite.engine.command : [];
  const readsOriginal = [...command, ...settings.args].some((word) => word.includes("{dir}/{input}"));
  if (!readsOriginal || (subtest === undefined && !settings.matrix)) return [];
  return [
    "{dir}/{input} is the file as written, in which markers and a matrix have no effect; write {input}",
  ];
}

/** A module is handed the matrix point, so it needs no placeholder. */
function unusedAxes({ scenario, settings, params }: Case): string[] {
  const { engine } = scenario.suite;
  const axes = Object.keys(params);
  if (axes.length === 0 || (engine !== "study" && "module" in engine)) return [];
  const text = JSON.stringify([engine, settings]) + readInputFile(scenario).lines.join("");
  return axes
    .filter((axis) => !text.includes(`{${axis}}`))
    .map((axis) => `matrix: {${axis}} stands nowhere in the input or the settings, so its cases are alike`);
}
