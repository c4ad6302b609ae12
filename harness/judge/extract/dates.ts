// What counts as a date, for `hide: dates` and `calibrate`. Each optional part could also be the value beside it.

/** The digits before this are not the start of a longer number. */
const END = String.raw`(?!\.?\d|[eEdD][-+]?\d)`;
const LEVEL = String.raw`\b(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL)\b`;
/** "-1000" is more often a value that has filled its column than Hawaii. */
const ZONE = String.raw`(?:Z|(?!-1\d{3})[-+](?:0\d|1[0-4]):?(?:00|30|45)${END})`;

/** A comma also parts the cells of a row. It starts a fraction only before a zone, or in a logger's milliseconds. */
const FRACTION = [
  String.raw`\.\d+`,
  String.raw`,\d+(?=Z\b|[-+]\d\d:\d\d|\+\d{4}${END})`,
  String.raw`,\d{3}(?=\]|(?: -|:) \[?[A-Za-z]|[ :[][^,]{0,80}${LEVEL}|\|${LEVEL})`,
  String.raw`(?<=${LEVEL}[^,]{0,80}),\d{3}(?=[ :])`,
].join("|");

/** What follows the minutes of a time. */
export const SECONDS = String.raw`:[0-6]\d(?!\d)(?:${FRACTION})?`;

const DAY = String.raw`\b(?<!\d\.)\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const ISO = String.raw`${DAY}(?:[T ][0-2]\d:[0-5]\d(?:${SECONDS}|${END})${ZONE}?|${END})`;
const ZONE_NAME = "(?:[A-Z]{2,3}T|UTC|MSK|WIB|WITA)";
const CTIME = String.raw`\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d(?: ${ZONE_NAME})? (?:19|20)\d\d${END}`;

/** ISO 8601, and the form of `ctime`. */
export const DATE = `${ISO}|${CTIME}`;
