// `basecheck dakota` beside dakota_test.perl on Dakota's own tests: wall time, and each subtest's record and verdict.
// DAKOTA_CAP is the seconds that the script may take for a file (20); a slower file is left out on both sides.
// DAKOTA_FILES is how many files to try, the FastTest ones first: a number, "fast" or "all" (the default).
import { availableParallelism } from "node:os";
import { findDakota, TestFolder, type Verdict } from "./dakota/installation.ts";
import { perlCatches, plantChanges } from "./dakota/planted.ts";
import { canReplay, replay } from "./dakota/replay.ts";
import { scratchFolder } from "./measure.ts";

const CAP_SECONDS = Number(process.env.DAKOTA_CAP ?? 20);
const WANTED = process.env.DAKOTA_FILES ?? "all";

async function compareHarnesses(prefix: string): Promise<void> {
  const copy = () => new TestFolder(prefix, scratchFolder());
  const [perl, live, replayed] = [copy(), copy(), copy()];
  const fast = perl.testFiles().filter((file) => perl.isFast(file));
  const all = [...new Set([...fast, ...perl.testFiles()])];
  const tried = all.slice(0, { fast: fast.length, all: all.length }[WANTED] ?? Number(WANTED));

  // The script is started once for each file, to apply the cap, so its start-up time is subtracted.
  const startUp = (await perl.run(["perl", "-c", "dakota_test.perl"])).seconds;
  const seconds = new Map<string, number>();
  for (const file of tried) {
    const ending = await perl.perl(["--save-output", file], CAP_SECONDS);
    if (ending.code !== null) seconds.set(file, ending.seconds - startUp);
  }
  const files = [...seconds.keys()];
  console.log(`${files.length} of ${tried.length} files end within ${CAP_SECONDS} s.\n`);

  console.log(
    `| Files | dakota_test.perl | basecheck, ${availableParallelism()} cores | Ratio |\n| --- | --- | --- | --- |`,
  );
  for (const [name, isFast] of [
    ["FastTest", true],
    ["other", false],
  ] as const) {
    const group = files.filter((file) => fast.includes(file) === isFast);
    if (group.length === 0) continue;
    const theirs = group.reduce((sum, file) => sum + (seconds.get(file) ?? 0), 0);
    const ours = (await live.ours(["--save-output", ...group])).seconds;
    console.log(
      `| ${group.length} ${name} | ${theirs.toFixed(1)} s | ${ours.toFixed(1)} s | ${(ours / theirs).toFixed(2)} |`,
    );
  }
  report("Each running Dakota itself", files, perl, live);

  const replayable = files.filter((file) => canReplay(file, perl));
  await replay(replayable, perl, replayed);
  report("From the script's saved output", replayable, perl, replayed);

  const planted = await plantChanges(replayed, 2);
  const missed = planted.filter((change) => !perlCatches(change, replayed));
  const ourMisses = planted.filter(({ caught }) => !caught);
  console.log(
    `\nOf ${planted.length} changes of 1%, dakota_diff.perl misses ${missed.length}, and we ${ourMisses.length}.`,
  );
  for (const { id, line } of ourMisses) console.log(`- ${id}: ${line}`);
}

function report(title: string, files: string[], perl: TestFolder, ours: TestFolder): void {
  const [theirRecords, ourRecords] = [perl.records(files), ours.records(files)];
  const [theirVerdicts, ourVerdicts] = [perl.verdicts(), ours.verdicts()];
  const ids = [...new Set([...theirRecords.keys(), ...ourRecords.keys()])];
  const unlike = ids.filter((id) => theirRecords.get(id) !== ourRecords.get(id));
  const tally = (verdicts: Map<string, Verdict>) =>
    ["PASS", "DIFF", "FAIL", "SKIP"].map(
      (word) => `${ids.filter((id) => verdicts.get(id)?.word === word).length} ${word}`,
    );
  console.log(`\n### ${title}\n`);
  console.log(
    `dakota_test.perl: ${tally(theirVerdicts).join(", ")}. basecheck: ${tally(ourVerdicts).join(", ")}.`,
  );
  console.log(
    `${ids.length - unlike.length} of ${ids.length} subtests have the same bytes in the .tst file.`,
  );
  if (unlike.length > 0) console.log(`The others: ${unlike.join(" ")}`);
  for (const id of ids) {
    const [theirs, mine] = [theirVerdicts.get(id), ourVerdicts.get(id)];
    if (theirs?.line === mine?.line) continue;
    const cause = unlike.includes(id)
      ? "the outputs differ"
      : mine?.details.findLast((line) => /^\w+[<>]/.test(line));
    console.log(
      `- ${id}: theirs ${theirs?.word}, ours ${mine?.word}: ${cause?.replace(/\s+/g, " ") ?? mine?.line}`,
    );
  }
}

const prefix = findDakota();
if (prefix) await compareHarnesses(prefix);
else console.log("Skipped: this needs Dakota on the PATH, or DAKOTA_PREFIX.");
