import { scenario } from "basecheck";
import { world } from "./fixtures.ts";

scenario("frames", async (t) => {
  const scene = await t.use(world);
  const ball = scene.add({});

  for (const rate of [16, 64, 256]) {
    await t.section(`${rate} a second give the same fall`, () => {
      for (let frame = 0; frame < rate; frame++) scene.advance(1 / rate);
      t.check([scene.steps, ball.y]).toEqual([64, 100 - (5 * 65) / 64]);
    });
  }
  await t.section("a stall drops steps, and says so", async () => {
    const { stderr } = await t.capture(() => scene.advance(1));
    t.check(stderr).toBe("dropped 56 steps\n");
    t.check(scene.steps).toBe(8);
  });
});

scenario("levels", async (t) => {
  await t.section("play to the end", async () => {
    const { stdout } = await t.engine.run("laws gravity=0\nball x=1 y=2 vx=3\nrun steps=128");
    t.check(stdout).toBe("at 7 2 moving 3 0\n");
  });
  await t.section("name a bad line", async () => {
    const { stderr } = await t.engine.run("ball\nbal x=1", { exitCode: 1 });
    t.check(stderr).toContain('line 2: unknown word "bal"');
  });
});
