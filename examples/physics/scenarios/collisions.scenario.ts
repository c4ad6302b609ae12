import { scenario, suite } from "basecheck";
import { logger, physics, space, world } from "./fixtures.ts";

suite("dynamics", { tags: ["collisions"] }, () => {
  scenario("head on", async (t) => {
    await t.given("a ball that rolls at another", async () => {
      const scene = await t.use(space);
      const [a, b] = [scene.add({ x: 0, vx: 4 }), scene.add({ x: 3 })];

      await t.when("they weigh the same", async () => {
        scene.step(64);
        await t.then("they trade speeds", () => t.check([a.vx, b.vx]).toBeWithin([0, 4]));
      });
      await t.when("the other weighs three times as much", async () => {
        b.mass = 3;
        scene.step(64);
        await t.then("the first comes back", () => t.check([a.vx, b.vx]).toBeWithin([-2, 2]));
        await t.then("no energy is lost", () => t.check(scene.kineticEnergy).toBeWithin(8));
      });
      await t.when("they are clay", async () => {
        scene.laws.restitution = 0;
        scene.step(64);
        await t.then("they go on together", () => t.check([a.vx, b.vx]).toBeWithin([2, 2]));
      });
    });
  });

  scenario("a bounce is logged", async (t) => {
    const lines: string[] = [];
    t.swap(logger, { log: (line) => lines.push(line) });
    const scene = await t.use(world);
    scene.add({ y: 5.5 });
    scene.step(100);
    // A fall of 5 at g = 10 takes one second, which is the 64th step.
    t.check(lines).toEqual(["step 63: ball 0 hit the floor"]);
  });

  scenario("a gas keeps its momentum and energy", async (t) => {
    let collisions = 0;
    t.swap(logger, { log: () => collisions++ });
    const scene = await t.use(space);
    for (let count = 0; count < 60; count++) {
      const [x, y] = [t.random.uniform(0, 12), t.random.uniform(500, 512)];
      scene.add({ x, y, vx: t.random.normal(), vy: t.random.normal(), mass: t.random.uniform(1, 5) });
    }
    const before = { momentum: scene.momentum, energy: scene.kineticEnergy };
    scene.step(200);
    t.require(collisions).toBeGreaterThan(10);
    t.check({ momentum: scene.momentum, energy: scene.kineticEnergy }).toBeWithin(before, {
      rel: 1e-12,
      abs: 1e-11,
    });
  });

  scenario("a bullet hits a ball", { xfail: "a fast ball passes through between two steps" }, async (t) => {
    const scene = await t.use(space);
    const [, target] = [scene.add({ x: 0, vx: 1000 }), scene.add({ x: 5 })];
    scene.step(4);
    t.check(target.vx).toBeWithin(1000);
  });
});

scenario("the sweep finds the same pairs, sooner", { tags: ["speed"] }, async (t) => {
  const { everyPair, sweep } = await t.use(physics);
  const scene = await t.use(space);
  for (let count = 0; count < 2000; count++)
    scene.add({ x: t.random.uniform(0, 1000), y: t.random.uniform(0, 20) });
  const keys = (find: typeof sweep) =>
    new Set(find(scene.balls).map(([a, b]) => `${Math.min(a.x, b.x)} ${Math.max(a.x, b.x)}`));
  t.require(keys(everyPair).size).toBeGreaterThan(0);
  t.check(keys(sweep)).toEqual(keys(everyPair));

  const slow = await t.benchmark("every pair", () => everyPair(scene.balls));
  t.check(await t.benchmark("sweep", () => sweep(scene.balls))).toBeFasterThan(slow, 3);
});
