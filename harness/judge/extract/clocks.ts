// What counts as a clock's reading, for `hide: timings` and `calibrate`. A masked result could never fail again, so
// a figure is a clock only when its label and its unit leave no other reading.
import { overlaps, type Span } from "../../compare/index.ts";
import { TIME_MASK } from "./mask-texts.ts";

/** A `likely` clock could also be a simulated time. Only its jitter between runs can tell. */
export type Certainty = "sure" | "likely";

export interface Clock extends Span {
  certainty: Certainty;
}

const NUMBER = String.raw`\d+(?:\.\d*)?(?:[eEdD][-+]?\d+)?`;
const SECONDS = "(?:[nuµm]?s|(?:nano|micro|milli|m)?sec(?:ond)?s?)";
const MINUTES = "min(?:ute)?s?";
const HOURS = "h(?:ou)?rs?";
const UNIT = `(?:${SECONDS}|${MINUTES}|${HOURS})`;
/** The word before this is a unit: no start of "h-refinements", "s^-1" or "second order", nor a label as in "min 0.1". */
const UNIT_END = String.raw`\b(?!-\p{L}|[\^⁻²·]|\*\*|\.\p{L}\.| *=(?!=|>)|(?<=second) (?:order|deriv|moment)|(?<=[\s(](?:min|h))[\s:]+[-+]?\.?\d)`;

// In a duration of several parts, each unit is smaller than the last. So "2 m 3 m" is two lengths.
const whole = (unit: string) => String.raw`\d+ ?(?:${unit}) {0,3}`;
const FROM_MINUTES = `${whole(`${MINUTES}|m`)}${NUMBER} ?${SECONDS}`;
const BELOW_HOURS = String.raw`(?:${FROM_MINUTES}|${NUMBER} ?(?:${SECONDS}|${MINUTES})|\d+m)`;
const FROM_HOURS = `${whole(`${HOURS}|h`)}${BELOW_HOURS}`;
const FROM_DAYS = String.raw`${whole("days?|d")}(?:${FROM_HOURS}|${BELOW_HOURS}|${NUMBER} ?${HOURS}|\d+h)`;
const WITH_COLONS = String.raw`\d+(?:(?::[0-5]?\d){2,3}|:[0-5]\d)(?:\.\d*)?(?![eE][-+]?\d|\.?\d)`;
/** Such as `1h 2m` and `0 days 1 minutes 3.2 seconds`; or else `0:01:02.5`, `12 ms` and a bare number. */
const DURATION = String.raw`(?:${FROM_DAYS}|${FROM_HOURS}|${FROM_MINUTES})${UNIT_END}(?!\/)|(?:${WITH_COLONS}|${NUMBER})(?: ?${UNIT}${UNIT_END})?`;
const FIGURE = new RegExp(String.raw`${TIME_MASK}|(?<!\w|\d\.)(?:${DURATION})`, "gu");
const HAS_UNIT = new RegExp(String.raw`:|(?:${UNIT}|[hm])$`);
const UNIT_FOLLOWS = new RegExp(String.raw`^\s*[([]?(?:${UNIT}|h)${UNIT_END}`, "iu");
const UNIT_WORD = new RegExp(String.raw`(?:^| )${UNIT}(?: |$)`);

/** A clock in an idiom. The line is still known when some of its clocks have been masked. */
const reading = (figure: string) => `(${figure}|${TIME_MASK})`;
const DECIMAL = reading(String.raw`[\d.]+`);
const PETSC_TIME = reading(String.raw`\d\.\d{3}e[-+]\d\d`);

/** Lines of well-known programs whose labels say too little, or come after the figure. The groups are the clocks. */
const IDIOMS = [
  // The shell's `time`, GNU's and BSD's.
  String.raw`^(?:real|user|sys)\s+(\d+m ?[\d.,]+s)\s*$`,
  String.raw`^${DECIMAL}user ${DECIMAL}system ${reading(String.raw`[\d:.]+`)}elapsed\b`,
  String.raw`^\s*${DECIMAL} real +${DECIMAL} user +${DECIMAL} sys\s*$`,
  String.raw`^\s*(?:User|System) time \(seconds\): ([\d.]+)`,
  // Quantum ESPRESSO, LAMMPS, CalculiX, PETSc and Dakota.
  String.raw`: +${reading(DURATION)}(?<=[smh>]) CPU(?: time,)?(?: +${reading(DURATION)} (?:WALL|wall time))?(?= *(?:\(|$))`,
  String.raw`^Loop time of (${NUMBER}) on \d+ procs`,
  String.raw`^\s*Total CalculiX Time: *(${NUMBER})`,
  String.raw`^Time \(sec\): +${PETSC_TIME} +${DECIMAL} +${PETSC_TIME}\s*$`,
  String.raw`^\s*Total (?:CPU|wall clock) += +\S+ \[(?:parent|MPI_Init) += +${reading(NUMBER)}, (?:child|run) += +${reading(NUMBER)}\]`,
];
const IDIOM = new RegExp(IDIOMS.join("|"), "du");

/** Words before one of these belong to something else. */
const LABEL_START = new RegExp(
  [
    String.raw`[,;{}&]|(?<=[a-z]{4})\. `,
    // The end of an element of XML.
    String.raw`</[\w:.-]+>|/>`,
    // Another cell of a table, or an empty one.
    String.raw`[\t|] *(?=\p{L})|\| *\||(?<![:=\s])\t\t`,
    // The value of an earlier key, as in `device=cpu time=2.5`.
    String.raw`(?<=\S)=(?:"[^"]*"|'[^']*'|[^\s"']*) +(?=\p{L})|= +[^\s=]+ +(?=\p{L}[^=]*=)`,
  ].join("|"),
  "u",
);

/** Text without one of these has no sure clock. It spares most lines the closer look. */
export const CLOCK_HINT =
  /elapsed|wall|cpu|took|(?:run|clock|exec|execution|user|system|loop|calculix)[ _-]?time|time \(sec|(?:real|user|sys)\s+\d/i;

/** These name the computer's own clock, whatever is being simulated. */
const MACHINE_CLOCK = /\b(?:wall ?clock|(?:wall|cpu|clock|exec|execution) ?time|cpu sec(?:ond)?s?)\b/;
const STOPWATCH = /\b(?:elapsed|run ?time|took|cpu|wall)\b/;
const LIKELY_CLOCK =
  /\b(?:(?:solved|finished|completed|done|built|compiled|assembled|loaded|ran) in|(?:solver?|setup|assembly|compute|real|user|sys|system) time|timing)\b|^(?:time|duration)(?= [uµm]s$)/;
/** Words that can stand between a clock's name and its reading. */
const FILLER = new RegExp(
  String.raw`\b(?:time|clock|wall|cpu|real|user|elapsed|total|used|spent|taken|is|was|about|so far|up to now|h mm ss|or m ss|(?:in )?${UNIT}|of$)(?!\S)`,
  "g",
);
const SIMULATED =
  /\b(?:simulated|physical|virtual|pseudo|(?:sim|simulation|model|game) (?:time|elapsed|clock)|elapsed (?:time )?(?:(?:in|of) )?(?:the )?(?:sim|simulation|model|game))\b/;
const NO_READING = /^(?:step|scale|constant)\b|\b(?:limit|budget|timeout|allowed|requested)\b/;
const OTHER_UNIT =
  /^\s*(?:%|[([]?(?:[afp]s|(?:femto|pico)seconds?|days?|[kMG]?yrs?|years?|(?:time ?)?steps?|iter(?:ation)?s?|cycles?|calls?|cores?|threads?|[kMG]?Hz|[kKMG]i?B)\b(?! *=))/;

/** How far from a figure its label and unit are looked for. */
const REACH = 120;

/** The clocks of a line, in order. Those that are `likely` are found only on request, which is slower. */
export function findClocks(line: string, { likely = false } = {}): Clock[] {
  if (!/\d/.test(line) || !(likely || CLOCK_HINT.test(line))) return [];
  const idiom = IDIOM.exec(line)?.indices?.slice(1) ?? [];
  const known = idiom.flatMap((span): Clock[] =>
    span && line.slice(...span) !== TIME_MASK ? [{ start: span[0], end: span[1], certainty: "sure" }] : [],
  );
  const clocks = [...known];
  let labelStart = 0;
  for (const { 0: figure, index: start } of line.matchAll(FIGURE)) {
    const end = start + figure.length;
    const before = line.slice(Math.max(labelStart, start - REACH), start);
    const isTaken = figure === TIME_MASK || known.some((clock) => overlaps(clock, { start, end }));
    // A clock that is masked already must count as the figure that it was.
    const after = line.slice(end, end + REACH).replaceAll(TIME_MASK, "0");
    const certainty = isTaken ? undefined : certaintyOf(before, figure, after);
    if (certainty === "sure" || (certainty && likely)) clocks.push({ start, end, certainty });
    // In "CPU time for 100 steps: 2 s" the count is part of the label.
    const isInLabel =
      !certainty && !isTaken && /\b(?:for|in|of) (?:[a-z]+ )?$/i.test(before) && /^\d+$/.test(figure);
    if (!isInLabel) labelStart = end;
  }
  return clocks.sort((a, b) => a.start - b.start);
}

/** Whether the values of a column or key of this name are clocks. `figure` is one of them. */
export function certaintyOfName(name: string, figure: string): Certainty | undefined {
  return certaintyOf(`${name}: `, figure, "");
}

/** Whether a label says that its time is the model's own. */
export function isSimulated(label: string): boolean {
  return SIMULATED.test(wordsOf(label));
}

function certaintyOf(before: string, figure: string, after: string): Certainty | undefined {
  const label = labelOf(before);
  if (!label) return undefined;
  // A sign, a version, a date, a fraction or a rate.
  if (/(?<![a-z])-$/i.test(before) || /^(?:[-./]\d|\/[a-z])/i.test(after)) return undefined;
  const ownUnit = HAS_UNIT.test(figure) || UNIT_FOLLOWS.test(after);
  if (!ownUnit && (OTHER_UNIT.test(after) || /^\w/.test(after))) return undefined;
  if (label.clock !== "machine" && /^\W*(?:(?:of|in) )?(?:simulat|physical|model|virtual)/i.test(after))
    return undefined;

  const hasUnit = ownUnit || label.hasUnit;
  // Fortran may print 0.5 as ".5".
  const isWhole = /^\d+$/.test(figure) && !before.endsWith(".");
  if (label.subject !== undefined) {
    // The figure may be the subject's own number, as in "CPU time for step 3".
    const isReading =
      ownUnit || (/[:=]\s*$/.test(before) && (hasUnit || (!isWhole && label.subject === "named")));
    if (!isReading) return undefined;
  }
  if (label.clock === "likely") return hasUnit ? "likely" : undefined;
  if (hasUnit || label.clock === "machine") return "sure";
  // A word after a bare figure is its unit, unless it is the label of another figure.
  const isCounted = /^\s*\p{L}/u.test(after) && !(isWhole ? /^[\w\s]+=/ : /^\D+\d/).test(after);
  if (isCounted || label.needs === "unit" || (label.needs === "fraction" && isWhole)) return undefined;
  return "sure";
}

/** What the words before a figure say. */
interface Label {
  clock: "machine" | "stopwatch" | "likely";
  /** What a figure must show beside it: "took 12" may be a count, and "CPU 3" a name. */
  needs?: "unit" | "fraction";
  hasUnit: boolean;
  /** It goes on to say what was timed: `named` after a word such as "for", or else `bare`. */
  subject?: "named" | "bare";
}

// A log repeats a few labels many times.
const labels = new Map<string, Label | undefined>();
const MOST_LABELS = 10_000;

function labelOf(before: string): Label | undefined {
  if (!labels.has(before)) {
    if (labels.size >= MOST_LABELS) labels.clear();
    labels.set(before, readLabel(before));
  }
  return labels.get(before);
}

function readLabel(before: string): Label | undefined {
  const words = wordsOf(before.split(LABEL_START).at(-1) ?? "");
  const machine = MACHINE_CLOCK.exec(words);
  const stopwatch = STOPWATCH.exec(words);
  const name = machine ?? stopwatch ?? LIKELY_CLOCK.exec(words);
  if (!name || (isSimulated(words) && !/wall|cpu/.test(machine?.[0] ?? ""))) return undefined;
  const lead = words
    .slice(0, name.index)
    .replace(/\b(?:total|overall|solver|job)\b/g, "")
    .trim();
  const tail = words.slice(name.index + name[0].length);
  const rest = tail.replace(FILLER, "").trim();
  if (NO_READING.test(rest) || OTHER_UNIT.test(rest)) return undefined;

  const subject = rest === "" ? undefined : /^(?:for|in|of|per)\b/.test(rest) ? "named" : "bare";
  // Only a clock's name may be followed by other words: not "wall" as in "wall contact time".
  if (!machine && subject && (subject === "bare" || name[0] === "wall")) return undefined;
  const label = { hasUnit: UNIT_WORD.test(tail), subject } as const;
  if (machine) return { ...label, clock: "machine" };
  if (!stopwatch) return { ...label, clock: "likely" };
  if (/\belapsed\b/.test(words)) return { ...label, clock: "stopwatch" };
  // "Time to reach the wall" and "CUDA runtime" are no clocks.
  if (name[0] === "wall" && lead !== "") return undefined;
  const needsUnit = name[0] === "took" || name[0] === "wall" || lead !== "";
  return {
    ...label,
    clock: "stopwatch",
    needs: needsUnit ? "unit" : name[0] === "cpu" ? "fraction" : undefined,
  };
}

/** In lower case and one blank apart, so that `wall_time`, `WallTime` and `"Wall time":` read alike. */
function wordsOf(text: string): string {
  return text
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=CPU)(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}
