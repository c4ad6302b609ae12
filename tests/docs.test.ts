// The manual's links, and the pages that comments and messages cite, lead somewhere.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { REPOSITORY } from "./support/project.ts";

const find = (...patterns) => glob.sync(patterns, { cwd: REPOSITORY, ignore: ["**/node_modules/**"] });
const read = (file) => readFileSync(join(REPOSITORY, file), "utf8");
const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, "");

const PAGES = find("README.md", "{docs,examples,tests}/**/*.md");

/** As GitHub makes them: lower case, without punctuation, and with a hyphen for each blank. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    from: page,
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

function isBroken({ file, anchor }) {
  return !existsSync(join(REPOSITORY, file)) || (anchor && !anchorsOf(file).includes(anchor));
}

test("every relative link leads to a file, and to a heading of it", () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(isBroken)).toEqual([]);
});

test("every page that the source cites exists", () => {
  const sources = find(
    "{bench,cmake,engine,examples,harness,reporters,scenarios,scripts,tests}/**/*.{ts,js,mjs,cmake,in,json}",
  );
  const cited = sources.flatMap((from) =>
    [...read(from).matchAll(/\b(docs\/[\w/-]+\.md)#?([\w-]*)/g)].map(([, file, anchor]) => ({
      from,
      file,
      anchor,
    })),
  );
  expect(cited.length).toBeGreaterThan(10);
  expect(cited.filter(isBroken)).toEqual([]);
});

test("the README lists every page", () => {
  const listed = linksOf("README.md").map(({ file }) => file);
  expect(find("docs/**/*.md").filter((page) => !listed.includes(page))).toEqual([]);
});
