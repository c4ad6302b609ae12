/** A hit that rests on an answer of this age is one that the case would have had a moment sooner. */
const LIFE_MS = 20;

/** What the disk said a moment ago. A run of hits asks the same of it for case after case. */
export class RecentAnswers {
  readonly #answers = new Map<string, unknown>();
  #goodUntil = 0;

  get<Answer>(question: string[], ask: () => Answer): Answer {
    const now = performance.now();
    if (now > this.#goodUntil) {
      this.forget();
      this.#goodUntil = now + LIFE_MS;
    }
    const key = question.join("\0");
    if (!this.#answers.has(key)) this.#answers.set(key, ask());
    return this.#answers.get(key) as Answer;
  }

  /** Call it when an engine has run, as that may have changed any file. */
  forget(): void {
    this.#answers.clear();
  }
}
