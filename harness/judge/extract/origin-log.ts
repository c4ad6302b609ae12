import type { LineOrigins } from "../../compare/index.ts";
import { lineInFile } from "../../compare/report/line-origins.ts";
import { FilterCounts } from "./filter-log.ts";

/** Also notes which line of the raw text each line of the compared text came from. */
export class OriginLog extends FilterCounts {
  /** Until it is told otherwise, every line is where it was. */
  origins: LineOrigins = { starts: [1], inFile: [1] };
  #lines = 0;
  #lastInFile = 0;

  kept(line: number): void {
    this.#lines++;
    if (line !== this.#lastInFile + 1) {
      this.origins.starts.push(this.#lines);
      this.origins.inFile.push(line);
    }
    this.#lastInFile = line;
  }

  listed(filteredLines: number[]): void {
    const inFile = filteredLines.map((line) => lineInFile(this.origins, line));
    this.origins = { starts: inFile.map((_, at) => at + 1), inFile };
  }
}
