import { type Framework, type ListedTest, namesakes } from "../framework.ts";
import type { Message, Section, TestReport } from "../report.ts";
import { roundingHint } from "../rounded-values.ts";
import { childrenOfRoot, placeOf, textOf, type XmlElement, XmlReportReader } from "../xml-report.ts";

// The options have doctest's prefix, since a program with a `main` of its own may take only those.
const IN_FILE_ORDER = ["--dt-order-by=file", "--dt-no-skip=true"];
const reportTo = (path: string) => ["--dt-reporters=xml", `--dt-out=${path}`, "--dt-no-line-numbers=false"];

export const doctest: Framework = {
  title: "doctest",
  hasSections: true,
  // Its filter of subcases holds at every depth, so it leaves out those within the chosen one. Limited to some levels,
  // it makes doctest 2.4.9 enter the test for ever if another subcase follows.
  runsTestsWhole: true,
  reserved: /^--?(dt-)?(test-case|tc|subcase|sc|reporters|r|out|o|order-by|ob|first|f|last|l)=/,
  async list(ask) {
    const { written } = await ask((path) => ["--dt-list-test-cases", ...IN_FILE_ORDER, ...reportTo(path)]);
    const elements = childrenOfRoot(written, "doctest");
    return elements && withSelectors(elements.filter(({ name }) => name === "TestCase").map(testIn));
  },
  select(tests, sections) {
    const names = tests.map(({ name }) => name);
    const byName = [`--dt-test-case=${filterFor(names)}`];
    const subcases = sections.length > 0 ? [`--dt-subcase=${filterFor(sections)}`] : [];
    return [...(tests[0]?.selector ?? byName), ...subcases];
  },
  // The cases that the filter leaves out would each get an element.
  reportTo: (path) => [...reportTo(path), "--dt-duration=true", "--dt-no-skipped-summary=true"],
  options: ({ success }) => (success ? ["--dt-success=true"] : []),
  readReport: (path) => new DoctestReader(path, "SubCase"),
};

const filterFor = (names: string[]) => names.map((name) => name.replace(/[\\,]/g, "\\$&")).join(",");

function testIn(element: XmlElement): ListedTest {
  const { name = "", testsuite, skipped } = element.attributes;
  // doctest has no tags, so projects write them at the start of a name.
  const leading = /^(?:\s*\[[^[\]]+\])*/.exec(name)?.[0] ?? "";
  const tags = [...leading.matchAll(/\[([^\]]+)\]/g)].map(([, tag = ""]) => tag);
  return {
    name,
    qualifier: testsuite,
    ...placeOf(element),
    settings: {
      tags: testsuite ? [testsuite, ...tags] : tags,
      ...(skipped === "true" && { skip: "marked doctest::skip" }),
    },
  };
}

/** A filter ignores letter case and cannot escape `*` or `?`, but a position in the list is exact. */
function withSelectors(tests: ListedTest[]): ListedTest[] {
  const twins = namesakes(tests, ({ name }) => name.toLowerCase());
  return tests.map((test, index) => {
    if (!twins.has(test) && !/^$|[*?\\]/.test(test.name)) return test;
    return { ...test, selector: [...IN_FILE_ORDER, `--dt-first=${index + 1}`, `--dt-last=${index + 1}`] };
  });
}

/** What doctest writes in a subcase that throws. The exception's own text follows once the test case is left. */
const UNTRANSLATED = "exception thrown in subcase - will translate later";

class DoctestReader extends XmlReportReader {
  #untranslated?: Message;

  protected onTestStart({ attributes }: XmlElement, test: TestReport): void {
    this.#untranslated = undefined;
    test.endsWithAnySection = true;
    if (attributes.may_fail === "true") test.failing = "may";
    if (attributes.should_fail === "true") test.failing = "must";
    if (attributes.timeout) test.condition = `it is marked doctest::timeout(${attributes.timeout})`;
  }

  protected isSummary({ name }: XmlElement): boolean {
    return name === "OverallResultsTestCases";
  }

  protected onElement(element: XmlElement, test: TestReport, section: Section): void {
    const { name, attributes } = element;
    if (name === "Expression") this.add(assertionIn(element));
    else if (name === "Message") {
      const kind = attributes.type === "WARNING" ? "remark" : "failure";
      const text = textOf(element, "Text") || "FAIL()";
      this.add({ kind, text, details: contextOf(element), ...placeOf(element) });
    } else if (name === "Exception") this.#addException(element, section);
    else if (name === "OverallResultsAsserts") {
      const { successes, failures, test_case_success, expected_failures, duration = 0 } = attributes;
      section.durationMs = Number(duration) * 1000;
      section.assertions = Number(successes) + Number(failures);
      test.succeeded = test_case_success === "true";
      if (!expected_failures) return;
      test.failing ??= "must";
      test.condition = `it is marked doctest::expected_failures(${expected_failures}), and had ${failures}`;
    }
  }

  #addException({ attributes, text }: XmlElement, { file, line }: Section): void {
    if (attributes.crash === "true") {
      this.add({ kind: "crash", text: text.trim(), details: [], file, line });
      return;
    }
    const title = `unexpected exception: ${text.trim()}`;
    if (this.#untranslated) this.#untranslated.text = title;
    const message: Message = { kind: "failure", text: title, details: [], file, line };
    if (!this.#untranslated) this.add(message);
    this.#untranslated = text.includes(UNTRANSLATED) ? message : undefined;
  }
}

const contextOf = ({ children }: XmlElement): string[] =>
  children.filter(({ name }) => name === "Info").map(({ text }) => `with: ${text.trim()}`);

const DETAILS = {
  Expanded: "values",
  Exception: "threw",
  ExpectedException: "expected type",
  ExpectedExceptionString: "expected text",
};

function assertionIn(element: XmlElement): Message {
  const { type = "", success } = element.attributes;
  const details = Object.entries(DETAILS).flatMap(([name, label]) => {
    const text = textOf(element, name);
    return text === undefined ? [] : `${label}: ${text}`;
  });
  if (success !== "true" && !type.endsWith("_FALSE"))
    details.push(...roundingHint(textOf(element, "Expanded") ?? "", "CAPTURE their difference to see it"));
  return {
    kind: success === "true" || type.startsWith("WARN") ? "remark" : "failure",
    text: `${type}( ${textOf(element, "Original")} ) ${success === "true" ? "held" : "failed"}`,
    carriesOn: type.startsWith("CHECK"),
    details: [...details, ...contextOf(element)],
    ...placeOf(element),
  };
}
