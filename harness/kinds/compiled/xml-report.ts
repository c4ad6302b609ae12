// Catch2 and doctest write much the same XML: test cases that hold sections, which hold assertions.

import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import sax from "sax";
import type { Message, Report, ReportReader, Section, SourcePlace, TestReport } from "./report.ts";
import { newSection } from "./report.ts";

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: XmlElement[];
}

/** A loop can fail an assertion millions of times. */
const MOST_MESSAGES = 1000;

export const textOf = (parent: XmlElement, name: string): string | undefined =>
  parent.children.find((child) => child.name === name)?.text.trim();

export const placeOf = ({ attributes: { filename, line } }: XmlElement): SourcePlace => ({
  file: filename,
  line: Number(line) || undefined,
});

/** Calls back as each element starts and ends. An element keeps only the children for which `onEnd` says so. */
function xmlParser(onStart: (element: XmlElement) => void, onEnd: (element: XmlElement) => boolean) {
  const parser = sax.parser(true, { position: false });
  const open: XmlElement[] = [];
  parser.onopentag = ({ name, attributes }) => {
    const element = { name, attributes: attributes as XmlElement["attributes"], text: "", children: [] };
    open.push(element);
    onStart(element);
  };
  parser.ontext = (text) => {
    const element = open.at(-1);
    if (element?.children.length === 0) element.text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop();
    if (element && onEnd(element)) open.at(-1)?.children.push(element);
  };
  parser.onerror = (error) => {
    throw error;
  };
  return parser;
}

/** The children of a whole document's root, if it is well formed and the root has this name. */
export function childrenOfRoot(text: string, rootName: string): XmlElement[] | undefined {
  let root: XmlElement | undefined;
  try {
    const onStart = (element: XmlElement) => {
      root ??= element;
    };
    xmlParser(onStart, () => true)
      .write(text)
      .close();
  } catch {
    return undefined;
  }
  return root?.name === rootName ? root.children : undefined;
}

/** Follows the test cases and their sections. A framework's own reader says what the other elements mean. */
export abstract class XmlReportReader implements ReportReader {
  protected readonly report: Report = { tests: [], isComplete: false, strayFailures: [] };
  /** The test that is running, and the sections that it is in, from its body on. */
  protected test?: TestReport;
  protected sections: Section[] = [];
  readonly #path: string;
  readonly #sectionElement: string;
  readonly #decoder = new StringDecoder();
  readonly #parser = xmlParser(
    (element) => this.#onStart(element),
    (element) => this.#onEnd(element),
  );
  /** How deep the parser is within an element of the innermost section. */
  #depth = 0;
  #position = 0;
  #events = 0;

  constructor(path: string, sectionElement: string) {
    this.#path = path;
    this.#sectionElement = sectionElement;
  }

  protected abstract onTestStart(element: XmlElement, test: TestReport): void;
  /** An element that lies directly in the running test or in one of its sections. */
  protected abstract onElement(element: XmlElement, test: TestReport, section: Section): void;
  /** Whether this element, outside any test, is the last word of a whole report. */
  protected abstract isSummary(element: XmlElement): boolean;

  protected add(message: Message): void {
    const { messages = [] } = this.sections.at(-1) ?? {};
    const isFirstOfKind = () => !messages.some(({ kind }) => kind === message.kind);
    if (messages.length < MOST_MESSAGES || isFirstOfKind()) messages.push(message);
    if (message.kind === "crash" && this.test) this.test.stoppedIn ??= [...this.sections];
  }

  progress(): number {
    if (this.report.damage || !existsSync(this.#path)) return this.#events;
    const file = openSync(this.#path, "r");
    const buffer = Buffer.allocUnsafe(1 << 16);
    try {
      for (;;) {
        const length = readSync(file, buffer, 0, buffer.length, this.#position);
        if (length === 0) break;
        this.#position += length;
        this.#parser.write(this.#decoder.write(buffer.subarray(0, length)));
      }
    } catch (error) {
      this.report.damage = String(error instanceof Error ? error.message : error).split("\n")[0];
    } finally {
      closeSync(file);
    }
    return this.#events;
  }

  finish(): Report {
    this.progress();
    if (this.test && this.test.succeeded === undefined) this.test.stoppedIn ??= this.sections;
    // After a signal, the framework closes the test as if it had ended.
    for (const test of this.report.tests) if (test.stoppedIn) test.succeeded = undefined;
    return this.report;
  }

  #onStart(element: XmlElement): void {
    const name = element.attributes.name ?? "";
    const parent = this.sections.at(-1);
    if (!this.test || !parent) {
      if (element.name !== "TestCase") return;
      this.test = { body: newSection(name, placeOf(element)) };
      this.sections = [this.test.body];
      this.report.tests.push(this.test);
      this.#events++;
      this.onTestStart(element, this.test);
    } else if (element.name === this.#sectionElement && this.#depth === 0) {
      const section = parent.children.get(name) ?? newSection(name, placeOf(element));
      parent.children.set(name, section);
      this.sections.push(section);
      this.test.lastEntered = [...this.sections];
    } else this.#depth++;
  }

  #onEnd(element: XmlElement): boolean {
    const section = this.sections.at(-1);
    if (!this.test || !section) this.report.isComplete ||= this.isSummary(element);
    else if (this.#depth > 0) {
      if (--this.#depth > 0) return true;
      this.onElement(element, this.test, section);
    } else if (this.sections.pop() === this.test.body) {
      this.test = undefined;
      this.#events++;
    }
    return false;
  }
}
