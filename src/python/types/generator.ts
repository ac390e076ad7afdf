import {
  asException,
  asStr,
  call,
  callMethod,
  callSpecial,
  chained,
  defineIterator,
  defineMethods,
  defineProperties,
  dictOf,
  findAttribute,
  generatorType,
  getAttribute,
  isError,
  isExceptionClass,
  isInstance,
  None,
  type PyException,
  PyGenerator,
  PyTuple,
  pyError,
  SUSPEND,
  typeError,
  type Value,
} from "../core/index.ts";
import { initializeException } from "./exceptions.ts";
import { addressOf } from "./object.ts";
import { setTraceback } from "./traceback.ts";

function resumeOrStop(generator: PyGenerator, sent: Value, interruption?: PyException): Value {
  const yielded = generator.resume(sent, interruption);
  if (yielded !== undefined) return yielded;
  throw generator.message === None
    ? pyError("StopIteration")
    : initializeException(pyError("StopIteration", generator.message));
}

function stepForeign(source: Value, sent: Value, interruption: PyException | undefined): Value | undefined {
  if (!interruption) return sent === None ? callSpecial(source, "__next__") : callMethod(source, "send", [sent]);
  const method = findAttribute(source, "throw");
  if (method === undefined) throw chained(interruption);
  return call(method, [interruption.cls, interruption, None]);
}

/** One step of `yield from source`: SUSPEND, with the item in `outer.message`, or else the source's result. */
export function delegate(outer: PyGenerator, source: Value): Value {
  const { message: sent, interruption } = outer;
  outer.interruption = undefined;
  if (isError(interruption, "GeneratorExit")) {
    const close = findAttribute(source, "close");
    if (close !== undefined) call(close);
    throw chained(interruption);
  }
  let item: Value | undefined;
  if (source instanceof PyGenerator) {
    item = source.resume(sent, interruption);
    if (item === undefined) return source.message;
  } else {
    try {
      item = stepForeign(source, sent, interruption);
    } catch (error) {
      if (isError(error, "StopIteration")) return getAttribute(error, "value");
      throw error;
    }
  }
  outer.message = item ?? None;
  return SUSPEND;
}

function exceptionToThrow(type: Value, value: Value): PyException {
  if (!isExceptionClass(type)) {
    if (value !== None) throw typeError("instance exception may not have a separate value");
    return asException(type);
  }
  if (isInstance(value, type)) return asException(value);
  return asException(type, "exceptions", value === None ? [] : value instanceof PyTuple ? [...value.items] : [value]);
}

/** A generator goes by its function's name until it is given its own. */
const nameOf = (
  attribute: string,
): [(self: PyGenerator) => Value, (self: PyGenerator, name: Value | undefined) => void] => [
  (self) => self.dict?.get(attribute) ?? getAttribute(self.frame.fn, attribute),
  (self, name = None) => dictOf(self).set(attribute, asStr(name, attribute)),
];

defineIterator(generatorType);
defineMethods<PyGenerator>(generatorType, {
  "__next__()": (self) => resumeOrStop(self, None),
  "send(value, /)": (self, value) => resumeOrStop(self, value),
  "throw(type, value?, traceback?, /)": (self, type, value = None, traceback = None) => {
    const error = exceptionToThrow(type, value);
    if (traceback !== None) setTraceback(error, traceback);
    return resumeOrStop(self, None, error);
  },
  "close()": (self) => {
    self.close();
    return None;
  },
  "__repr__()": (self) => `<generator object ${self.frame.fn.code.qualifiedName} at ${addressOf(self)}>`,
});
defineProperties<PyGenerator>(generatorType, {
  __name__: nameOf("__name__"),
  __qualname__: nameOf("__qualname__"),
  gi_running: ({ state }) => state === "running",
});
