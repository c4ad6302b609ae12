import { expect, test, vi } from "vitest";
import { parseAndRun } from "../../../../harness/app/cli/parse.ts";
import { PLAIN_COMMANDS, plainCommand } from "../../../../harness/app/cli/plain-command.ts";

const WORDS = [
  "heat",
  "a/b#s1,n=2",
  "[fast]~[mpi]",
  "./x*",
  "1e3",
  "0x10",
  "007",
  "true",
  "false",
  "run",
  "_",
];

test.each(PLAIN_COMMANDS)("%s without options gets what yargs would give it", async (name) => {
  const run = vi.spyOn((await plainCommand([name]).load()).default, "run").mockResolvedValue(0);
  for (const words of [[], WORDS, WORDS.toReversed(), ["true"]]) {
    await parseAndRun([name, ...words], () => {});
    expect(plainCommand([name, ...words]).options).toEqual(run.mock.lastCall[0]);
  }
});

test.each([
  ["run", "-j2"],
  ["run", "help"],
  ["list", "--", "a"],
  ["run", ""],
  ["run", "'a'"],
  ["diff", "a", "b"],
  [],
])("%s %s is left to yargs", (...args) => expect(plainCommand(args)).toBeUndefined());
