// The buffered classes. All files are in memory already, so they hold nothing back.
import {
  asSize,
  callMethod,
  defineMethods,
  defineProperties,
  findAttribute,
  isTrue,
  None,
  type PyType,
  repr,
  type Value,
  valueError,
} from "../../core/index.ts";
import { bufferedBaseType, streamType, unsupportedOperation } from "../../files/streams.ts";
import { asBytes } from "../../types/text/kinds.ts";
import { attributeBelow, defineLayer, forwarded, Layer } from "./layer.ts";

export const BUFFER_SIZE = 8192;

const readChunk = (self: Layer, size: Value = -1): Value =>
  callMethod(self.below, "read", [asSize(size) < 0 ? BUFFER_SIZE : size]);

const METHODS = {
  readable: {
    ...forwarded("readable read readline"),
    "read1(size?, /)": readChunk,
    "peek(size?, /)": (self: Layer) => {
      const chunk = readChunk(self);
      callMethod(self.below, "seek", [0 - asBytes(chunk).length, 1]);
      return chunk;
    },
  },
  writable: forwarded("writable write"),
};

function bufferedType(name: string, ...abilities: (keyof typeof METHODS)[]): PyType {
  const type = streamType(`_io.${name}`, bufferedBaseType, (type) => new Layer(type));
  defineLayer(type);
  defineProperties<Layer>(type, { raw: (self) => self.attached ?? None, mode: attributeBelow("mode") });
  for (const ability of abilities) defineMethods<Layer>(type, METHODS[ability]);
  defineMethods<Layer>(type, {
    ...forwarded("seek tell"),
    "__init__(raw, buffer_size?)": (self, raw, size = BUFFER_SIZE) => {
      if (asSize(size) <= 0) throw valueError("buffer size must be strictly positive");
      for (const ability of abilities)
        if (!isTrue(callMethod(raw, ability))) throw unsupportedOperation(`File or stream is not ${ability}.`);
      self.attached = raw;
      return None;
    },
    "__repr__()": (self) => {
      const path = findAttribute(self, "name");
      return `<_io.${name}${path === undefined ? "" : ` name=${repr(path)}`}>`;
    },
  });
  return type;
}

export const readerType = bufferedType("BufferedReader", "readable");
export const writerType = bufferedType("BufferedWriter", "writable");
export const randomAccessType = bufferedType("BufferedRandom", "readable", "writable");
