import { asSize, defineMethods, None, pyError, typeError, typeName, unwrap, valueError } from "../../core/index.ts";
import { sizeLimit, streamType, textBaseType } from "../../files/streams.ts";
import { countCharacters, sliceCharacters } from "../../types/text/code-points.ts";
import { abilityMethods, asPosition, Cursor } from "./cursor.ts";
import { asNewline, lineEnd, type Newline, offsetAfter, withEndings, withLineFeeds } from "./lines.ts";

class StringIo extends Cursor {
  newline: Newline = "\n";
  /** Until it holds a character of two units, positions are offsets, and the text need not be searched. */
  private hasPairs = false;

  get position(): number {
    const { text } = this;
    if (!this.hasPairs) return this.offset;
    return countCharacters(text.slice(0, this.offset)) + Math.max(0, this.offset - text.length);
  }

  offsetOf(position: number): number {
    const { text } = this;
    if (!this.hasPairs) return position;
    return sliceCharacters(text, 0, position).length + Math.max(0, position - countCharacters(text));
  }

  write(written: string): void {
    const added = this.newline === undefined ? withLineFeeds(written) : withEndings(written, this.newline);
    const count = countCharacters(added);
    this.hasPairs ||= count < added.length;
    this.put(added, this.hasPairs ? offsetAfter(this.text, this.offset, count) - this.offset : count);
  }
}

export const stringIoType = streamType("_io.StringIO", textBaseType, (type) => new StringIo(type));
stringIoType.members.set("line_buffering", false);

defineMethods<StringIo>(stringIoType, {
  ...abilityMethods,
  "__init__(initial_value?, newline?)": (self, initial = None, newline = "\n") => {
    const text = initial === None ? "" : unwrap(initial);
    if (typeof text !== "string") throw typeError(`initial_value must be str or None, not ${typeName(initial)}`);
    Object.assign(self, { newline: asNewline(newline), content: { text: "" }, offset: 0, isClosed: false });
    self.write(text);
    self.offset = 0;
    return None;
  },
  "getvalue()": (self) => self.text,
  "read(size?, /)": (self, size = None) => self.takeUpTo(offsetAfter(self.text, self.offset, sizeLimit(size))),
  "readline(size?, /)": (self, size = None) => {
    const stop = offsetAfter(self.text, self.offset, sizeLimit(size));
    return self.takeUpTo(lineEnd(self.text, self.offset, stop, self.newline));
  },
  "write(text, /)": (self, written) => {
    const text = unwrap(written);
    if (typeof text !== "string") throw typeError(`string argument expected, got '${typeName(written)}'`);
    self.write(text);
    return countCharacters(text);
  },
  "tell()": (self) => self.position,
  "seek(position, whence?, /)": (self, wanted, from = 0) => {
    const [position, whence] = [asPosition(wanted), asSize(from)];
    self.checkOpen();
    if (whence < 0 || whence > 2) throw valueError(`Invalid whence (${whence}, should be 0, 1 or 2)`);
    if (whence === 0 && position < 0) throw valueError(`Negative seek position ${position}`);
    if (whence > 0 && position !== 0) throw pyError("OSError", "Can't do nonzero cur-relative seeks");
    self.offset = [self.offsetOf(position), self.offset, self.text.length][whence];
    return self.position;
  },
  "truncate(size?, /)": (self, size = None) => {
    const [position, length] = [self.position, size === None ? self.position : asPosition(size)];
    if (length < 0) throw valueError(`Negative size value ${length}`);
    self.content.text = self.text.slice(0, self.offsetOf(length));
    self.offset = self.offsetOf(position);
    return length;
  },
});
