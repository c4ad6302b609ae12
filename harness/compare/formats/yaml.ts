import { ReadAsText, readBoth } from "../trees/as-text.ts";
import { YAML_ENDINGS } from "../trees/names.ts";
import { arrayOf, named } from "../trees/nodes.ts";
import type { Tree } from "../trees/tree.ts";
import { compareTrees } from "../trees/walk.ts";
import { readYaml, type YamlFile } from "../trees/yaml-reader.ts";
import type { FormatReader } from "./format.ts";
import { jsonFormat } from "./json.ts";

export const yamlFormat: FormatReader = {
  ...jsonFormat,
  endings: YAML_ENDINGS,
  *compare(job) {
    const files = yield* readBoth(job, { format: "YAML", mostMegabytes: 8, read: readYaml });
    // Almost any text is valid YAML, as one long string that has lost its lines.
    const isProse = files.every(({ documents }) => documents.every(({ kind }) => kind === "leaf"));
    if (isProse && job.settings.format === undefined) throw new ReadAsText("it has neither keys nor lists");
    const hasSeveral = files.some(({ documents }) => documents.length !== 1);
    const hasComments = files.some(({ comments }) => comments.length > 0);
    const treeOf = ({ documents, comments }: YamlFile): Tree => ({
      root: (!hasSeveral && documents[0]) || arrayOf(documents, 1),
      // Comments move with their keys, whose order does not matter.
      beside: hasComments ? [named("#comment", { ...arrayOf(comments, 1), isUnordered: true })] : [],
    });
    yield* compareTrees(treeOf(files[0]), treeOf(files[1]), job);
  },
};
