// `try` and `with`. They serve generators too: where a clause suspends, a spare slot says which one it was.
// Only Python exceptions are caught here. A `Halt` passes every handler, and runs no `finally`.
import type { Handler, Try, With } from "../../syntax/ast.ts";
import {
  bindDescriptor,
  call,
  type Frame,
  isTrue,
  matchesHandler,
  None,
  PyException,
  PyObject,
  pyError,
  SUSPEND,
  typeName,
  typeOf,
  type Value,
  whileHandling,
} from "../core/index.ts";
import { tracebackOf } from "../types/traceback.ts";
import type { Compiler, Execute } from "./compiler.ts";
import { compileStore } from "./targets.ts";
import { compileDeleteName, compileStoreName } from "./variables.ts";
import { resumableExpression } from "./yields.ts";

/** A clause that a generator left at a `yield`, with what the statement must not forget meanwhile. */
class Paused extends PyObject {
  constructor(
    readonly clause: number,
    readonly error: PyException | undefined,
    readonly value: Value | undefined,
  ) {
    super();
  }
}

function takePaused(frame: Frame, slot: number): Paused | undefined {
  if (slot < 0) return undefined;
  const paused = frame.slots[slot] as Paused | undefined;
  frame.slots[slot] = undefined;
  return paused;
}

function caught(thrown: unknown, frame: Frame): PyException {
  if (!(thrown instanceof PyException)) throw thrown;
  thrown.noteFrame(frame);
  return thrown;
}

const ELSE_CLAUSE = -1;

function compileHandler(compiler: Compiler, { type, name, body }: Handler) {
  const [wanted, run] = [type && compiler.expression(type), compiler.block(body)];
  const [bind, unbind] = name ? [compileStoreName(compiler, name), compileDeleteName(compiler, name)] : [];
  return {
    accepts(frame: Frame, error: PyException): boolean {
      if (!type || !wanted) return true;
      const classes = wanted(frame);
      frame.at = type;
      if (!matchesHandler(error, classes)) return false;
      bind?.(frame, error);
      return true;
    },
    run(frame: Frame): Value | undefined {
      let ending: Value | undefined;
      try {
        ending = run(frame);
        return ending;
      } finally {
        if (ending !== SUSPEND) {
          bind?.(frame, None);
          unbind?.(frame);
        }
      }
    },
  };
}

function compileExcept(compiler: Compiler, node: Try): Execute {
  const [body, orElse] = [compiler.block(node.body), compiler.block(node.orElse)];
  const handlers = node.handlers.map((handler) => compileHandler(compiler, handler));
  const slot = compiler.yieldsIn(node) ? compiler.spareSlot() : -1;
  const runClause = (frame: Frame, clause: number, error: PyException | undefined): Value | undefined => {
    const ending = clause === ELSE_CLAUSE ? orElse(frame) : whileHandling(error, () => handlers[clause].run(frame));
    if (ending === SUSPEND) frame.slots[slot] = new Paused(clause, error, undefined);
    return ending;
  };
  return (frame) => {
    const paused = takePaused(frame, slot);
    if (paused) return runClause(frame, paused.clause, paused.error);
    try {
      const ending = body(frame);
      if (ending !== undefined) return ending;
    } catch (thrown) {
      const error = caught(thrown, frame);
      const clause = whileHandling(error, () => handlers.findIndex((handler) => handler.accepts(frame, error)));
      if (clause < 0) throw error;
      return runClause(frame, clause, error);
    }
    return runClause(frame, ELSE_CLAUSE, undefined);
  };
}

export function compileTry(compiler: Compiler, node: Try): Execute {
  const body = node.handlers.length > 0 ? compileExcept(compiler, node) : compiler.block(node.body);
  if (node.finalBody.length === 0) return body;
  const finalBody = compiler.block(node.finalBody);
  const slot = compiler.yieldsIn(node) ? compiler.spareSlot() : -1;
  return (frame) => {
    const paused = takePaused(frame, slot);
    let [error, ending] = [paused?.error, paused?.value];
    try {
      if (!paused) ending = body(frame);
    } catch (thrown) {
      error = caught(thrown, frame);
    }
    if (ending === SUSPEND) return SUSPEND;
    const finalEnding = error ? whileHandling(error, () => finalBody(frame)) : finalBody(frame);
    if (finalEnding === SUSPEND) frame.slots[slot] = new Paused(0, error, ending);
    if (finalEnding === undefined && error) throw error;
    return finalEnding ?? ending;
  };
}

function managerMethod(manager: Value, name: string): Value {
  const member = typeOf(manager).lookup(name);
  if (member === undefined)
    throw pyError(
      "AttributeError",
      `'${typeName(manager)}' object cannot be used in a with statement: it has no ${name}`,
    );
  return bindDescriptor(member, manager, typeOf(manager));
}

function compileWithItem(compiler: Compiler, node: With, index: number): Execute {
  const { manager, target } = node.items[index];
  const evaluate = resumableExpression(compiler, manager);
  const store = target && compileStore(compiler, target);
  const body = index + 1 < node.items.length ? compileWithItem(compiler, node, index + 1) : compiler.block(node.body);
  const slot = compiler.yieldsIn(node) ? compiler.spareSlot() : -1;
  return (frame) => {
    let exit = takePaused(frame, slot)?.value;
    let entered: Value | undefined;
    if (exit === undefined) {
      const value = evaluate(frame);
      if (value === SUSPEND) return SUSPEND;
      frame.at = manager;
      const enter = managerMethod(value, "__enter__");
      exit = managerMethod(value, "__exit__");
      entered = call(enter);
    }
    let ending: Value | undefined;
    try {
      if (entered !== undefined) store?.(frame, entered);
      ending = body(frame);
    } catch (thrown) {
      const [error, leave] = [caught(thrown, frame), exit];
      frame.at = manager;
      if (whileHandling(error, () => isTrue(call(leave, [error.cls, error, tracebackOf(error)])))) return undefined;
      error.lastFrame = frame;
      throw error;
    }
    frame.at = manager;
    if (ending === SUSPEND) frame.slots[slot] = new Paused(0, undefined, exit);
    else call(exit, [None, None, None]);
    return ending;
  };
}

export const compileWith = (compiler: Compiler, node: With): Execute => compileWithItem(compiler, node, 0);
