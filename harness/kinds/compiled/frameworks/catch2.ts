import type { Framework, ListedTest } from "../framework.ts";
import { holds, type Message, type Section, type TestReport } from "../report.ts";
import { roundingHint } from "../rounded-values.ts";
import { placeOf, textOf, type XmlElement, XmlReportReader } from "../xml-report.ts";
import { listCatch2, specFor } from "./catch2-listing.ts";

export const catch2: Framework = {
  title: "Catch2",
  hasSections: true,
  reserved: /^(-[rocdf]|--(reporter|out|section|durations|input-file|order|shard-count|shard-index))([=:]|$)/,
  list: listCatch2,
  select(tests, sections) {
    // `-c` takes no wildcard, and would read a leading dash as an option.
    const isPlain = sections.every((name) => /^[^-/*][^*]*$/.test(name));
    return [...selectorOf(tests), ...(isPlain ? sections.flatMap((name) => ["-c", name]) : [])];
  },
  reportTo: (path) => ["--reporter", "xml", "--out", path, "--durations", "yes"],
  options: ({ seed, success }, given) => [
    // Catch2 3 would draw a seed and an order of its own, so that no failure could be reproduced.
    ...(given.some((word) => word.startsWith("--rng-seed")) ? [] : ["--rng-seed", String(seed % 2 ** 32)]),
    "--order",
    "decl",
    ...(success ? ["--success"] : []),
  ],
  readReport: (path) => new Catch2Reader(path, "Section"),
};

const MORE_DIGITS = "set Catch::StringMaker<double>::precision, or that of float, to see them";

function selectorOf(tests: ListedTest[]): string[] {
  return tests[0]?.selector ?? [tests.map(({ name }) => specFor(name)).join(",")];
}

const MESSAGE_KINDS: Record<string, Message["kind"] | undefined> = {
  Failure: "failure",
  Exception: "failure",
  FatalErrorCondition: "crash",
  Skip: "skip",
  Warning: "remark",
};

class Catch2Reader extends XmlReportReader {
  /** The `INFO`s and `CAPTURE`s, which come before their assertion. */
  #context: string[] = [];

  protected onTestStart({ attributes: { tags = "" } }: XmlElement, test: TestReport): void {
    this.#context = [];
    if (/\[!mayfail\]/i.test(tags)) test.failing = "may";
    if (/\[!shouldfail\]/i.test(tags)) test.failing = "must";
  }

  protected isSummary({ name }: XmlElement): boolean {
    return name === "OverallResults";
  }

  protected onElement(element: XmlElement, test: TestReport, section: Section): void {
    const { name, attributes } = element;
    const text = element.text.trim();
    const kind = MESSAGE_KINDS[name];
    if (name === "Info") this.#context.push(text);
    else if (name === "BenchmarkResults")
      for (const child of element.children) this.onElement(child, test, section);
    else if (name === "Expression") this.#addWithContext(assertionIn(element));
    else if (kind) {
      const title = name === "Exception" ? `unexpected exception: ${text}` : text || "FAIL()";
      this.#addWithContext({ kind, text: kind === "skip" ? text : title, details: [], ...placeOf(element) });
    } else if (name === "OverallResults" || name === "OverallResult") {
      section.durationMs = (section.durationMs ?? 0) + Number(attributes.durationInSeconds ?? 0) * 1000;
      if (name === "OverallResult") {
        test.succeeded = attributes.success === "true";
        test.printed = { stdout: textOf(element, "StdOut"), stderr: textOf(element, "StdErr") };
      } else {
        const { successes, failures, expectedFailures } = attributes;
        section.assertions =
          (section.assertions ?? 0) + Number(successes) + Number(failures) + Number(expectedFailures);
        // Its count has the last word, as for a section without assertions under `--warn NoAssertions`.
        if (Number(failures) + Number(expectedFailures) > 0 && !holds(section, "failure", "crash"))
          this.add({ kind: "failure", text: "Catch2 counts a failure in this section", details: [] });
      }
    }
  }

  #addWithContext(message: Message): void {
    // A warning stands among the context of the assertion that follows it.
    const context = message.kind === "remark" && message.details.length === 0 ? [] : this.#context.splice(0);
    this.add({ ...message, details: [...message.details, ...context.map((text) => `with: ${text}`)] });
  }
}

function assertionIn(element: XmlElement): Message {
  const { type = "", success } = element.attributes;
  const original = textOf(element, "Original") ?? "";
  const expanded = textOf(element, "Expanded") ?? "";
  const crash = textOf(element, "FatalErrorCondition");
  const exception = textOf(element, "Exception");
  // Catch2 names the last assertion that it saw, which need not be at fault.
  const isUnknown = original.startsWith("{Unknown expression");
  const assertion = isUnknown ? "after this line" : `${type}( ${original} )`;
  if (crash !== undefined)
    return { kind: "crash", text: `${crash} (${assertion})`, details: [], ...placeOf(element) };
  const details = exception === undefined ? [`values: ${expanded}`] : [`threw: ${exception}`];
  const fails = success !== "true" && !type.includes("NOFAIL");
  if (fails) details.push(...roundingHint(expanded, MORE_DIGITS));
  if (isUnknown && exception !== undefined) {
    const text = `unexpected exception after this line: ${exception}`;
    return { kind: "failure", text, details: [], ...placeOf(element) };
  }
  return {
    kind: fails ? "failure" : "remark",
    text: `${assertion} ${success === "true" ? "held" : "failed"}`,
    carriesOn: type.startsWith("CHECK"),
    details,
    ...placeOf(element),
  };
}
