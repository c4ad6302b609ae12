import { scenario } from "basecheck";

scenario("body", (t) =>
  t.section("leaf", async () => {
    t.warn(t.random()).toBe(2);
    t.record("x", 0.5, { tolerance: { abs: 0.25 } });
    await t.benchmark("work", () => 1, { seconds: 0, samples: 1 });
  }),
);
