import { fixture } from "basecheck";
import type * as Physics from "../engine/adapter.ts";
import type { Logger } from "../engine/world.ts";

export const physics = fixture("physics", { scope: "worker" }, (f) => f.engine.module<typeof Physics>());

export const logger = fixture<Logger>("logger", () => console);

export const world = fixture("world", async (f) => {
  const { World } = await f.use(physics);
  return new World({}, await f.use(logger));
});

/** A world without gravity. */
export const space = fixture("space", async (f) => {
  const scene = await f.use(world);
  scene.laws.gravity = 0;
  return scene;
});
