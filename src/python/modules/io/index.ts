import {
  asSize,
  asStr,
  call,
  exceptions,
  intValue,
  None,
  nativeFunctions,
  repr,
  setAttribute,
  unsupported,
  type Value,
  valueError,
} from "../../core/index.ts";
import { readFile, writableFile } from "../../files/file-system.ts";
import { asPath } from "../../files/paths.ts";
import { bufferedBaseType, ioBaseType, textBaseType, unsupportedOperationType } from "../../files/streams.ts";
import { bytesIoType, fileIoType, rawBaseType } from "./binary.ts";
import { BUFFER_SIZE, randomAccessType, readerType, writerType } from "./buffered.ts";
import { Cursor } from "./cursor.ts";
import { stringIoType } from "./string-io.ts";
import { textWrapperType } from "./text-wrapper.ts";

interface Mode {
  readonly purpose: "r" | "w" | "a" | "x";
  readonly updates: boolean;
  readonly isBinary: boolean;
}

function readMode(written: string): Mode {
  // Python 3.6 still took "U", for the line endings that are now the default.
  const mode = /^[tb]?U[tb]?$/.test(written) ? `r${written}` : written;
  if (/[^rwaxbt+U]/.test(mode) || new Set(mode).size < mode.length || (mode.includes("U") && /[wax+]/.test(mode)))
    throw valueError(`invalid mode: ${repr(written)}`);
  if (mode.includes("t") && mode.includes("b")) throw valueError("can't have text and binary mode at once");
  const [purpose, other] = (["r", "w", "a", "x"] as const).filter((letter) => mode.includes(letter));
  if (other) throw valueError("must have exactly one of create/read/write/append mode");
  if (!purpose) throw valueError("Must have exactly one of create/read/write/append mode and at most one plus");
  return { purpose, updates: mode.includes("+"), isBinary: mode.includes("b") };
}

function openRaw(path: string, { purpose, updates }: Mode): Value {
  const content = purpose === "r" ? readFile(path) : writableFile(path, purpose);
  const access = { reads: updates || purpose === "r", writes: updates || purpose !== "r", appends: purpose === "a" };
  const file = new Cursor(fileIoType, content, access);
  if (access.appends) file.offset = content.text.length;
  setAttribute(file, "name", path);
  setAttribute(file, "mode", updates ? `${purpose === "w" ? "r" : purpose}b+` : `${purpose}b`);
  return file;
}

const openBuffered = (path: string, mode: Mode): Value =>
  call(mode.updates ? randomAccessType : mode.purpose === "r" ? readerType : writerType, [openRaw(path, mode)]);

const functions = nativeFunctions({
  "open(file, mode?, buffering?, encoding?, errors?, newline?, closefd?, opener?)": (
    file,
    writtenMode = "r",
    buffering = -1,
    encoding = None,
    errors = None,
    newline = None,
    _closefd = true,
    opener = None,
  ) => {
    if (intValue(file) !== undefined || opener !== None) throw unsupported("file descriptors; give open() a path");
    const [path, mode] = [asPath(file), readMode(asStr(writtenMode, "open() argument 'mode'"))];
    if (asSize(buffering) === 0 && !mode.isBinary) throw valueError("can't have unbuffered text I/O");
    if (mode.isBinary) {
      const textOptions = { "an encoding": encoding, "an errors": errors, "a newline": newline };
      for (const [name, value] of Object.entries(textOptions))
        if (value !== None) throw valueError(`binary mode doesn't take ${name} argument`);
      return (buffering === 0 ? openRaw : openBuffered)(path, mode);
    }
    const text = call(textWrapperType, [openBuffered(path, mode), encoding, errors, newline]);
    setAttribute(text, "mode", writtenMode);
    return text;
  },
});

const TYPES = [
  ioBaseType,
  rawBaseType,
  fileIoType,
  bufferedBaseType,
  textBaseType,
  bytesIoType,
  stringIoType,
  readerType,
  writerType,
  randomAccessType,
  textWrapperType,
  unsupportedOperationType,
  exceptions.BlockingIOError,
];

export default (): Record<string, Value> => ({
  ...functions,
  ...Object.fromEntries(TYPES.map((type) => [type.name, type])),
  DEFAULT_BUFFER_SIZE: BUFFER_SIZE,
  SEEK_SET: 0,
  SEEK_CUR: 1,
  SEEK_END: 2,
});
