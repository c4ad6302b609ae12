import { setTimeout as sleep } from "node:timers/promises";
import { scenario } from "basecheck";

scenario.each(["first", "second"])("{}", async (t, name) => {
  const work = process.env.SLOW === name ? () => sleep(Number(process.env.PAUSE_MS)) : () => 1;
  await t.benchmark("work", work, { seconds: 0, samples: 1 });
});
