type Item = readonly [label: string, value: string];

/** What a parameters file says about one evaluation. Values stay text, as a lazy driver only passes them on. */
export interface EvaluationParameters {
  variables: readonly Item[];
  /** Each response with its entry in the active set vector. */
  functions: readonly Item[];
  /** The variables to differentiate by, with their positions from 1. */
  derivatives: readonly Item[];
  /** Each analysis component, labelled with its driver. */
  components: readonly Item[];
  evaluation: string;
  metadata: readonly Item[];
}

export type Dialect = "standard" | "aprepro";

const SECTIONS = {
  variables: { standard: "variables", aprepro: "DAKOTA_VARS", prefix: "", quoted: false },
  functions: { standard: "functions", aprepro: "DAKOTA_FNS", prefix: "ASV", quoted: false },
  derivatives: { standard: "derivative_variables", aprepro: "DAKOTA_DER_VARS", prefix: "DVV", quoted: false },
  components: { standard: "analysis_components", aprepro: "DAKOTA_AN_COMPS", prefix: "AC", quoted: true },
  metadata: { standard: "metadata", aprepro: "DAKOTA_METADATA", prefix: "MD", quoted: true },
} as const;
const EVALUATION = { standard: "eval_id", aprepro: "DAKOTA_EVAL_ID" } as const;
const MARGIN = " ".repeat(20);

type Section = keyof typeof SECTIONS;

/** The columns are Dakota's, because some drivers cut their values out by position. */
export function formatParameters(parameters: EvaluationParameters, dialect: Dialect): string {
  const line = (label: string, value: string, quoted = false): string => {
    if (dialect === "standard") return `${MARGIN} ${value.padStart(22)} ${label}\n`;
    const text = quoted ? `${" ".repeat(21)}"${value}"` : value.padStart(22);
    return `${MARGIN}{ ${label.padEnd(15)} = ${text} }\n`;
  };
  const section = (name: Section): string => {
    const { prefix, quoted, [dialect]: heading } = SECTIONS[name];
    let text = line(heading, String(parameters[name].length));
    parameters[name].forEach(([label, value], i) => {
      text += line(prefix ? `${prefix}_${i + 1}${label && ":"}${label}` : label, value, quoted);
    });
    return text;
  };
  return (
    section("variables") +
    section("functions") +
    section("derivatives") +
    section("components") +
    line(EVALUATION[dialect], parameters.evaluation) +
    section("metadata")
  );
}

/** Reads either dialect. A batch file gives several evaluations. */
export function parseParameters(text: string, file: string): EvaluationParameters[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const dialect = text.trimStart().startsWith("{") ? "aprepro" : "standard";
  let at = 0;

  const fault = (expected: string): Error => {
    const found = lines[at]?.trim();
    return new Error(
      `${file}:${at + 1}: expected ${expected}, but ${found ? `found "${found}"` : "found nothing"}`,
    );
  };
  const peek = (tag: string): Item | undefined => {
    const pattern =
      dialect === "standard"
        ? `^(?<value>.*?)\\s+(?<label>${tag})$`
        : `^\\{\\s*(?<label>${tag})\\s*=\\s*(?<value>".*"|\\S+)\\s*\\}$`;
    const { label, value = "" } = new RegExp(pattern).exec(lines[at]?.trim() ?? "")?.groups ?? {};
    return label === undefined ? undefined : [label, value.replace(/^"(.*)"$/, "$1")];
  };
  const take = (tag: string, expected: string, form = /^/): Item => {
    const item = peek(tag);
    if (!item || !form.test(item[1])) throw fault(expected);
    at++;
    return item;
  };
  const section = (name: Section): Item[] => {
    const { prefix, [dialect]: heading } = SECTIONS[name];
    const count = Number(take(heading, `the number of ${SECTIONS[name].standard}`, /^\d+$/)[1]);
    const items: Item[] = [];
    for (let i = 1; i <= count; i++) {
      const tag = prefix && `${prefix}_${i}`;
      const form = name === "functions" ? /^[0-7]$/ : /^/;
      const [label, value] = take(tag ? `${tag}(?::.*?)?` : "\\S+", tag || `variable ${i}`, form);
      items.push([tag ? label.slice(tag.length + 1) : label, value]);
    }
    return items;
  };

  const evaluations: EvaluationParameters[] = [];
  do {
    evaluations.push({
      variables: section("variables"),
      functions: section("functions"),
      derivatives: section("derivatives"),
      components: section("components"),
      evaluation: take(EVALUATION[dialect], "the evaluation's id")[1],
      // Dakota added this section in 6.16.
      metadata: peek(SECTIONS.metadata[dialect]) ? section("metadata") : [],
    });
  } while (at < lines.length);
  return evaluations;
}
