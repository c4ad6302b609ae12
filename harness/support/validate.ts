import * as z from "zod";
// Reaching it through `z.core` would put all of zod, with every language, into the bundle.
import { toDotPath } from "zod/v4/core";
import { InputError, messageOf, type Place } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

export type Path = readonly PropertyKey[];

/** The most that the library for globs expands. No system allows a path of this length. */
const LONGEST_PATH = 10_000;

/** The source of a regular expression, which must compile. It stays a string, so that settings are plain data. */
export const regexSchema = z.string().superRefine((source, context) => {
  try {
    // V8 finds a regex too large only at its first use.
    new RegExp(source).test("");
  } catch (error) {
    context.addIssue({ code: "custom", message: shortened(messageOf(error).replace(/^Invalid/, "invalid")) });
  }
});

/** The path of a file, a part of one, or a glob. */
export const pathSchema = z
  .string()
  .max(LONGEST_PATH, `a path can have at most ${LONGEST_PATH} characters`)
  .refine((path) => !path.includes("\0"), "a path cannot hold a NUL character");

function shortened(message: string): string {
  return message.length > 300 ? `${message.slice(0, 150)}...${message.slice(-100)}` : message;
}

/** Checks a user's value, or throws one message that names the place and the first fault. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  placeOf: (path: Path) => Place | undefined,
): z.output<Schema> {
  const result = schema.safeParse(value, { error: phrase, jitless: true });
  if (result.success) return result.data;
  const { path, key, message } = firstFault(result.error.issues, []);
  const subject = path.length > 0 ? `${toDotPath(path)}: ` : "";
  throw new InputError(subject + message, placeOf(key === undefined ? path : [...path, key]));
}

function phrase(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    const [key = ""] = issue.keys;
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    return `unknown setting "${key}"${didYouMean(key, known)}`;
  }
  if (issue.input === undefined && issue.code !== "custom") return "is required";
  if (issue.code === "invalid_type") return `expected ${issue.expected}, found ${show(issue.input)}`;
  if (issue.code === "invalid_value") {
    return `expected ${issue.values.map(show).join(" or ")}, found ${show(issue.input)}`;
  }
  return undefined;
}

function show(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

interface Fault {
  path: Path;
  key?: string;
  message: string;
}

function firstFault(issues: z.core.$ZodIssue[], prefix: Path): Fault {
  // A misspelt key also makes the right one look missing; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...prefix, ...(issue?.path ?? [])];
  if (issue?.code === "invalid_union") {
    // The form that the user meant is the one with the fewest complaints, among those of the right type.
    const [meant] = issue.errors
      .filter(
        (form) => !form.some((fault) => fault.path.length === 0 && /^invalid_(type|value)$/.test(fault.code)),
      )
      .sort((a, b) => a.length - b.length);
    if (meant) return firstFault(meant, path);
  }
  const key = issue?.code === "unrecognized_keys" ? issue.keys[0] : undefined;
  return { path, key, message: issue?.message ?? "is not valid" };
}
