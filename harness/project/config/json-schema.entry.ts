// The build writes this to dist/schema.json, for editors.
import * as z from "zod";
import { caseFinderSchema, configSchema } from "./schema.ts";

export const jsonSchema = {
  ...z.toJSONSchema(configSchema, {
    io: "input",
    target: "draft-7",
    reused: "ref",
    // JSON cannot hold a function.
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema === caseFinderSchema) jsonSchema.not = {};
    },
  }),
  title: "basecheck config",
};
