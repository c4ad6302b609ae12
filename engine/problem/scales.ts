import type { Keyword } from "../input/keyword.ts";

export const IGNORED_SCALING = { doc: "", notice: "the optimisers choose their own scales" };

/** Scales of variables and constraints. They change an optimiser's path but not the optimum, so they are accepted. */
export function scaleKeywords(prefix: string, aliasPrefix?: string): Keyword[] {
  const row = (name: string, takes: Keyword["takes"]): Keyword => {
    return {
      name: prefix + name,
      aliases: aliasPrefix ? [aliasPrefix + name] : [],
      takes,
      ...IGNORED_SCALING,
    };
  };
  return [row("scale_types", "strings"), row("scales", "reals")];
}
