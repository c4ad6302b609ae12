import { inspect } from "node:util";
import type { ScenarioContext } from "./context.ts";
import { registry, type ScenarioBody, type ScenarioOptions } from "./registry.ts";

type WithOptions<Body> = [body: Body] | [options: ScenarioOptions, body: Body];

const openSuites: { name: string; options: ScenarioOptions }[] = [];

/** Declares a scenario. Its body runs from the top once for each leaf section. */
export function scenario(name: string, ...rest: WithOptions<ScenarioBody>): void {
  const [options, body] = split("scenario", name, rest);
  const suites = openSuites.map((openSuite) => openSuite.name);
  registry().addScenario({
    name,
    suites,
    layers: [...openSuites.map((openSuite) => openSuite.options), options],
    body,
  });
}

/** Declares one scenario for each row. `{key}` in the name stands for a field of the row, and `{}` for all of it. */
scenario.each = function each<Row>(rows: Iterable<Row>) {
  return (name: string, ...rest: WithOptions<(t: ScenarioContext, row: Row) => unknown>): void => {
    const [options, body] = split("scenario.each", name, rest);
    const table = [...rows];
    if (table.length === 0) throw new Error(`the table of "${name}" has no rows`);
    for (const row of table) scenario(nameOfRow(name, row), options, (t) => body(t, row));
  };
};

/** Gives the scenarios inside it a suite name and shared options. Blocks of one name are one suite, across files. */
export function suite(name: string, ...rest: WithOptions<() => void>): void {
  const [options, body] = split("suite", name, rest);
  openSuites.push({ name, options });
  try {
    const returned: unknown = body();
    if (returned instanceof Promise) throw new TypeError(`the body of suite "${name}" cannot be async`);
  } finally {
    openSuites.pop();
  }
}

function split<Body>(caller: string, name: string, rest: WithOptions<Body>): [ScenarioOptions, Body] {
  const [options, body] = rest.length === 1 ? [{}, rest[0]] : rest;
  if (typeof name !== "string" || name.trim() === "" || typeof body !== "function") {
    throw new TypeError(`${caller}() takes a name, options if any, and a function`);
  }
  return [options, body];
}

function nameOfRow(template: string, row: unknown): string {
  const show = (value: unknown) =>
    typeof value === "string" ? value : inspect(value, { breakLength: Number.POSITIVE_INFINITY });
  const fields: Record<string, unknown> = Object(row);
  const name = template.replace(/\{(\w*)\}/g, (whole, key: string) => {
    if (key === "") return show(row);
    return key in fields ? show(fields[key]) : whole;
  });
  // Never the row's number, which would hand its baseline to another row when the table changes.
  return name === template ? `${name} ${show(row)}` : name;
}
