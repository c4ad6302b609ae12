// Many writers print doubles under the label "float". Rounding those would hide some differences and invent others.
import type { Dataset, Variable } from "./dataset.ts";

/** Where both sides are text, and either has more digits than its type holds, both are read as doubles. */
export function asPrinted(base: Dataset, tst: Dataset): [base: Dataset, tst: Dataset] {
  const partners = new Map(tst.variables.map((variable) => [variable.name, variable]));
  const isWidened = ({ name, type, printed }: Variable): boolean => {
    const partner = partners.get(name);
    return Boolean(
      printed &&
        partner?.printed &&
        partner.type === type &&
        (printed.hasExtraDigits() || partner.printed.hasExtraDigits()),
    );
  };
  const names = new Set(base.variables.filter(isWidened).map(({ name }) => name));
  const widen = (variable: Variable): Variable =>
    variable.printed && names.has(variable.name)
      ? { ...variable, type: "float64", read: variable.printed.read }
      : variable;
  const widened = (dataset: Dataset): Dataset => ({ ...dataset, variables: dataset.variables.map(widen) });
  return names.size === 0 ? [base, tst] : [widened(base), widened(tst)];
}
