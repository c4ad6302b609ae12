// Steps through the failing cases, worst first, and carries out each decision at once.

import { worstFirst } from "../../analyse/rank.ts";
import { viewOutputs } from "../../analyse/view/view.ts";
import { approve } from "../../judge/accept/approve.ts";
import type { Proposal, Stores } from "../../judge/accept/objections.ts";
import { isRejected, setRejected } from "../../judge/accept/rejections.ts";
import { type Sides, sidesOf } from "../../judge/sides.ts";
import { isAcceptable, VERDICTS } from "../../store/results/verdicts.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { printableLine } from "../../support/text.ts";
import type { DiffTool } from "./diff-tool.ts";
import { caseLines } from "./screen.ts";
import { END_OF_INPUT, INTERRUPT, type Terminal } from "./terminal.ts";

const FIRST_LOOK = { differences: 5, context: 2 };
const MORE = 5;

export interface ReviewItem extends Proposal {
  decision?: "accepted" | "rejected";
  /** Why `accept` would refuse it. */
  obstacle?: string;
  /** The obstacle is only a doubt, which the reviewer may overrule. */
  needsForce?: boolean;
}

/** The results that still fail, worst first. */
export async function itemsToReview(
  proposals: Proposal[],
  stores: Stores,
  force?: boolean,
): Promise<ReviewItem[]> {
  const failing = proposals.filter(
    ({ result: { verdict } }) => VERDICTS[verdict].fails && verdict !== "notrun",
  );
  const prospects = new Map(
    (await approve(failing, stores, { dryRun: true, force })).map((acceptance) => [
      acceptance.id,
      acceptance,
    ]),
  );
  const items = failing.flatMap((proposal): ReviewItem[] => {
    const { outcome, note, needsForce } = prospects.get(proposal.result.id) ?? {};
    if (outcome === "current") return [];
    if (isRejected(proposal.result, stores.store)) return [{ ...proposal, decision: "rejected" }];
    return [{ ...proposal, obstacle: outcome === "refused" ? note : undefined, needsForce }];
  });
  return worstFirst(items, ({ result }) => result);
}

type Move = "next" | "back" | "quit" | "interrupt";

interface Choice {
  /** Its first letter is its key. */
  label: string;
  offered: boolean;
  /** Without a move, the question is asked again. */
  act: () => Promise<Move | void> | Move;
}

export interface Reviewer extends Stores {
  terminal: Terminal;
  tool: Pick<DiffTool, "open">;
  minimal?: boolean;
  force?: boolean;
}

/** Sets the `decision` of the items. Says whether it was interrupted. */
export async function review(items: ReviewItem[], reviewer: Reviewer): Promise<boolean> {
  let at = 0;
  for (let item = items[at]; item; item = items[at]) {
    const earlier = items.findLastIndex(({ decision }, index) => index < at && decision !== "accepted");
    const move = await new Visit(item, `[${at + 1}/${items.length}]`, reviewer).run(earlier >= 0);
    if (move === "quit" || move === "interrupt") return move === "interrupt";
    const later = items.findIndex(({ decision }, index) => index > at && decision !== "accepted");
    at = move === "back" ? earlier : later;
  }
  return false;
}

const SYNONYMS: Record<string, string> = { "\r": "s", "\n": "s", " ": "s", [END_OF_INPUT]: "q" };

/** One case, from being shown to being left. */
class Visit {
  #limits = FIRST_LOOK;

  constructor(
    private readonly item: ReviewItem,
    private readonly place: string,
    private readonly reviewer: Reviewer,
  ) {}

  async run(hasEarlier: boolean): Promise<Move> {
    const { terminal } = this.reviewer;
    const { result, obstacle, needsForce = false } = this.item;
    const differs = isAcceptable(result.verdict);
    const all: Choice[] = [
      { label: "accept", offered: differs && obstacle === undefined, act: () => this.#accept() },
      { label: "force", offered: needsForce, act: () => this.#accept(true) },
      { label: "reject", offered: differs, act: () => this.#reject() },
      { label: "skip", offered: true, act: () => "next" },
      { label: "more", offered: differs, act: () => this.#showMore() },
      { label: "diff tool", offered: differs, act: () => this.#openTool() },
      { label: "back", offered: hasEarlier, act: () => "back" },
      { label: "quit", offered: true, act: () => "quit" },
    ];
    const choices = all.filter(({ offered }) => offered);
    const question = `${choices.map(({ label }) => label.replace(/^./, "[$&]")).join("  ")} > `;
    await this.#show();
    let key = await terminal.ask(question);
    while (key !== INTERRUPT) {
      const choice = choices.find(({ label }) => label[0] === (SYNONYMS[key] ?? key));
      if (choice) terminal.write(`${choice.label}\n`);
      const move = choice && (await this.#attempt(choice));
      if (move) return move;
      key = await terminal.ask(choice ? question : "");
    }
    terminal.write("\n");
    return "interrupt";
  }

  /** One case's trouble is no reason to end the review. */
  async #attempt({ act }: Choice): Promise<Move | void> {
    try {
      return await act();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof CaseError)) throw error;
      this.#say(error.message);
    }
  }

  async #show(): Promise<void> {
    const { terminal } = this.reviewer;
    const { result, obstacle, decision } = this.item;
    const views = await viewOutputs(result, () => this.#sides(), { ...this.#limits, plots: false });
    terminal.write(`${caseLines(result, views, this.place, terminal.paint).join("\n")}\n`);
    if (obstacle) this.#say(`${this.item.needsForce ? "Look twice" : "It cannot be accepted"}: ${obstacle}`);
    if (decision === "rejected") this.#say("It was rejected.");
  }

  #showMore(): Promise<void> {
    const { differences, context } = this.#limits;
    this.#limits = { differences: differences * MORE, context: context * MORE };
    return this.#show();
  }

  async #openTool(): Promise<void> {
    for (const sides of await this.#sides()) {
      if (sides.output.state !== "same") await this.reviewer.tool.open(this.item.result.id, sides);
    }
  }

  async #accept(force = this.reviewer.force): Promise<Move | void> {
    const { item, reviewer } = this;
    setRejected(item.result, reviewer.store, false);
    item.decision = undefined;
    const [{ outcome, file, note } = {}] = await approve([item], reviewer, {
      minimal: reviewer.minimal,
      force,
    });
    if (outcome === "refused") return this.#say(`It was not accepted: ${note}`);
    this.#say(`accepted${file ? ` into ${file}` : ""}${note ? ` (${note})` : ""}`);
    item.decision = "accepted";
    return "next";
  }

  #reject(): Move {
    setRejected(this.item.result, this.reviewer.store, true);
    this.item.decision = "rejected";
    return "next";
  }

  #sides(): Promise<Sides[]> {
    return sidesOf(this.item.testCase, this.item.result, this.reviewer.baselines, this.reviewer.store);
  }

  #say(text: string): void {
    this.reviewer.terminal.write(`${printableLine(text)}\n`);
  }
}
