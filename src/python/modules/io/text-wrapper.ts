// Text on top of a binary stream. It decodes all that is left at once, since any of it may decide the encoding.
import {
  asSize,
  asStr,
  callMethod,
  defineMethods,
  defineProperties,
  findAttribute,
  isTrue,
  None,
  PyBytes,
  repr,
  unsupported,
  type Value,
  valueError,
} from "../../core/index.ts";
import { sizeLimit, streamType, textBaseType, unsupportedOperation } from "../../files/streams.ts";
import { countCharacters } from "../../types/text/code-points.ts";
import { asBytes } from "../../types/text/kinds.ts";
import { decodeData, encodeUnmarked, markOf } from "./decoding.ts";
import { defineLayer, forwarded, Layer } from "./layer.ts";
import { asNewline, lineEnd, type Newline, offsetAfter, withEndings, withLineFeeds } from "./lines.ts";

/** The error handlers after which the text no longer says how many bytes it came from. */
const LOSSY_HANDLERS = ["ignore", "replace", "backslashreplace"];

class TextWrapper extends Layer {
  /** As the protocol named it. */
  encoding: string | undefined = undefined;
  errors = "strict";
  newline: Newline = undefined;
  /** What reading has found the encoding to be. */
  private found: string | undefined = undefined;
  /** Text that was decoded ahead, with its line endings as they are in the file. */
  private ahead = "";
  private offset = 0;
  /** How many bytes the text from `offset` on came from. Kept so that each `tell` measures only what is new. */
  private measured = { offset: 0, bytes: 0 };
  private hasWritten = false;

  get hasRead(): boolean {
    return this.ahead !== "";
  }

  checkAble(ability: "readable" | "writable"): void {
    this.checkOpen();
    if (!isTrue(callMethod(this.below, ability))) throw unsupportedOperation(`not ${ability}`);
  }

  dropAhead(): void {
    [this.ahead, this.offset] = ["", 0];
  }

  read(size: Value, isLine: boolean): string {
    if (this.offset < this.ahead.length) this.checkOpen();
    else this.decodeRest();
    const { ahead, offset, newline } = this;
    const stop = offsetAfter(ahead, offset, sizeLimit(size), newline === undefined);
    this.offset = isLine ? lineEnd(ahead, offset, stop, newline) : stop;
    const text = ahead.slice(offset, this.offset);
    return newline === undefined ? withLineFeeds(text) : text;
  }

  write(text: string): void {
    this.checkAble("writable");
    const encoding = this.encoding ?? "utf-8";
    const mark = markOf(encoding) && this.isAtStart(this.hasWritten) ? markOf(encoding) : "";
    const bytes = mark + encodeUnmarked(withEndings(text, this.newline), encoding, this.errors);
    this.dropAhead();
    this.hasWritten = true;
    callMethod(this.below, "write", [new PyBytes(bytes)]);
  }

  tell(): Value {
    this.checkOpen();
    const end = callMethod(this.below, "tell");
    const { ahead, offset, measured } = this;
    if (offset >= ahead.length) return end;
    const sizeOf = (text: string): number => encodeUnmarked(text, this.found ?? "utf-8", this.errors).length;
    if (LOSSY_HANDLERS.includes(this.errors) && sizeOf(ahead.slice(measured.offset)) !== measured.bytes)
      throw unsupported(`tell() in a file whose undecodable bytes were met with errors='${this.errors}'`);
    this.measured = { offset, bytes: measured.bytes - sizeOf(ahead.slice(measured.offset, offset)) };
    return asSize(end) - this.measured.bytes;
  }

  private isAtStart(wasUsed: boolean): boolean {
    return isTrue(callMethod(this.below, "seekable")) ? callMethod(this.below, "tell") === 0 : !wasUsed;
  }

  private decodeRest(): void {
    this.checkAble("readable");
    const isStart = this.isAtStart(this.found !== undefined);
    const bytes = asBytes(callMethod(this.below, "read"));
    if (bytes === "") return;
    const named = isStart ? this.encoding : (this.found ?? this.encoding);
    const { text, encoding, markLength } = decodeData(bytes, isStart, named, this.errors);
    [this.ahead, this.offset, this.found] = [text, 0, encoding];
    this.measured = { offset: 0, bytes: bytes.length - markLength };
  }
}

export const textWrapperType = streamType("_io.TextIOWrapper", textBaseType, (type) => new TextWrapper(type));

function configure(self: TextWrapper, encoding: Value, errors: Value, newline: Value | undefined): Value {
  const name = encoding === None ? self.encoding : asStr(encoding, "argument 'encoding'");
  self.encoding = name === "locale" ? undefined : name;
  // An unknown encoding is refused now, not at the first read.
  markOf(self.encoding ?? "utf-8");
  if (errors !== None) self.errors = asStr(errors, "argument 'errors'");
  if (newline !== undefined) self.newline = asNewline(newline);
  return None;
}

function seek(self: TextWrapper, position: Value, from: Value = 0): Value {
  const whence = asSize(from);
  self.checkOpen();
  if (whence < 0 || whence > 2) throw valueError(`invalid whence (${whence}, should be 0, 1 or 2)`);
  if (whence > 0 && asSize(position) !== 0)
    throw unsupportedOperation(`can't do nonzero ${whence === 1 ? "cur" : "end"}-relative seeks`);
  if (asSize(position) < 0) throw valueError(`negative seek position ${repr(position)}`);
  const target = whence === 1 ? [self.tell()] : [position, whence];
  self.dropAhead();
  return callMethod(self.below, "seek", target);
}

defineLayer(textWrapperType);
defineProperties<TextWrapper>(textWrapperType, {
  buffer: (self) => self.attached ?? None,
  encoding: (self) => self.encoding ?? "UTF-8",
  errors: (self) => self.errors,
});

defineMethods<TextWrapper>(textWrapperType, {
  ...forwarded("readable writable"),
  "__init__(buffer, encoding?, errors?, newline?, line_buffering?, write_through?)": (
    self,
    buffer,
    encoding = None,
    errors = None,
    newline = None,
  ) => {
    self.attached = buffer;
    return configure(self, encoding, errors, newline);
  },
  "reconfigure(*, encoding?, errors?, newline?, line_buffering?, write_through?)": (
    self,
    encoding = None,
    errors = None,
    newline?: Value,
  ) => {
    if (self.hasRead && (encoding !== None || errors !== None || newline !== undefined))
      throw unsupportedOperation("It is not possible to set the encoding or newline of stream after the first read");
    return configure(self, encoding, errors, newline);
  },
  "__repr__()": (self) => {
    const fields = ["name", "mode", "encoding"].flatMap((name) => {
      const value = findAttribute(self.owner ?? self, name);
      return value === undefined ? [] : ` ${name}=${repr(value)}`;
    });
    return `<_io.TextIOWrapper${fields.join("")}>`;
  },
  "read(size?, /)": (self, size = None) => self.read(size, false),
  "readline(size?, /)": (self, size = None) => self.read(size, true),
  "write(text, /)": (self, written) => {
    const text = asStr(written, "write() argument");
    self.write(text);
    return countCharacters(text);
  },
  "tell()": (self) => self.tell(),
  "seek(cookie, whence?, /)": seek,
});
