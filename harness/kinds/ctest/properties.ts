import * as z from "zod";

const list = z.array(z.string()).default([]);
const flag = z.boolean().default(false);

/** The properties of a test that we act on, as `ctest --show-only=json-v1` prints them. */
export const propertiesSchema = z.object({
  DEPENDS: list,
  DISABLED: flag,
  ENVIRONMENT: list,
  ENVIRONMENT_MODIFICATION: list,
  FAIL_REGULAR_EXPRESSION: list,
  FIXTURES_CLEANUP: list,
  FIXTURES_REQUIRED: list,
  FIXTURES_SETUP: list,
  LABELS: list,
  PASS_REGULAR_EXPRESSION: list,
  PROCESSORS: z.int().positive().optional(),
  REQUIRED_FILES: list,
  RESOURCE_LOCK: list,
  RUN_SERIAL: flag,
  SKIP_REGULAR_EXPRESSION: list,
  SKIP_RETURN_CODE: z.int().optional(),
  TIMEOUT: z.number().optional(),
  WILL_FAIL: flag,
  WORKING_DIRECTORY: z.string().optional(),
});

export type Properties = z.output<typeof propertiesSchema>;

/** These change what goes to a dashboard, or when, where or how a test is started and stopped, but no verdict. */
const HARMLESS = [
  "ATTACHED_FILES",
  "ATTACHED_FILES_ON_FAIL",
  "COST",
  "MEASUREMENT",
  "PROCESSOR_AFFINITY",
  "TIMEOUT_SIGNAL_GRACE_PERIOD",
  "TIMEOUT_SIGNAL_NAME",
];

export function isKnownProperty(name: string): boolean {
  return Object.hasOwn(propertiesSchema.shape, name) || HARMLESS.includes(name);
}
