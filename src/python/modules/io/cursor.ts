import { asSize, type MethodTable, type PyType, pyError, reserve, type Value } from "../../core/index.ts";
import type { Content } from "../../files/overlay.ts";
import { Stream, unsupportedOperation } from "../../files/streams.ts";
import { repeatText, scan } from "../../types/text/code-points.ts";

/** A place in text or bytes that are held in memory, as every file is. */
export class Cursor extends Stream {
  /** It may lie past the end. */
  offset = 0;

  constructor(
    type: PyType,
    public content: Content = { text: "" },
    readonly access = { reads: true, writes: true, appends: false },
  ) {
    super(type);
  }

  /** The whole content, for reading. */
  get text(): string {
    this.checkOpen();
    if (!this.access.reads) throw unsupportedOperation("read");
    return this.content.text;
  }

  takeUpTo(end: number): string {
    const taken = this.text.slice(this.offset, end);
    this.offset += taken.length;
    return taken;
  }

  /** Writes `added` in the place of the `replaced` units that follow the cursor. */
  put(added: string, replaced = added.length): void {
    this.checkWritable("write");
    if (added === "") return;
    const { text } = this.content;
    if (this.access.appends) this.offset = text.length;
    // The piece that joins two strings counts too.
    reserve(added.length + 32);
    if (this.offset < text.length) {
      reserve(text.length);
      scan(text.length);
      this.content.text = text.slice(0, this.offset) + added + text.slice(this.offset + replaced);
    } else this.content.text = text + repeatText("\0", this.offset - text.length) + added;
    this.offset += added.length;
  }

  checkWritable(action: string): void {
    this.checkOpen();
    if (!this.access.writes) throw unsupportedOperation(action);
  }
}

function able(self: Cursor, ability: boolean): boolean {
  self.checkOpen();
  return ability;
}

export const abilityMethods: MethodTable<Cursor> = {
  "readable()": (self) => able(self, self.access.reads),
  "writable()": (self) => able(self, self.access.writes),
  "seekable()": (self) => able(self, true),
};

/** A position is given back by `seek` and `tell`, so it has to be exact. */
export function asPosition(value: Value): number {
  const position = asSize(value);
  if (!Number.isSafeInteger(position)) throw pyError("OverflowError", "new position too large");
  return position;
}
