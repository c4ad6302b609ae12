import { runStudy } from "../../../engine/index.ts";
import { newProject } from "../../support/project.ts";

/** A shell driver. Its body sees the first variable as $x and the evaluation's id as $id. Each call is logged. */
export const driver = (body = 'echo "$x" > "$2"') => `#!/bin/sh
x=$(awk 'NR == 2 { print $1 + 0 }' "$1")
id=$(awk '/eval_id/ { print $1; exit }' "$1")
home=$(dirname "$0")
echo "$x" >> "$home/calls"
await() { while [ -d "$home" ] && [ ! -e "$home/$1" ]; do sleep 0.01; done; }
${body}
`;

export function input(block, { points = "1 2 3", responses = "1 no_gradients", method = "" } = {}) {
  return `interface ${block}
method ${method || `list_parameter_study list_of_points ${points}`}
variables active all uniform_uncertain 1 lower_bounds 0 upper_bounds 9 descriptors 'x'
responses response_functions ${responses} no_hessians
`;
}

/** A throwaway project in which studies run through the library. */
export function studyProject(files = { sim: driver() }) {
  const project = newProject(files);
  const study = (block, { points, responses, method, ...options } = {}) =>
    runStudy(input(block, { points, responses, method }), { cwd: project.root, ...options });
  return {
    ...project,
    study,
    values: async (block, options) => [...(await study(block, options)).result.values],
    calls: () => (project.exists("calls") ? project.read("calls").trim().split("\n").map(Number) : []),
  };
}

export const SIM = "analysis_drivers 'sim' fork";
export const NAMED = `${SIM} parameters_file 'p' results_file 'r'`;
export const PATIENCE = { timeout: 60_000, interval: 20 };
