/** Where in a file something is. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** Why a study gave no results. The message is ready to print. */
export abstract class StudyError extends Error {
  /** Whether the input is at fault, or the study failed while running. */
  abstract readonly kind: "input" | "run";
  readonly place: Place | undefined;

  constructor(fault: string, place?: Place, options?: ErrorOptions) {
    super(place ? `${formatPlace(place)}: ${fault}` : fault, options);
    this.place = place;
  }
}

/** The input is wrong, or asks for something that this engine does not do. */
export class StudyInputError extends StudyError {
  override name = "StudyInputError";
  readonly kind = "input";
}

/** The study began, and could not finish. */
export class StudyRunError extends StudyError {
  override name = "StudyRunError";
  readonly kind = "run";
}

/** An error's message, without the code and the path that Node puts around a system error. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
