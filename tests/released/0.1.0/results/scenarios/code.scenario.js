import { scenario } from "basecheck";

scenario("body", async (t) => {
  await t.section("still", () => t.record("x", 0.5));
  await t.section("moving", () => t.record("x", Number(process.env.VALUE), { tolerance: { rel: 0.01 } }));
});
