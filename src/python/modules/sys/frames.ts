// What `sys._getframe` gives: enough to say who is calling, and from which line.
import {
  builtinType,
  type Code,
  defineProperties,
  type Frame,
  None,
  PyObject,
  thread,
  tick,
  type Value,
  valueError,
} from "../../core/index.ts";

class FrameView extends PyObject {
  constructor(readonly frame: Frame) {
    super();
  }
}

class CodeView extends PyObject {
  constructor(readonly code: Code) {
    super();
  }
}

defineProperties<FrameView>(builtinType("frame", FrameView), {
  f_back: ({ frame }) => (frame.caller ? new FrameView(frame.caller) : None),
  f_code: ({ frame }) => new CodeView(frame.fn.code),
  f_globals: ({ frame }) => frame.fn.code.unit.globals,
  f_lineno: ({ frame }) => frame.fn.code.unit.program.source.locate(frame.at.from).line,
});

defineProperties<CodeView>(builtinType("code", CodeView), {
  co_filename: ({ code }) => code.unit.program.source.file,
  co_name: ({ code }) => code.name,
  co_qualname: ({ code }) => code.qualifiedName,
});

export function frameAt(depth: number): Value {
  let { frame } = thread;
  for (let left = depth; left > 0 && frame; left--) {
    tick();
    frame = frame.caller;
  }
  if (!frame) throw valueError("call stack is not deep enough");
  return new FrameView(frame);
}
