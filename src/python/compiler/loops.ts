import type { For, While } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  BREAK,
  CONTINUE,
  type Frame,
  iterate,
  PyList,
  PyRange,
  PyTuple,
  refuel,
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

export function compileFor(compiler: Compiler, node: For): Execute {
  const source = compiler.expression(node.iterable);
  const loop = loopOver(node.iterable, compileStore(compiler, node.target), compiler.block(node.body));
  const orElse = compiler.block(node.orElse);
  return (frame) => {
    const ending = loop(frame, source(frame));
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
