// A str or bytes, indexed by character.
import { PyBytes, typeError, typeName, unwrap, type Value } from "../../core/index.ts";
import { offsetsOf } from "../../types/text/code-points.ts";

export class Subject {
  readonly length: number;
  /** Where each character starts in `text`. Only a text with surrogate pairs needs it. */
  private readonly offsets: Uint32Array | undefined;

  constructor(
    readonly value: Value,
    readonly text: string,
    readonly isBytes: boolean,
  ) {
    this.offsets = isBytes ? undefined : offsetsOf(text);
    this.length = this.offsets ? this.offsets.length - 1 : text.length;
  }

  get isNarrow(): boolean {
    return this.offsets === undefined;
  }

  at(position: number): number {
    return this.offsets ? (this.text.codePointAt(this.offsets[position]) ?? 0) : this.text.charCodeAt(position);
  }

  slice(start: number, end: number): string {
    return this.offsets ? this.text.slice(this.offsets[start], this.offsets[end]) : this.text.slice(start, end);
  }

  /** `text` as a value of the same kind as this. */
  alike(text: string): Value {
    return this.isBytes ? new PyBytes(text) : text;
  }
}

export function findSubject(value: Value): Subject | undefined {
  const inner = unwrap(value);
  if (typeof inner === "string") return new Subject(value, inner, false);
  return inner instanceof PyBytes ? new Subject(value, inner.latin1, true) : undefined;
}

export function subjectOf(value: Value): Subject {
  const subject = findSubject(value);
  if (!subject) throw typeError(`expected string or bytes-like object, got '${typeName(value)}'`);
  return subject;
}
