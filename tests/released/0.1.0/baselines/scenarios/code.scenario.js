import { scenario } from "basecheck";

const value = Number(process.env.VALUE);

scenario("Records", async (t) => {
  await t.section("kinds", () => {
    t.record("text", `value ${value}`);
    t.record("rows", [{ x: value, ok: true, word: "a" }, { x: 2, ok: false, word: "b" }]);
    t.record("data", { z: value, odd: [NaN, -0, -Infinity], map: new Map([["k", new Set([1])]]), typed: Float64Array.of(0.1) });
    t.record("bytes", Buffer.from(`\0${value}`));
  });
  await t.given("a seed", () =>
    t.then("draws repeat", () => {
      const { random } = t;
      const draws = [random(), random.uniform(2, 3), random.integer(1, 1000), random.normal(0, 1)];
      t.record("draws", { value, draws, pick: random.pick([..."abcdef"]), order: random.shuffle([1, 2, 3, 4, 5]) });
    }),
  );
});

scenario.each([{ k: 4 }])("row {k}", (t, { k }) => t.record("product", k * value));
