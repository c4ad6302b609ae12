// Registers the kinds of scenario. Every way into the harness imports this file. Each kind is loaded on demand.
import { kinds } from "../project/kind.ts";
import { runners } from "../run/runner.ts";

kinds.register("input", async () => (await import("../kinds/input/kind.ts")).inputKind);
runners.register("input", async () => (await import("../kinds/input/runner.ts")).inputRunner);

kinds.register("code", async () => (await import("../kinds/code/kind.ts")).codeKind);
runners.register("code", async () => (await import("../kinds/code/runner.ts")).codeRunner);

const frameworks = {
  catch2: async () => (await import("../kinds/compiled/frameworks/catch2.ts")).catch2,
  doctest: async () => (await import("../kinds/compiled/frameworks/doctest.ts")).doctest,
  gtest: async () => (await import("../kinds/compiled/frameworks/gtest.ts")).gtest,
};
for (const [name, load] of Object.entries(frameworks)) {
  kinds.register(name, async () => (await import("../kinds/compiled/kind.ts")).compiledKind(await load()));
  runners.register(name, async () =>
    (await import("../kinds/compiled/runner.ts")).compiledRunner(await load()),
  );
}

for (const [name, parallelism] of [
  ["dakota", "s"],
  ["dakota-parallel", "p"],
] as const) {
  kinds.register(name, async () => (await import("../kinds/dakota/kind.ts")).dakotaKind(parallelism));
  runners.register(name, async () => (await import("../kinds/dakota/runner.ts")).dakotaRunner());
}

kinds.register("ctest", async () => (await import("../kinds/ctest/kind.ts")).ctestKind);
runners.register("ctest", async () => (await import("../kinds/ctest/runner.ts")).ctestRunner);
