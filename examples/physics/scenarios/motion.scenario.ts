import { scenario, suite } from "basecheck";
import { space, world } from "./fixtures.ts";

suite("dynamics", { tags: ["motion"] }, () => {
  scenario("a thrown ball", async (t) => {
    const scene = await t.use(world);
    const ball = scene.add({ y: 100, vx: 3, vy: 4 });

    await t.section("follows the method's own parabola", () => {
      scene.step(64);
      // After n steps of h, semi-implicit Euler has fallen g h^2 n (n + 1) / 2.
      t.check([ball.x, ball.y, ball.vx, ball.vy]).toBeWithin([3, 104 - (5 * 65) / 64, 3, -6], { ulp: 4 });
    });
    await t.section("nears the true parabola as the step shrinks", () => {
      scene.laws.step = 1 / 4096;
      scene.step(4096);
      t.check(ball.y).toBeWithin(99, { abs: 5.01 / 4096 });
    });
    await t.section("keeps its path", () => {
      const path = [16, 32, 48, 64].map((step) => {
        scene.step(16);
        return { step, x: ball.x, y: ball.y };
      });
      t.record("path", path, { tolerance: { rel: 1e-12 } });
    });
  });

  scenario.each([4, 50, 200])("a spring of stiffness {} swings at its frequency", async (t, stiffness) => {
    const scene = await t.use(space);
    scene.laws.step = 1e-4;
    const [a, b] = [scene.add({ x: 0 }), scene.add({ x: 5 })];
    scene.link(a, b, stiffness, 4);
    for (let tenths = 1; tenths <= 10; tenths++) {
      scene.step(1000);
      t.info({ tenths });
      t.check(b.x - a.x).toBeWithin(4 + Math.cos((Math.sqrt(2 * stiffness) * tenths) / 10), { abs: 2e-3 });
    }
    t.check(scene.momentum).toBeWithin([0, 0], { abs: 1e-12 });
  });

  scenario("a ball needs a mass", async (t) => {
    const scene = await t.use(world);
    t.check(() => scene.add({ mass: 0 })).toThrow("must be positive");
    t.check(scene.balls).toHaveLength(0);
  });
});
