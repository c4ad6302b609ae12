// The names of XML and YAML files. It stands alone, so that resolving a case need not load the comparator.
import { extname } from "node:path";

/** The files of VTK and XDMF that hold no data of their own, or not all of it, and name the files that do. */
const VTK_INDEX_ENDINGS = [".pvd", ".pvtu", ".pvti", ".pvtp", ".pvtr", ".pvts", ".vtm", ".vtmb"];
const XDMF_ENDINGS = [".xdmf", ".xmf", ".xdmf2", ".xdmf3", ".xmf2", ".xmf3"];
export const XML_ENDINGS = [".xml", ...VTK_INDEX_ENDINGS, ...XDMF_ENDINGS];
export const YAML_ENDINGS = [".yaml", ".yml"];

export const endingOf = (name: string): string =>
  extname(name.toLowerCase().replace(/(\.(gz|base|tst))+$/, ""));

export const isXmlOrYamlName = (name: string): boolean =>
  [...XML_ENDINGS, ...YAML_ENDINGS].includes(endingOf(name));

export const isIndexName = (name: string): boolean =>
  [...VTK_INDEX_ENDINGS, ...XDMF_ENDINGS].includes(endingOf(name));

/** Whether an index of this name can name such a file. XDMF's raw data may be called anything. */
export function mayName(index: string, file: string): boolean {
  const ending = endingOf(index);
  if (XDMF_ENDINGS.includes(ending)) return file !== "stdout" && file !== "stderr";
  return VTK_INDEX_ENDINGS.includes(ending) && /^\.(?:p?vt[a-z]+|pvd)$/.test(endingOf(file));
}
