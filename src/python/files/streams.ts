// The base classes of `io`. What they offer is written in terms of the methods that a subclass supplies.
import {
  asSize,
  builtinType,
  callMethod,
  defineConstructor,
  defineMethods,
  defineProperties,
  exceptions,
  exceptionType,
  forEachItem,
  getAttribute,
  instanceDict,
  isTrue,
  lengthOf,
  None,
  type PyException,
  PyList,
  PyObject,
  type PyType,
  pyError,
  resolutionOrder,
  tick,
  type Value,
  valueError,
  variadic,
  variadicMethod,
} from "../core/index.ts";

export class Stream extends PyObject {
  isClosed = false;

  constructor(type: PyType) {
    super();
    this.cls = type;
  }

  checkOpen(): void {
    if (this.isClosed) throw valueError("I/O operation on closed file.");
  }
}

export const unsupportedOperationType = exceptionType("io.UnsupportedOperation", exceptions.OSError);
unsupportedOperationType.bases.push(exceptions.ValueError);
unsupportedOperationType.mro = resolutionOrder(unsupportedOperationType);

export const unsupportedOperation = (message: string): PyException => pyError(unsupportedOperationType, message);

/** The `size` of `read` and its kin, for which None and any negative number mean everything. */
export function sizeLimit(size: Value): number {
  const limit = size === None ? -1 : asSize(size);
  return limit < 0 ? Infinity : limit;
}

/** A class of `io`. Calling it gives what `create` makes, for its `__init__` to fill. */
export function streamType(
  name: string,
  base: PyType | undefined,
  create = (type: PyType) => new Stream(type),
): PyType {
  const type = builtinType(name, undefined, { base, subclassable: true, hasDict: true });
  defineConstructor(
    type,
    `${type.name}(*args, **kwargs)`,
    variadic(() => create(type)),
  );
  return type;
}

export const ioBaseType = streamType("io.IOBase", undefined);
export const textBaseType = streamType("io.TextIOBase", ioBaseType);
export const bufferedBaseType = streamType("io.BufferedIOBase", ioBaseType);

/** The object that Python code sees, whose class may override any method. */
const outer = (self: Stream): Value => self.owner ?? self;

function opened(self: Stream): Stream {
  if (isTrue(getAttribute(outer(self), "closed"))) throw valueError("I/O operation on closed file.");
  return self;
}

/** Stops after the line that takes their total length past `most`. */
export function readLines(self: Stream, most: number): Value {
  const lines: Value[] = [];
  for (let left = most; left >= 0; ) {
    tick();
    const line = callMethod(outer(self), "readline");
    if (!isTrue(line)) break;
    lines.push(line);
    if (left !== Infinity) left -= Number(lengthOf(line));
  }
  return new PyList(lines);
}

const refused = (method: string) =>
  variadicMethod<Stream>(() => {
    throw unsupportedOperation(method);
  });

ioBaseType.members.set("__dict__", instanceDict);
defineProperties<Stream>(ioBaseType, { closed: (self) => self.isClosed });
defineMethods<Stream>(ioBaseType, {
  "__enter__()": opened,
  "__exit__(*details)": variadicMethod((self) => callMethod(outer(self), "close")),
  "__iter__()": opened,
  "__next__()": (self) => {
    tick();
    const line = callMethod(outer(self), "readline");
    if (!isTrue(line)) throw pyError("StopIteration");
    return line;
  },
  "close()": (self) => {
    try {
      if (!self.isClosed) callMethod(outer(self), "flush");
    } finally {
      self.isClosed = true;
    }
    return None;
  },
  "flush()": (self) => {
    self.checkOpen();
    return None;
  },
  "isatty()": (self) => opened(self) && false,
  "readable()": () => false,
  "writable()": () => false,
  "seekable()": () => false,
  "fileno()": refused("fileno"),
  "seek(*args)": refused("seek"),
  "truncate(*args)": refused("truncate"),
  "tell()": (self) => callMethod(outer(self), "seek", [0, 1]),
  "readlines(hint?, /)": (self, hint = None) => readLines(self, sizeLimit(hint) || Infinity),
  "writelines(lines, /)": (self, lines) => {
    opened(self);
    forEachItem(lines, (line) => callMethod(outer(self), "write", [line]));
    return None;
  },
});

for (const type of [textBaseType, bufferedBaseType]) {
  defineMethods<Stream>(type, {
    "read(*args)": refused("read"),
    "readline(*args)": refused("readline"),
    "write(*args)": refused("write"),
    "detach()": refused("detach"),
  });
}
for (const name of ["encoding", "errors"]) textBaseType.members.set(name, None);
