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
  SUSPEND,
  thread,
  type Value,
} from "../core/index.ts";
import type { Compiler, Execute, Store } from "./compiler.ts";
import { compileStore } from "./targets.ts";

/** Counts one round of the loop at `at`. */
export function countRound(frame: Frame, at: Span): void {
  if (--thread.fuel >= 0) return;
  frame.at = at;
  refuel();
}

/** Runs `body` for each item of a source. The result is how the loop was left early, or undefined. */
export function loopOver(at: Span, store: Store, body: Execute): (frame: Frame, source: Value) => Value | undefined {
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
        store(frame, item);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
      }
    } else if (source instanceof PyList || source instanceof PyTuple) {
      for (let index = 0; index < source.items.length; index++) {
        countRound(frame, at);
        store(frame, source.items[index]);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
      }
    } else {
      frame.at = at;
      const iterator = iterate(source);
      for (let item = iterator.next(); item !== undefined; item = iterator.next()) {
        store(frame, item);
        const ending = body(frame);
        if (ending !== undefined && ending !== CONTINUE) return ending;
        frame.at = at;
      }
    }
    return undefined;
  };
}

/**
 * Wraps a `for` loop that keeps its source in `slot`. A generator that was made in the loop's own header is held by
 * nothing else, so CPython closes it as soon as the loop is left, and its `finally` clauses may make steps.
 */
export function closingOwnGenerator(node: For, slot: number, loop: Execute): Execute {
  if (node.iterable.kind !== "Call") return loop;
  const close = (frame: Frame): void => {
    const source = frame.slots[slot];
    frame.slots[slot] = undefined;
    if (source instanceof PyGenerator && source.madeAt === node.iterable && source.state === "suspended")
      source.close();
  };
  return (frame) => {
    let ending: Value | undefined;
    try {
      ending = loop(frame);
    } catch (error) {
      if (!(error instanceof PyException)) throw error;
      error.noteFrame(frame);
      close(frame);
      throw error;
    }
    if (ending !== SUSPEND) close(frame);
    return ending;
  };
}

export function compileFor(compiler: Compiler, node: For): Execute {
  const source = compiler.expression(node.iterable);
  const loop = loopOver(node.iterable, compileStore(compiler, node.target), compiler.block(node.body));
  const orElse = compiler.block(node.orElse);
  const slot = compiler.spareSlot();
  return closingOwnGenerator(node, slot, (frame) => {
    const items = source(frame);
    frame.slots[slot] = items;
    const ending = loop(frame, items);
    if (ending === undefined) return orElse(frame);
    return ending === BREAK ? undefined : ending;
  });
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
