// The open case and the filters live in the address, so that links, Back and a reload all work.

export interface FilterChoices {
  search: string;
  verdicts: string[];
  tag: string;
  suite: string;
}

export interface Address {
  /** When unset, the first case that fits the filters is open. */
  id?: string;
  filters: FilterChoices;
}

const RETRY_MS = 1000;

/** The address that the browser has not taken yet. */
let pending: { hash: string; isNewEntry: boolean } | undefined;

export function readAddress(isCase: (id: string) => boolean): Address {
  pending = undefined;
  const hash = location.hash.slice(1);
  // A person or a script may write an id as it is, although + and & mean something else here.
  const literal = /^case=(.*)/.exec(hash)?.[1] ?? "";
  const params = new URLSearchParams(hash);
  const id = params.get("case") ?? undefined;
  const written = [id ?? "", decoded(literal), literal].find(isCase);
  if (written !== undefined && written !== id)
    return { id: written, filters: { search: "", verdicts: [], tag: "", suite: "" } };
  return {
    id,
    filters: {
      search: params.get("search") ?? "",
      verdicts: params.get("verdict")?.split(",").filter(Boolean) ?? [],
      tag: params.get("tag") ?? "",
      suite: params.get("suite") ?? "",
    },
  };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A new entry is one that Back returns from. */
export function writeAddress({ id = "", filters }: Address, isNewEntry: boolean): void {
  const { search, verdicts, tag, suite } = filters;
  const given = Object.entries({ case: id, search, verdict: verdicts.join(","), tag, suite });
  const params = new URLSearchParams(given.filter(([, value]) => value !== ""));
  const hash = params.toString().replace(/%2F|%2C/g, decodeURIComponent);
  pending = { hash: `#${hash}`, isNewEntry: isNewEntry || (pending?.isNewEntry ?? false) };
  flush();
}

function flush(): void {
  if (!pending) return;
  const { hash, isNewEntry } = pending;
  const isTaken = () => (location.hash || "#") === hash;
  try {
    if (!isTaken()) history[isNewEntry ? "pushState" : "replaceState"](null, "", hash);
  } catch {
    // Browsers refuse, or ignore, too many changes in a short time.
  }
  if (isTaken()) pending = undefined;
  else retryLater();
}

let timer: ReturnType<typeof setTimeout> | undefined;

function retryLater(): void {
  clearTimeout(timer);
  timer = setTimeout(flush, RETRY_MS);
}
