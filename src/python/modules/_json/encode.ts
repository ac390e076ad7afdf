// From values to JSON text.
import {
  asSize,
  asStr,
  call,
  callMethod,
  isTrue,
  itemsOf,
  None,
  nested,
  PyDict,
  PyFloat,
  PyList,
  PyTuple,
  repr,
  reprFloat,
  sortedItems,
  tick,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import { joinTexts, repeatText, replaceMatches } from "../../types/text/code-points.ts";

export const ENCODER_OPTIONS = [
  "skipkeys",
  "ensure_ascii",
  "check_circular",
  "allow_nan",
  "indent",
  "separators",
  "default",
  "sort_keys",
] as const;

export type EncoderOptions = Partial<Record<(typeof ENCODER_OPTIONS)[number], Value>>;

const SHORT_ESCAPES = new Map(
  Object.entries({ '"': '"', "\\": "\\", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t" }),
);
const UNSAFE_IN_ASCII = /[^ !#-[\]-~]/g;
const UNSAFE = /[^ !#-[\]-\uffff]/g;

function escapeUnit(unit: string): string {
  return `\\${SHORT_ESCAPES.get(unit) ?? `u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`}`;
}

/** True of most keys and values, and much quicker to tell than by a search. */
function isShortAndPlain(text: string): boolean {
  if (text.length > 32) return false;
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code < 32 || code > 126 || code === 34 || code === 92) return false;
  }
  return true;
}

function pairOf(value: Value, complaint: string): Value[] {
  const pair = itemsOf(value);
  if (pair.length !== 2) throw valueError(complaint);
  return pair;
}

function indentFrom(indent: Value): string | undefined {
  if (indent === None) return undefined;
  const text = unwrap(indent);
  return typeof text === "string" ? text : repeatText(" ", asSize(indent));
}

class Encoder {
  readonly pieces: string[] = [];
  private readonly unsafe: RegExp;
  private readonly indent: string | undefined;
  private readonly comma: string;
  private readonly colon: string;
  /** The containers that are being written, if cycles are looked for. */
  private readonly enclosing: Set<Value> | undefined;

  constructor(private readonly options: EncoderOptions) {
    const { ensure_ascii = true, check_circular = true, indent = None, separators = None } = options;
    this.unsafe = isTrue(ensure_ascii) ? UNSAFE_IN_ASCII : UNSAFE;
    this.enclosing = isTrue(check_circular) ? new Set() : undefined;
    this.indent = indentFrom(indent);
    [this.comma, this.colon] =
      separators === None
        ? [indent === None ? ", " : ",", ": "]
        : pairOf(separators, "separators must be a pair").map((separator) => asStr(separator, "a separator"));
  }

  /** `margin` is what starts a new line at this depth. */
  value(value: Value, margin: string): void {
    const inner = unwrap(value);
    const simple = typeof inner === "string" ? this.quoted(inner) : this.scalar(inner);
    if (simple !== undefined) {
      this.write(simple);
      return;
    }
    if (this.enclosing?.has(value)) throw valueError("Circular reference detected");
    this.enclosing?.add(value);
    nested(() => {
      if (inner instanceof PyDict) this.object(value, margin);
      else if (inner instanceof PyList || inner instanceof PyTuple) this.array(value, margin);
      else this.value(this.substitute(value), margin);
    });
    this.enclosing?.delete(value);
  }

  private write(text: string): void {
    tick();
    this.pieces.push(text);
  }

  private quoted(text: string): string {
    return `"${isShortAndPlain(text) ? text : replaceMatches(text, this.unsafe, escapeUnit)}"`;
  }

  private scalar(value: Value): string | undefined {
    if (typeof value === "boolean") return String(value);
    if (typeof value !== "object") return repr(value);
    if (!(value instanceof PyFloat)) return value === None ? "null" : undefined;
    if (Number.isFinite(value.value)) return reprFloat(value.value);
    if (isTrue(this.options.allow_nan ?? true)) return String(value.value);
    const detail = this.indent === undefined ? "" : `: ${repr(value)}`;
    throw valueError(`Out of range float values are not JSON compliant${detail}`);
  }

  private substitute(value: Value): Value {
    const { default: convert = None } = this.options;
    if (convert === None) throw typeError(`Object of type ${typeName(value)} is not JSON serializable`);
    return call(convert, [value]);
  }

  private deeper(margin: string): string {
    return this.indent === undefined ? margin : margin + this.indent;
  }

  private array(sequence: Value, margin: string): void {
    const inside = this.deeper(margin);
    const items = itemsOf(sequence);
    for (let index = 0; index < items.length; index++) {
      this.write((index === 0 ? "[" : this.comma) + inside);
      this.value(items[index], inside);
    }
    this.write(items.length === 0 ? "[]" : `${margin}]`);
  }

  private entries(mapping: Value): (readonly Value[])[] {
    const sorts = isTrue(this.options.sort_keys ?? false);
    if (mapping instanceof PyDict && !sorts) return [...mapping.map];
    const items = itemsOf(callMethod(mapping, "items"));
    return (sorts ? sortedItems(items) : items).map((item) => pairOf(item, "items must return 2-tuples"));
  }

  private object(mapping: Value, margin: string): void {
    const [entries, inside] = [this.entries(mapping), this.deeper(margin)];
    let separator = "";
    this.write(entries.length > 0 ? `{${inside}` : "{");
    for (const [key, value] of entries) {
      const inner = unwrap(key);
      const name = typeof inner === "string" ? inner : this.scalar(inner);
      if (name === undefined) {
        if (isTrue(this.options.skipkeys ?? false)) continue;
        throw typeError(`keys must be str, int, float, bool or None, not ${typeName(key)}`);
      }
      this.write(separator + this.quoted(name) + this.colon);
      separator = this.comma + inside;
      this.value(value, inside);
    }
    this.write(entries.length > 0 ? `${margin}}` : "}");
  }
}

export function encode(value: Value, options: EncoderOptions): string {
  const encoder = new Encoder(options);
  encoder.value(value, (options.indent ?? None) === None ? "" : "\n");
  return joinTexts(encoder.pieces, "");
}
