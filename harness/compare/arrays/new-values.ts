import type { ElementType, Values } from "./dataset.ts";
import { decodeValues, widthOf } from "./values.ts";

/** Room for `count` values of a type. */
export function newValues(type: ElementType, count: number): Values {
  if (type === "string") return Array.from({ length: count }, () => "");
  return decodeValues(new Uint8Array(count * widthOf(type)), { type, littleEndian: true });
}
