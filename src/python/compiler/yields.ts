// Generators without a second evaluator.
//
// A `yield` ends its statement with SUSPEND. The block, `try` or `with` around it notes in a spare slot
// which of its parts was running, and passes the signal up. To resume, the body is simply run again:
// each of them finds its note and goes straight to that part.
//
// A `yield` deep inside an expression throws instead, and the expression is replayed on resuming,
// with the parts that had been evaluated read back from memory. That is slower, and rare.
import type { Expression, Node, Statement, Yield } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import { outerChildren } from "../../syntax/walk.ts";
import {
  chained,
  type Frame,
  isTrue,
  iteratorOf,
  None,
  type PyGenerator,
  PyList,
  SUSPEND,
  type Value,
} from "../core/index.ts";
import { delegate } from "../types/generator.ts";
import type { Compiler, Evaluate, Execute } from "./compiler.ts";
import { compileUnsupported } from "./expressions.ts";
import { compileOperand, Operand } from "./operand.ts";
import { compileStatement } from "./statements.ts";
import { compileStore } from "./targets.ts";

const isYield = (node: Node | undefined): node is Yield => node?.kind === "Yield" || node?.kind === "YieldFrom";

export const containsYield = (node: Node | undefined): boolean =>
  node !== undefined && (isYield(node) || outerChildren(node).some(containsYield));

export class Replay {
  private count = 0;

  constructor(private readonly slot: number) {}

  remember<Result extends Value>(evaluate: (frame: Frame) => Result): (frame: Frame) => Result {
    const index = this.count++;
    return (frame) => {
      const memory = (frame.slots[this.slot] as PyList).items;
      memory[index] ??= evaluate(frame);
      return memory[index] as Result;
    };
  }
}

function replayed<Result>(
  compiler: Compiler,
  compile: () => (frame: Frame) => Result,
): (frame: Frame) => Result | Value {
  const slot = compiler.spareSlot();
  compiler.replay = new Replay(slot);
  const run = compile();
  compiler.replay = undefined;
  return (frame) => {
    frame.slots[slot] ??= new PyList([]);
    try {
      const result = run(frame);
      frame.slots[slot] = undefined;
      return result;
    } catch (thrown) {
      if (thrown === SUSPEND) return SUSPEND;
      frame.slots[slot] = undefined;
      throw thrown;
    }
  };
}

export function throwInterruption(frame: Frame, at: Span, generator: PyGenerator): void {
  const { interruption } = generator;
  if (interruption === undefined) return;
  generator.interruption = undefined;
  frame.at = at;
  throw chained(interruption);
}

/** Gives SUSPEND when it yields, and the value of the expression when it is resumed. */
function compileYield(compiler: Compiler, node: Yield): Evaluate {
  const operand = node.value ? compileOperand(compiler, node.value) : new Operand(() => None);
  const [slot, { generatorSlot }] = [compiler.spareSlot(), compiler];
  if (node.kind === "YieldFrom") {
    return (frame) => {
      const generator = frame.slots[generatorSlot] as PyGenerator;
      let source = frame.slots[slot];
      if (source === undefined) {
        const iterable = operand.read(frame);
        frame.at = node;
        source = iteratorOf(iterable);
        generator.message = None;
      }
      frame.slots[slot] = undefined;
      const result = delegate(generator, source);
      if (result === SUSPEND) frame.slots[slot] = source;
      return result;
    };
  }
  return (frame) => {
    const generator = frame.slots[generatorSlot] as PyGenerator;
    if (frame.slots[slot] === undefined) {
      generator.message = operand.read(frame);
      frame.slots[slot] = true;
      return SUSPEND;
    }
    frame.slots[slot] = undefined;
    throwInterruption(frame, node, generator);
    return generator.message;
  };
}

export function compileNestedYield(compiler: Compiler, node: Yield): Evaluate {
  if (!compiler.replay) return compileUnsupported(node, "'yield' in this place");
  const evaluate = compileYield(compiler, node);
  return (frame) => {
    const result = evaluate(frame);
    if (result === SUSPEND) throw SUSPEND;
    return result;
  };
}

/** Like `compiler.expression`, but the result is SUSPEND where the expression yields. */
export function resumableExpression(compiler: Compiler, node: Expression): Evaluate {
  if (!compiler.yieldsIn(node)) return compiler.expression(node);
  return isYield(node) && !containsYield(node.value)
    ? compileYield(compiler, node)
    : replayed(compiler, () => compiler.expression(node));
}

export function resumableTest(compiler: Compiler, node: Expression): Evaluate {
  if (!compiler.yieldsIn(node)) return compiler.test(node);
  const evaluate = resumableExpression(compiler, node);
  return (frame) => {
    const value = evaluate(frame);
    return value === SUSPEND ? SUSPEND : isTrue(value);
  };
}

/** A statement with a `yield` in it, other than those that a flat block lays out. */
export function compileYielding(compiler: Compiler, node: Statement): Execute {
  switch (node.kind) {
    case "Try":
    case "With":
      return compileStatement(compiler, node);
    case "Expression": {
      const evaluate = resumableExpression(compiler, node.value);
      return (frame) => (evaluate(frame) === SUSPEND ? SUSPEND : undefined);
    }
    case "Assign": {
      if (node.targets.some(containsYield)) break;
      const [evaluate, stores] = [
        resumableExpression(compiler, node.value),
        node.targets.map((target) => compileStore(compiler, target)),
      ];
      return (frame) => {
        const value = evaluate(frame);
        if (value === SUSPEND) return SUSPEND;
        for (const store of stores) store(frame, value);
        return undefined;
      };
    }
  }
  return replayed(compiler, () => compileStatement(compiler, node));
}
