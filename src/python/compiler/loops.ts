import type { For, While } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  BREAK,
  CONTINUE,
  type Frame,
  iterate,
  PyException,
  PyGenerator,
  PyList,
  PyRange,
  PyTuple,
  refuel,
  thread,
  type Value,
} from "../core/index.ts";
import type { Compiler, Execute } from "./compiler.ts";
import { compileTarget, type Target } from "./targets.ts";

/** Counts one round of the loop at `at`. */
export function countRound(frame: Frame, at: Span): void {
  if (--thread.fuel >= 0) return;
  frame.at = at;
  refuel();
}

/** Runs `body` for each item of a source. The result is how the loop was left early, or undefined. */
export function loopOver(at: Span, target: Target, body: Execute): (frame: Frame, source: Value) => Value | undefined {
  return (frame, source) => {
    if (
      source instanceof PyRange &&
      typeof source.start === "number" &&
      typeof source.stop === "number" &&
      typeof source.step === "number"
    ) {
      const { stop, step } = source;
      for (let item = source.start; step > 0 ? item < stop : item > stop; item += step) {
        countRound(frame, at);
        target.write(frame, item);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
      }
    } else if (source instanceof PyList || source instanceof PyTuple) {
      for (let index = 0; index < source.items.length; index++) {
        countRound(frame, at);
        target.write(frame, source.items[index]);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
      }
    } else {
      frame.at = at;
      const iterator = iterate(source);
      for (let item = iterator.next(); item !== undefined; item = iterator.next()) {
        target.write(frame, item);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
        frame.at = at;
      }
    }
    return undefined;
  };
}

/**
 * For when a `for` loop that keeps its source in `slot` is left. A generator that was made in the loop's own header
 * is held by nothing else, so CPython closes it there and then, and its `finally` clauses may make steps.
 */
export function closeOwnGenerator(frame: Frame, node: For, slot: number): undefined {
  const source = frame.slots[slot];
  frame.slots[slot] = undefined;
  if (source instanceof PyGenerator && source.madeAt === node.iterable && source.state === "suspended") source.close();
}

export function compileFor(compiler: Compiler, node: For): Execute {
  const source = compiler.expression(node.iterable);
  const loop = loopOver(node.iterable, compileTarget(compiler, node.target), compiler.block(node.body));
  const [orElse, slot] = [compiler.block(node.orElse), compiler.spareSlot()];
  const loopOverGenerator = (frame: Frame, generator: Value): Value | undefined => {
    frame.slots[slot] = generator;
    let ending: Value | undefined;
    try {
      ending = loop(frame, generator);
    } catch (error) {
      if (!(error instanceof PyException)) throw error;
      error.noteFrame(frame);
      closeOwnGenerator(frame, node, slot);
      throw error;
    }
    closeOwnGenerator(frame, node, slot);
    return ending;
  };
  return (frame) => {
    const items = source(frame);
    const ending = items instanceof PyGenerator ? loopOverGenerator(frame, items) : loop(frame, items);
    if (ending === undefined) return orElse(frame);
    return ending === BREAK ? undefined : ending;
  };
}

export function compileWhile(compiler: Compiler, node: While): Execute {
  const [test, body, orElse] = [compiler.test(node.test), compiler.block(node.body), compiler.block(node.orElse)];
  return (frame) => {
    while (test(frame)) {
      const ending = body(frame);
      if (ending !== undefined && ending !== CONTINUE) return ending === BREAK ? undefined : ending;
      countRound(frame, node);
    }
    return orElse(frame);
  };
}
