import {
  type CaseResult, type CompareOptions, type Comparison, type Engine, type EngineResult, InputError, type Job,
  type OutputResult, type Reporter, type ReporterFactory, type RunEvent, type RunInfo, type RunOptions, type RunSummary,
  run, type Timing, type Verdict,
} from "basecheck";
import { type Has, type Includes, is } from "./checks.ts";

const reporters: Reporter[] = [(event: RunEvent) => {}, async (event: RunEvent) => {}];
const options: RunOptions = {
  config: "a", cwd: "a",
  select: {
    names: ["a"], suites: ["a"], tags: ["a"], sections: ["a"], regex: ["a"], excludeRegex: ["a"],
    labelRegex: ["a"], labelExclude: ["a"], rerunFailed: true,
  },
  reporters: ["junit=a.xml", ...reporters], jobs: 1, bail: 1, retries: 1, repeat: 1, variant: "a", features: ["a"],
  wrapper: ["a"], verbose: true, update: true, cache: true, seed: 1, order: "random", isolate: "none", success: true,
  benchmark: true, signal: new AbortController().signal,
};
is<Promise<RunSummary>[]>([run(), run({}), run(options)]);

is<ReporterFactory[]>([
  (output) => (event) => output.write(event.type),
  async ({ colour }) => () => is<boolean>(colour),
]);

const result: EngineResult = { stdout: "a", stderr: new Uint8Array(), exitCode: 1 };
is<EngineResult[]>([{}, { stdout: new Uint8Array(), stderr: "a" }]);
is<Engine[]>([
  { run: (job: Job) => "text", close() {} },
  { run: async () => result, async close() {} },
  { run: () => new Uint8Array() },
  { run() {} },
]);

is<Error[]>([new InputError("a"), new InputError("a", { file: "a" }), new InputError("a", { file: "a", line: 1 })]);

type Released = "pass" | "flaky" | "xfail" | "skip" | "new" | "diff" | "fail" | "xpass" | "error" | "crash" | "timeout" | "notrun";
type EventOf<Type> = Extract<RunEvent, { type: Type }>;
type Sink = (chunk: string | Uint8Array) => void;

export type Checks = [
  Includes<RunOptions["order"], "random" | `random:${number}`>,
  Includes<RunOptions["isolate"], "none" | "process" | "worker">,
  Has<InputError, { name: string; message: string; exitCode?: number }>,
  Has<Job, {
    id: string; workdir: string; input: string; text: string; stdin?: string; args: string[];
    env: Record<string, string>; params: Record<string, string>; stdout: Sink; stderr: Sink;
  }>,
  Includes<Verdict, Released>,
  Includes<RunEvent["type"], "start" | "caseStart" | "output" | "caseEnd" | "end">,
  Has<EventOf<"start">, { run: RunInfo }>,
  Has<EventOf<"caseStart">, { id: string }>,
  Has<EventOf<"output">, { id: string; stream: "stdout" | "stderr"; text: string }>,
  Includes<EventOf<"output">["stream"], "stdout" | "stderr">,
  Has<EventOf<"caseEnd">, { result: CaseResult }>,
  Has<EventOf<"end">, { summary: RunSummary }>,
  Has<RunInfo, {
    root: string; total: number; jobs: number; startedAt: string; variant?: string; order?: string; printNames?: boolean;
    flags: string[]; verbs?: Record<string, string>;
  }>,
  Has<RunSummary, {
    run: RunInfo; cases: CaseResult[]; counts: Record<Released, number>; durationMs: number; orphans: object[];
    faults: string[]; warnings: string[]; accepted: string[]; interrupted: boolean; exitCode: number;
  }>,
  Has<RunSummary["orphans"][number], { file: string; case?: string }>,
  Has<CaseResult, {
    id: string; verdict: Verdict; message?: string; suite: string; scenario: string; name: string; file: string; line: number;
    tags: string[]; durationMs: number; exitCode?: number; cached?: true; outputs: OutputResult[];
    tail?: { stream: "stdout" | "stderr"; text: string; file: string }; folder?: string; basis?: object; seed?: number;
    sections?: string[]; assertions?: number; notes?: string[]; benchmarks?: (Timing & { name: string })[]; gone?: string[];
  }>,
  Has<NonNullable<CaseResult["basis"]>, { scenario: string; settings: string; inputs?: string; mode: string; variant?: string }>,
  Has<OutputResult, {
    name: string; state: string; tst?: object; base?: { file: string; line: number; hash: string };
    comparison?: Comparison; settings?: CompareOptions; report?: string[];
  }>,
  Has<NonNullable<OutputResult["tst"]>, { file: string; hash: string; wholeHash?: string }>,
  Includes<OutputResult["state"], "same" | "diff" | "new" | "vanished">,
];
