import { type Layer, resolveSettings, type Settings } from "../../project/config/settings.ts";
import { readInputFile } from "../../project/input-file.ts";
import type { DeclaredCase, ScenarioFile } from "../../project/kind.ts";
import type { Warn } from "../../project/warnings/warning.ts";
import { InputError } from "../../support/errors.ts";
import { type Header, parseHeader } from "./header.ts";
import { checkMarkers } from "./marker-slips.ts";
import { Markers, orderSubtests } from "./markers.ts";

const MOST_MATRIX_POINTS = 100_000;

/** The cases of an input file: each subtest at each point of its matrix. */
export function casesOfInputFile(scenario: ScenarioFile, nearest: Layer, warn: Warn): DeclaredCase[] {
  const { inherited } = scenario;
  const { comment } = scenario.suite;
  const { lines, bytes } = readInputFile(scenario);
  const header: Header = comment
    ? parseHeader(lines, comment, scenario.file, warn)
    : { line: 1, layer: {}, subtests: new Map() };
  const declared = [
    ...[...inherited, nearest].flatMap((layer) => Object.keys(layer.subtests ?? {})),
    ...header.subtests.keys(),
  ];
  const marked = comment ? new Markers(comment, declared).find(lines) : new Map<string, number>();
  const subtests = orderSubtests([...declared, ...marked.keys()]);
  if (comment) checkMarkers(lines, comment, subtests, scenario.file, warn);
  if (comment && lines.length === 0 && bytes.subarray(0, 256).includes(`${comment}@ `))
    warn("it has binary bytes, so its settings are not read; give them in the config", {
      file: scenario.file,
    });

  return (subtests.length > 0 ? subtests : [undefined]).flatMap((subtest) => {
    const key = subtest ?? "";
    const own = header.subtests.get(key);
    const configured = inherited.flatMap((layer) => [layer, layer.subtests?.[key] ?? {}]);
    const settings = resolveSettings([
      ...configured,
      header.layer,
      own?.layer ?? {},
      nearest,
      nearest.subtests?.[key] ?? {},
    ]);
    const line = own?.line ?? marked.get(key) ?? 1;
    return matrixPoints(settings, scenario).map((params) => {
      const pairs = Object.entries(params).map((pair) => pair.join("="));
      const name = (subtest === undefined ? pairs : [subtest, ...pairs]).join(",");
      return { name, line, subtest, params, settings };
    });
  });
}

function matrixPoints({ matrix = {} }: Settings, { file }: ScenarioFile): Record<string, string>[] {
  const axes = Object.entries(matrix);
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_MATRIX_POINTS) {
    throw new InputError(`the matrix has ${count} points, and the limit is ${MOST_MATRIX_POINTS}`, { file });
  }
  return axes.reduce<Record<string, string>[]>(
    (points, [name, values]) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: String(value) }))),
    [{}],
  );
}
