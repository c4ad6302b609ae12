import { expect, test } from "vitest";
import { suiteInProcess } from "../../support/in-process.ts";

test("an engine that never started is no expected failure, unless that very code is expected", async () => {
  const project = suiteInProcess(
    {
      "a.in": "#@ exitCode=nonzero\nenv ./absent",
      "b.in": "#@ exitCode=nonzero\ntouch plain; ./plain",
      "c.in": "#@ xfail\n./absent",
      "d.in": "#@ exitCode=127\n./absent",
      "e.in": "#@ exitCode=nonzero\nexit 125",
    },
    { outputs: [] },
  );
  const { cases } = await project.run();
  expect(cases.map(({ verdict }) => verdict)).toEqual(["crash", "crash", "crash", "pass", "pass"]);
});
