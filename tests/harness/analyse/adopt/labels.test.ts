import { expect, test } from "vitest";
import { isErrorMessage } from "../../../../harness/analyse/adopt/labels.ts";

test("an error message is told from a result that is called an error", () => {
  const messages = [
    " *ERROR in e_c3d: nonpositive jacobian",
    "ERROR on proc 0: Cannot open file (src/read_data.cpp:331)",
    "     Error in routine readpp (1):",
    "*** ERROR ***",
    "ValueError: bad size",
    "mesh.in:3: error: no such node",
    "Aborted",
  ];
  const results = [
    "L2 error = 1.5e-3",
    "Error: 1.5e-3",
    "errors: 0",
    "Error norms:",
    "ERROR ESTIMATES",
    "step time error",
    "Error in energy",
    "No errors",
  ];
  expect([...messages, ...results].filter(isErrorMessage)).toEqual(messages);
});
