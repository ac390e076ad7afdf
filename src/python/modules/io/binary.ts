// BytesIO, and the raw files under all that `open` gives.
import {
  asSize,
  defineMethods,
  type MethodTable,
  None,
  PyBytes,
  type PyException,
  pyError,
  unsupported,
  type Value,
  valueError,
} from "../../core/index.ts";
import { bufferedBaseType, ioBaseType, readLines, sizeLimit, streamType } from "../../files/streams.ts";
import { initializeException } from "../../types/exceptions.ts";
import { repeatText } from "../../types/text/code-points.ts";
import { asBytes } from "../../types/text/kinds.ts";
import { abilityMethods, asPosition, Cursor } from "./cursor.ts";
import { lineEnd } from "./lines.ts";

export const bytesIoType = streamType("_io.BytesIO", bufferedBaseType, (type) => new Cursor(type));

export const rawBaseType = streamType("io.RawIOBase", ioBaseType);
export const fileIoType = streamType("_io.FileIO", rawBaseType, () => {
  throw unsupported("calling io.FileIO; use open()");
});

const negative = (self: Cursor, what: string, amount: number): PyException =>
  self.cls === bytesIoType
    ? valueError(`negative ${what} value ${amount}`)
    : initializeException(pyError("OSError", 22, "Invalid argument"));

const read = (self: Cursor, size: Value = None): Value => new PyBytes(self.takeUpTo(self.offset + sizeLimit(size)));

const binaryMethods: MethodTable<Cursor> = {
  ...abilityMethods,
  "read(size?, /)": read,
  "readline(size?, /)": (self, size = None) =>
    new PyBytes(self.takeUpTo(lineEnd(self.text, self.offset, self.offset + sizeLimit(size), "\n"))),
  "write(data, /)": (self, data) => {
    const bytes = asBytes(data);
    self.put(bytes);
    return bytes.length;
  },
  "tell()": (self) => {
    self.checkOpen();
    return self.offset;
  },
  "seek(offset, whence?, /)": (self, distance, from = 0) => {
    const whence = asSize(from);
    self.checkOpen();
    if (whence < 0 || whence > 2) throw valueError(`invalid whence (${whence}, should be 0, 1 or 2)`);
    const offset = [0, self.offset, self.content.text.length][whence] + asPosition(distance);
    if (offset < 0 && (whence === 0 || self.cls !== bytesIoType)) throw negative(self, "seek", offset);
    self.offset = asPosition(BigInt(Math.max(0, offset)));
    return self.offset;
  },
  "truncate(size?, /)": (self, size = None) => {
    const length = size === None ? self.offset : asPosition(size);
    self.checkWritable("truncate");
    if (length < 0) throw negative(self, "size", length);
    const { text } = self.content;
    self.content.text = text.slice(0, length) + repeatText("\0", self.cls === bytesIoType ? 0 : length - text.length);
    return length;
  },
};

defineMethods<Cursor>(bytesIoType, {
  ...binaryMethods,
  "__init__(initial_bytes?)": (self, initial = None) => {
    [self.content, self.offset] = [{ text: initial === None ? "" : asBytes(initial) }, 0];
    return None;
  },
  // Unlike a file, it stops on reaching the hint.
  "readlines(size?, /)": (self, hint = None) => readLines(self, (sizeLimit(hint) || Infinity) - 1),
  "read1(size?, /)": read,
  "getvalue()": (self) => new PyBytes(self.text),
});

defineMethods<Cursor>(fileIoType, { ...binaryMethods, "readall()": read });
