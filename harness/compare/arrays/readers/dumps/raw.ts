// A raw dump: values with nothing around them, as from C's `fwrite` or Fortran's stream access.
import { InputError } from "../../../../support/errors.ts";
import type { OpenDataset } from "../../dataset.ts";
import { PackedVariables } from "../packed/variables.ts";
import { dtypeOf, fitFields } from "./layout.ts";

export const openRaw: OpenDataset = (input, settings) => {
  const { name: file, size } = input;
  const { first, repeated } = dtypeOf(settings, file);
  const [fields = [], ...others] = [...first, ...repeated];
  if (others.length > 0)
    throw new InputError('its dtype has several records, but it is read as "raw", which has none', { file });
  const variables = new PackedVariables(file);
  const fitted = fitFields(fields, {
    file,
    subject: "it",
    length: size,
    nameOf: ({ name }, position) => name ?? (fields.length > 1 ? `f${position}` : "array"),
  });
  for (const field of fitted) variables.add(input, field);
  return variables.dataset;
};
