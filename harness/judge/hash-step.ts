import { type Content, hashOf } from "../support/content.ts";
import type { Step } from "./workers/step.ts";

export const hashStep: Step<{ name: string; content: Content }, string> = {
  name: "hash",
  run: ({ content }) => hashOf(content),
  describe: ({ name }) => `reading ${name}`,
  reads: ({ content }) => [content],
};
