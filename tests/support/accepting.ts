import "../../harness/app/kinds.ts";
import { approve } from "../../harness/judge/accept/approve.ts";
import { runSelected } from "../../harness/run/run.ts";
import { openSelection } from "../../harness/run/select/open.ts";
import { Baselines } from "../../harness/store/baselines/baselines.ts";
import { ResultStore } from "../../harness/store/results/store.ts";

export const select = ({ root }, names = []) => openSelection({ names }, undefined, root);

/** `basecheck run`, without the cost of starting the program. */
export const runIn = async (project, { names = [], ...options } = {}) =>
  runSelected(await select(project, names), options, () => {});

/** The last results, as `accept` and `review` open them. */
export async function lastResults(project) {
  const { cases, project: config } = await select(project);
  const store = new ResultStore(config);
  const proposals = cases.flatMap((testCase) => store.read(testCase).map((result) => ({ testCase, result })));
  return { proposals, stores: { project: config, baselines: new Baselines(), store } };
}

export async function acceptIn(project, options = {}) {
  const { proposals, stores } = await lastResults(project);
  return approve(proposals, stores, options);
}
