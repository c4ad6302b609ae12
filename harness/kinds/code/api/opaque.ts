// Values whose content no comparison of fields can see. Any two of a type would count as equal.
import { types } from "node:util";

/** Reported as an `error`, in place of a matcher's verdict. */
export class CannotCompare extends TypeError {}

/** The built-in types that have no fields, and that both Vitest and Node still compare by their content. */
const COMPARED_WHOLE =
  /^(Array|Map|Set|Date|RegExp|Error|DOMException|URL|Number|String|Boolean|Temporal\..*)$/;

const hidesState = new WeakMap<object, boolean>();

export function isPromise(value: unknown): boolean {
  return Object(value) === value && "then" in Object(value) && typeof Object(value).then === "function";
}

export function isBytes(value: unknown): value is ArrayBufferLike | DataView {
  return types.isAnyArrayBuffer(value) || value instanceof DataView;
}

/** Such as an iterator, a `WeakMap`, a `Blob` or an instance with only private fields. */
export function isOpaque(value: unknown): value is object {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return false;
  const tag = tagOf(value);
  if (COMPARED_WHOLE.test(tag) || isBytes(value)) return false;
  return (tag !== "Object" || hasPrivateState(prototype)) && Object.keys(value).length === 0;
}

/** What to say of an opaque value. */
export function whyOpaque(value: object): string {
  if (isPromise(value)) return "a promise cannot be compared; await it";
  const name = tagOf(value) === "Object" ? value.constructor.name : tagOf(value);
  const advice = Symbol.iterator in value ? "spread it into an array" : "compare what it holds";
  return `this ${name || "object"} shows no fields to compare; ${advice}`;
}

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** A class with neither a getter nor a `#field` is taken to have no state. */
function hasPrivateState(prototype: object): boolean {
  const known = hidesState.get(prototype);
  if (known !== undefined) return known;
  const parent: object | null = Object.getPrototypeOf(prototype);
  const hides =
    parent !== null &&
    (Object.values(Object.getOwnPropertyDescriptors(prototype)).some((member) => "get" in member) ||
      /\.#[\p{L}_$]|\b__private[A-Z]/u.test(String(prototype.constructor)) ||
      hasPrivateState(parent));
  hidesState.set(prototype, hides);
  return hides;
}
