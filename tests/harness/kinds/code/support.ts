import { suite } from "../../../support/suite.ts";

const IMPORTS = 'import { defineMatchers, fixture, scenario, suite } from "basecheck";';

/** A project whose scenarios/NAME.scenario.ts files hold these texts, which start on line 1. */
export function code(sources, settings = {}, more = {}) {
  const filesOf = (texts: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(texts).map(([name, text]) => [`scenarios/${name}.scenario.ts`, `${IMPORTS} ${text}`]),
    );
  const project = suite({ ...filesOf(sources), ...more }, settings);
  return { ...project, code: (texts) => project.write(filesOf(texts)) };
}
