import type { Span } from "../../syntax/source.ts";
import { runInFrame } from "./call.ts";
import { isError, type PyException, pyError, typeError, valueError } from "./errors.ts";
import type { Frame } from "./functions.ts";
import { thread } from "./thread.ts";
import { builtinType, None, PyIterator, PyObject, type Value } from "./values.ts";

/** How a statement ended, where that was neither normally (undefined) nor by `return` (the value). */
export class Signal extends PyObject {}

export const BREAK: Value = new Signal();
export const CONTINUE: Value = new Signal();
export const SUSPEND: Value = new Signal();

/** Runs a compiled body from where it last stopped; see compiler/yields.ts. */
export class PyGenerator extends PyIterator {
  state: "new" | "suspended" | "running" | "finished" = "new";
  /** What crosses a `yield`: first the value yielded, then the one sent back. At the end, the return value. */
  message: Value = None;
  /** Thrown at the `yield` on resuming. */
  interruption: PyException | undefined = undefined;
  /** The call that made it. */
  readonly madeAt: Span | undefined;

  constructor(
    readonly frame: Frame,
    private readonly body: (frame: Frame) => Value | undefined,
  ) {
    super();
    this.madeAt = frame.caller?.at;
  }

  next(): Value | undefined {
    return this.resume(None, undefined);
  }

  /** The next value yielded, or undefined once the body has returned. */
  resume(sent: Value, interruption: PyException | undefined): Value | undefined {
    if (this.state !== "suspended") {
      if (this.state === "running") throw valueError("generator already executing");
      if (this.state === "new" && sent !== None)
        throw typeError("can't send non-None value to a just-started generator");
      if (interruption || this.state === "finished") {
        [this.state, this.message] = ["finished", None];
        if (interruption) throw interruption;
        return undefined;
      }
    }
    this.state = "running";
    this.message = sent;
    this.interruption = interruption;
    this.frame.caller = thread.frame;
    let ending: Value | undefined;
    try {
      ending = runInFrame(this.frame, this.body);
    } catch (error) {
      this.state = "finished";
      if (!isError(error, "StopIteration")) throw error;
      const replacement = pyError("RuntimeError", "generator raised StopIteration");
      throw Object.assign(replacement, {
        cause: error,
        context: error,
        suppressesContext: true,
        traceback: [...error.traceback],
      });
    }
    if (ending === SUSPEND) {
      this.state = "suspended";
      return this.message;
    }
    [this.state, this.message] = ["finished", ending ?? None];
    return undefined;
  }

  close(): void {
    try {
      if (this.resume(None, pyError("GeneratorExit")) === undefined) return;
    } catch (error) {
      if (isError(error, "GeneratorExit")) return;
      throw error;
    }
    throw pyError("RuntimeError", "generator ignored GeneratorExit");
  }
}

export const generatorType = builtinType("generator", PyGenerator);
