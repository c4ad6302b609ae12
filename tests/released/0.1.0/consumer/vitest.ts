import type { RunOptions } from "basecheck";
import { registerSuite, toBeWithin, toMatchBaseline } from "basecheck/vitest";
import { expect } from "vitest";
import { is } from "./checks.ts";

expect(1).toBeWithin(1);
expect(1).toBeWithin(1n);
expect([1]).not.toBeWithin([1], { rel: 1 });
expect(1).toMatchBaseline();
expect(1).toMatchBaseline("name");
expect(1).toMatchBaseline("name", { tolerance: { rel: 1 } });
expect(1).toMatchBaseline({ rules: [], whitespace: "exact", format: "csv", separator: ",", decimal: "point", headerLine: 0 });

expect.extend({ toBeWithin, toMatchBaseline });
type Outcome = { pass: boolean; message: () => string };
is<Outcome[]>([toBeWithin(1, 1), toBeWithin(1, 1, { rel: 1 }), toMatchBaseline.call({ isNot: false }, 1, "name", {})]);

declare const options: Omit<RunOptions, "update">;
is<Promise<void>[]>([registerSuite(), registerSuite(options), registerSuite({ cwd: "a", select: { tags: ["a"] }, jobs: 1 })]);
