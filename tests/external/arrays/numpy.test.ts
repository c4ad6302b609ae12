import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openNpy } from "../../../harness/compare/arrays/readers/npy.ts";
import { folderAt, withTempFolder } from "../../../harness/support/temp-folder.ts";
import { readAll } from "../../support/arrays.ts";
import { python } from "./python.ts";

test("an array that NumPy wrote is read", () =>
  withTempFolder(async (tempPath) => {
    const folder = folderAt(tempPath());
    python("import numpy; numpy.save('a', numpy.array([[1.5, 2]], '>f4'))", folder);
    const { array } = readAll(openNpy, readFileSync(`${folder}/a.npy`));
    expect(array).toEqual({ type: "float32", shape: [1, 2], values: [1.5, 2] });
  }));
