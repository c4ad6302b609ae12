/** Where a reporter writes. */
export interface ReportOutput {
  write(text: string): void;
  /** The terminal, when the text goes to one. */
  terminal?: NodeJS.WriteStream;
  colour: boolean;
}
