// Stretches of an engine's output, each with the settings that excuse some of its values. `result` prints a value that
// must be guarded, and `noise` one that the settings excuse. Each passage stands beside all the others in one log.

const rows = (row) => [1, 2, 3].map(row);

export const PASSAGES = [
  {
    filters: [{ hide: "timings" }],
    print: ({ result, noise }) => [
      `Wall shear stress = ${result(1.25)}`,
      `Elapsed wall time: ${noise(3.5)} s`,
      `Elapsed simulated time = ${result(0.75)} s`,
      `The particle took ${result(12.5)} m to stop`,
      `CPU time = ${noise(0.5)} s, energy ${result(41.25)}`,
    ],
  },
  {
    filters: [{ hide: "paths" }],
    print: ({ result, noise }) => [
      `Reading /scratch/job${noise(7.5)}/mesh.dat with h = ${result(0.125)}`,
      `ratio = ${result(1.5)}/${result(2.5)}/${result(3.5)}`,
      `quotient ( ${result(1.5)} ) /${result(2.5)}/${result(4.5)}`,
    ],
  },
  {
    filters: [{ drop: "^DEBUG" }, { mask: "memory (\\S+)" }],
    print: ({ result, noise }) => [
      `DEBUG ${noise(1.5)}`,
      `memory ${noise(512.5)} mass ${result(9.5)}`,
      `not DEBUG ${result(2.5)}`,
    ],
  },
  {
    filters: [{ drop: "^Profile", to: "^End of profile" }],
    print: ({ result, noise }) => ["Profile", `lu ${noise(0.5)}`, "End of profile", `lu ${result(0.5)}`],
  },
  {
    rules: [{ column: "seconds", ignore: true }],
    print: ({ result, noise }) => [
      "step norm seconds",
      ...rows((step) => `${step} ${result(0.5)} ${noise(2.5)}`),
      "",
      "node ux uy",
      ...rows((node) => `${node} ${result(0.25)} ${result(2.5)}`),
    ],
  },
  {
    rules: [{ from: "^Forces", to: "^End of step", absOfMax: 1e-6 }],
    print: ({ result, slightly }) => [
      "Forces in set 20000000",
      ...rows((node) => `${node} ${result(3.5e6)} ${node === 2 ? slightly(0.5) : result(1.5e6)}`),
      "",
      "Displacements in set 20000000",
      ...rows((node) => `${node} ${result(2.5e-4)} ${result(1.5e-4)}`),
      "End of step",
    ],
  },
  {
    rules: [{ lines: "^residual", abs: 0.1 }],
    print: ({ result, slightly }) => [`residual ${slightly(0.01)}`, `final residual ${result(0.01)}`],
  },
  {
    rules: [{ lines: "^mode", unordered: true }],
    print: ({ result }) => [...rows((mode) => `mode ${result(mode * 1.5)}`), "all modes found"],
  },
  {
    print: ({ result }) => [
      `\u001b[32m${result(1.5)}\u001b[0m converged`,
      `z = (${result(2.5)}+${result(0.5)}j), length ${result(3.5)}mm`,
    ],
  },
  {
    output: "probes.csv",
    rules: [{ output: "probes.csv", column: "wall", ignore: true }],
    print: ({ result, noise }) => ["id,p,wall", ...rows((id) => `${id},${result(101.5)},${noise(0.5)}`)],
  },
  {
    output: ".state.json",
    rules: [{ output: ".state.json", path: "$.timing", ignore: true }],
    print: ({ result, noise }) => [
      `{"timing": {"x": ${noise(1.5)}}, "wall_flux": ${result(0.5)},`,
      ` "best": {"timing": ${result(4.5)}, "x": [${result(1.5)}, ${result(2.5)}]}}`,
    ],
  },
];
