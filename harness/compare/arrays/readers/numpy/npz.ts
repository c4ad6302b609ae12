// NumPy's .npz: a zip archive of .npy files.

import { firstMemberName, listMembers } from "../../../input/zip/directory.ts";
import { Unzipper } from "../../../input/zip/members.ts";
import type { OpenDataset } from "../../dataset.ts";
import { denseAxes } from "../packed/strided.ts";
import { type Field, MOST_VARIABLES, PackedVariables } from "../packed/variables.ts";
import { fieldsOfNpy } from "./npy.ts";

export const isNpz = (start: Buffer): boolean => firstMemberName(start)?.endsWith(".npy") ?? false;

export const openNpz: OpenDataset = (input) => {
  const variables = new PackedVariables(input.name);
  const unzipper = new Unzipper(input);
  for (const member of listMembers(input, MOST_VARIABLES)) {
    const { name, size } = member;
    const file = unzipper.open(member);
    // Like NumPy, we take any other member as its bytes.
    const fields: Field[] = name.endsWith(".npy")
      ? fieldsOfNpy(file, name.slice(0, -".npy".length))
      : [{ name, scalar: { type: "uint8", size: 1 }, offset: 0, axes: denseAxes([size], 1) }];
    for (const field of fields) variables.add(file, field);
  }
  return { ...variables.dataset, close: () => unzipper.close() };
};
