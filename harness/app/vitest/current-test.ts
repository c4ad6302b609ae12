// Which test an assertion belongs to. Its baseline is stored under that test's name.

/** What we use of Vitest's tasks. */
export interface Task {
  id: string;
  name?: string;
  type?: string;
  concurrent?: boolean;
  suite?: Task;
  file?: Task;
  tasks?: Task[];
  /** `_local` is set once the test has taken the `expect` of its context. */
  context?: object;
  result?: { retryCount?: number; repeatCount?: number };
}

let asserting: { task?: Task } | undefined;

/** Runs a matcher for an assertion of this task. */
export function asTest<Result>(task: Task | undefined, match: () => Result): Result {
  asserting = { task: task?.type === "test" ? task : undefined };
  try {
    return match();
  } finally {
    asserting = undefined;
  }
}

/** The test and its full name. Throws where Vitest's answer may be another test. */
export function currentTest(state: { task?: Task; currentTestName?: string }): {
  task?: Task;
  name?: string;
} {
  const { task } = asserting ?? state;
  // Vitest forgets its current test as soon as any concurrent one ends.
  if (asserting && !task) return {};
  if (task && runsBesideOthers(task) && !Reflect.get(task.context ?? {}, "_local"))
    throw new Error('in a concurrent test, use its own expect: test.concurrent("name", ({ expect }) => ...)');
  return { task, name: state.task || !task ? state.currentTestName : fullNameOf(task) };
}

function runsBesideOthers({ concurrent, suite, file }: Task): boolean {
  const siblings = (suite ?? file)?.tasks ?? [];
  return Boolean(suite?.concurrent || (concurrent && siblings.filter((task) => task.concurrent).length > 1));
}

function fullNameOf({ name = "", suite, file }: Task): string {
  return suite && suite !== file ? `${fullNameOf(suite)} > ${name}` : name;
}
