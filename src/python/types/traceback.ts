import {
  builtinType,
  defineProperties,
  None,
  type PyException,
  PyObject,
  type TracebackEntry,
  typeError,
  type Value,
} from "../core/index.ts";

class Traceback extends PyObject {
  /** Innermost first; this object stands for the last. */
  constructor(readonly entries: readonly TracebackEntry[]) {
    super();
  }
}

export const tracebackType = builtinType("traceback", Traceback);

const tracebacks = new WeakMap<PyException, Traceback>();

export function tracebackOf(error: PyException): Value {
  if (error.traceback.length === 0) return None;
  let traceback = tracebacks.get(error);
  if (traceback?.entries.length !== error.traceback.length) traceback = new Traceback([...error.traceback]);
  tracebacks.set(error, traceback);
  return traceback;
}

export function setTraceback(error: PyException, traceback: Value | undefined): void {
  if (traceback !== None && !(traceback instanceof Traceback))
    throw typeError("__traceback__ must be a traceback or None");
  error.traceback = traceback instanceof Traceback ? [...traceback.entries] : [];
  if (traceback instanceof Traceback) tracebacks.set(error, traceback);
}

defineProperties<Traceback>(tracebackType, {
  tb_next: ({ entries }) => (entries.length > 1 ? new Traceback(entries.slice(0, -1)) : None),
  tb_lineno: ({ entries }) => {
    const { code, at } = entries[entries.length - 1];
    return code.unit.program.source.locate(at.from).line;
  },
});
