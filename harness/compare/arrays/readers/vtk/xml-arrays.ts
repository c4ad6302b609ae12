// The arrays of a VTK XML file, however each is stored.
import { checkUnpackedSize } from "../../limits.ts";
import { type NumericType, widthOf } from "../../values.ts";
import { binaryValues, bytesFor, rawBytes, stringOf } from "./binary-values.ts";
import { type Column, held } from "./column.ts";
import { quoted, type Span, type VtkFile } from "./file.ts";
import { type DataArray, dataArray, type Fault, type Stored } from "./grid.ts";
import { findWords, textValues } from "./text-values.ts";
import { base64Bytes, COMPRESSORS, type Packing, unpacked } from "./xml-bytes.ts";
import { noteRest, take, takeChildren, takeCount } from "./xml-notes.ts";
import type { Element } from "./xml-tree.ts";

const NUMERIC_TYPE = /^(U?Int(8|16|32|64)|Float(32|64))$/;
const MOST_STRINGS = 2 ** 24;

const isArray = ({ name }: Element): boolean => name === "DataArray" || name === "Array";

export class XmlArrays {
  readonly #packing: Packing;
  /** By its offset, the stretch of the appended data that each array has to itself. */
  readonly #appended = new Map<number, Span>();
  #isAppendedRaw = false;

  /** Takes from `root` all that says how arrays are stored. */
  constructor(
    private readonly file: VtkFile,
    root: Element,
  ) {
    const choice = (element: Element, key: string, allowed: string[]): string | undefined => {
      const value = take(element, key) || undefined;
      if (value === undefined || allowed.includes(value)) return value;
      throw file.fault(`${key} is ${quoted(value)}, and should be ${allowed.join(" or ")}`, element.at);
    };
    const littleEndian = choice(root, "byte_order", ["LittleEndian", "BigEndian"]) !== "BigEndian";
    const type = choice(root, "header_type", ["UInt32", "UInt64"]) === "UInt64" ? "uint64" : "uint32";
    const compressor = COMPRESSORS.get(choice(root, "compressor", [...COMPRESSORS.keys()]) ?? "");
    this.#packing = { header: { type, littleEndian }, compressor };

    const [appended, second] = takeChildren(root, "AppendedData");
    if (second) throw file.fault("it has two <AppendedData>", second.at);
    if (!appended) return;
    this.#isAppendedRaw = choice(appended, "encoding", ["raw", "base64"]) === "raw";
    this.#divide(
      appended,
      [...new Set(offsetsIn(root))].sort((a, b) => a - b),
    );
  }

  #divide({ texts: [text, ...more], children, at }: Element, offsets: number[]): void {
    const { file } = this;
    if (more.length + children.length > 0 || (text && !file.has("_", text.from)))
      throw file.fault('the appended data does not start with "_"', at);
    if (!text) return;
    const starts = offsets.map((offset) => Math.min(text.from + 1 + offset, text.to));
    if (file.skipBlanks(text.from + 1) < (starts[0] ?? text.to))
      throw file.fault("the start of the appended data belongs to no array", at);
    for (const [index, offset] of offsets.entries())
      this.#appended.set(offset, { from: starts[index] as number, to: starts[index + 1] ?? text.to });
  }

  /** `tuples` is how many it must have, where the grid says so. */
  read(element: Element, tuples?: number): DataArray {
    const name = take(element, "Name") ?? "";
    const what = name ? `the array ${quoted(name)}` : "an array";
    const fault: Fault = (text) => this.file.fault(`${what}: ${text}`, element.at);
    const components = takeCount(element, "NumberOfComponents", fault) || 1;
    const declared = takeCount(element, "NumberOfTuples", fault);
    const wanted = tuples ?? declared;
    const length = wanted === undefined ? undefined : wanted * components;
    const stored = this.#stored(element, length, what, fault);
    if (length === undefined ? stored.length % components !== 0 : stored.length !== length)
      throw fault(
        `it has ${stored.length} values, and should have ${length ?? `a multiple of ${components}`}`,
      );
    const array = dataArray(name, components, stored);
    // These repeat what the values say.
    for (const key of ["RangeMin", "RangeMax"]) take(element, key);
    noteRest(this.file, element, "", array.notes);
    return array;
  }

  #stored(element: Element, length: number | undefined, what: string, fault: Fault): Stored {
    const typeName = take(element, "type") ?? "";
    const format = take(element, "format") ?? "ascii";
    const isText = format === "ascii";
    const numbersAs = (type: NumericType) =>
      textValues(
        this.file,
        element.texts.splice(0).flatMap((span) => findWords(this.file, span)),
        type,
        what,
      );
    if (typeName === "String") {
      // As text, each character is its code, which may have a sign.
      const codes = isText ? numbersAs("int16") : this.#bytes(element, format, fault);
      checkUnpackedSize(this.file.input, codes.length, what);
      const bytes = new Uint8Array(codes.read(0, codes.length) as Int16Array);
      return { ...held(stringsOf(bytes, fault)), type: "string" };
    }
    if (typeName !== "Bit" && !NUMERIC_TYPE.test(typeName))
      throw fault(`its type ${quoted(typeName)} is unknown`);
    const type = typeName === "Bit" ? "bool" : (typeName.toLowerCase() as NumericType);
    if (isText) return numbersAs(type);
    const bytes = this.#bytes(element, format, fault);
    const encoding = { ...this.#packing.header, type };
    const count = length ?? Math.floor(bytes.length / widthOf(type)) * (type === "bool" ? 8 : 1);
    if (bytes.length !== bytesFor(count, encoding))
      throw fault(`it has ${bytes.length} bytes, and should have ${bytesFor(count, encoding)}`);
    return binaryValues(bytes, count, encoding);
  }

  #bytes(element: Element, format: string, fault: Fault): Column<Uint8Array> {
    const { file } = this;
    if (format !== "binary" && format !== "appended") throw fault(`its format ${quoted(format)} is unknown`);
    const span =
      format === "appended" ? this.#appended.get(takeCount(element, "offset", fault) ?? 0) : undefined;
    if (format === "appended" && !span) throw fault("the appended data lacks it");
    const raw = this.#isAppendedRaw ? span : undefined;
    const stored = raw
      ? rawBytes(file, raw)
      : base64Bytes(file, span ? [span] : element.texts.splice(0), fault);
    if (stored.length === 0) return stored;
    const { bytes, used } = unpacked(file, stored, this.#packing, fault);
    // Some writers fill up the last group of base64 with data, not with "=".
    const isAll = raw ? file.skipBlanks(raw.from + used) >= raw.to : stored.length - used < 3;
    if (!isAll) throw fault(`it declares ${used} bytes, and ${stored.length - used} more follow them`);
    return bytes;
  }
}

function offsetsIn(element: Element): number[] {
  const offset = Number(element.attributes.get("offset"));
  const isAppended = isArray(element) && element.attributes.get("format") === "appended" && offset >= 0;
  return isAppended ? [offset] : element.children.flatMap(offsetsIn);
}

/** Each string ends with a zero. */
function stringsOf(bytes: Uint8Array, fault: Fault): string[] {
  const strings: string[] = [];
  for (let from = 0; from < bytes.length; ) {
    const to = bytes.indexOf(0, from);
    if (to < 0) throw fault("its last string is cut short");
    if (strings.push(stringOf(bytes.subarray(from, to))) > MOST_STRINGS)
      throw fault(`it has more than ${MOST_STRINGS} strings`);
    from = to + 1;
  }
  return strings;
}
