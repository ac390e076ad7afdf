// The standard streams. Both that write go to the trace's output, in the order written.
import {
  asStr,
  bytesType,
  callMethod,
  defineMethods,
  defineProperties,
  isInstance,
  lengthOf,
  None,
  type PyType,
  setOwnAttribute,
  typeError,
  typeName,
  unsupported,
  type Value,
  variadicMethod,
  writeOutput,
} from "../../core/index.ts";
import { bufferedBaseType, Stream, streamType, textBaseType } from "../../files/streams.ts";

function consoleType(name: string, base: PyType, textOf: (written: Value) => string): PyType {
  const type = streamType(name, base);
  defineMethods<Stream>(type, {
    "writable()": () => true,
    "write(text, /)": (self, written) => {
      self.checkOpen();
      writeOutput(textOf(written));
      return lengthOf(written);
    },
  });
  return type;
}

const bytesOutputType = consoleType("sys.BytesOutput", bufferedBaseType, (bytes) => {
  if (!isInstance(bytes, bytesType)) throw typeError(`a bytes-like object is required, not '${typeName(bytes)}'`);
  return asStr(callMethod(bytes, "decode", ["utf-8", "replace"]), "decoded text");
});

const textOutputType = consoleType("sys.TextOutput", textBaseType, (text) => asStr(text, "write() argument"));
defineProperties<Stream>(textOutputType, { encoding: () => "utf-8", errors: () => "strict", mode: () => "w" });
// The output is text, so no choice of encoding or buffering can change it.
defineMethods<Stream>(textOutputType, {
  "reconfigure(*, encoding?, errors?, line_buffering?, write_through?)": () => None,
});

const inputType = streamType("sys.TextInput", textBaseType);
const noKeyboard = variadicMethod<Stream>(() => {
  throw unsupported("reading sys.stdin: nobody is at a keyboard. Use --param, or ask through a HumanServiceResource");
});
defineMethods<Stream>(inputType, { "read(*args)": noKeyboard, "readline(*args)": noKeyboard });

export function outputStream(name: string): Value {
  const stream = new Stream(textOutputType);
  setOwnAttribute(stream, "name", name);
  setOwnAttribute(stream, "buffer", new Stream(bytesOutputType));
  return stream;
}

export const inputStream = (): Value => new Stream(inputType);
