// Generators without a second evaluator.
//
// A `yield` ends its statement with SUSPEND. Each statement around it notes in a spare slot which
// of its parts was running, and passes the signal up. To resume, the body is simply run again: each
// of them finds its note and goes straight to that part.
//
// A `yield` deep inside an expression throws instead, and the expression is replayed on resuming,
// with the parts that had been evaluated read back from memory. That is slower, and rare.
import type { Expression, For, If, Node, Statement, While, Yield } from "../../syntax/ast.ts";
import { outerChildren } from "../../syntax/walk.ts";
import {
  BREAK,
  CONTINUE,
  chained,
  type Frame,
  isTrue,
  iterate,
  iteratorOf,
  None,
  type PyGenerator,
  type PyIterator,
  PyList,
  SUSPEND,
  type Value,
} from "../core/index.ts";
import { delegate } from "../types/generator.ts";
import type { Compiler, Evaluate, Execute } from "./compiler.ts";
import { compileUnsupported } from "./expressions.ts";
import { closingOwnGenerator, countRound } from "./loops.ts";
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

/** Gives SUSPEND when it yields, and the value of the expression when it is resumed. */
function compileYield(compiler: Compiler, node: Yield): Evaluate {
  const operand: Evaluate = node.value ? compiler.expression(node.value) : () => None;
  const [slot, { generatorSlot }] = [compiler.spareSlot(), compiler];
  if (node.kind === "YieldFrom") {
    return (frame) => {
      const generator = frame.slots[generatorSlot] as PyGenerator;
      let source = frame.slots[slot];
      if (source === undefined) {
        const iterable = operand(frame);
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
      generator.message = operand(frame);
      frame.slots[slot] = true;
      return SUSPEND;
    }
    frame.slots[slot] = undefined;
    const { interruption } = generator;
    if (!interruption) return generator.message;
    generator.interruption = undefined;
    frame.at = node;
    throw chained(interruption);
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

function resumableTest(compiler: Compiler, node: Expression): Evaluate {
  if (!compiler.yieldsIn(node)) return compiler.test(node);
  const evaluate = resumableExpression(compiler, node);
  return (frame) => {
    const value = evaluate(frame);
    return value === SUSPEND ? SUSPEND : isTrue(value);
  };
}

export function resumableBlock(compiler: Compiler, statements: readonly Execute[]): Execute {
  const slot = compiler.spareSlot();
  return (frame) => {
    let index = (frame.slots[slot] ?? 0) as number;
    frame.slots[slot] = undefined;
    for (; index < statements.length; index++) {
      const ending = statements[index](frame);
      if (ending === SUSPEND) frame.slots[slot] = index;
      if (ending !== undefined) return ending;
    }
    return undefined;
  };
}

function resumableIf(compiler: Compiler, node: If): Execute {
  const tests = node.branches.map(({ test }) => resumableTest(compiler, test));
  const bodies = [...node.branches.map(({ body }) => compiler.block(body)), compiler.block(node.orElse)];
  const slot = compiler.spareSlot();
  // The note is the index of a test, or the complement of the index of a body.
  return (frame) => {
    let note = (frame.slots[slot] ?? 0) as number;
    frame.slots[slot] = undefined;
    while (note >= 0) {
      const truth = note < tests.length ? tests[note](frame) : true;
      if (truth === SUSPEND) break;
      note = truth ? ~note : note + 1;
    }
    const ending = note < 0 ? bodies[~note](frame) : SUSPEND;
    if (ending === SUSPEND) frame.slots[slot] = note;
    return ending;
  };
}

/** `advance` says whether there is another round, or gives SUSPEND. */
function resumableLoop(
  compiler: Compiler,
  node: For | While,
  advance: (frame: Frame, isFirst: boolean) => Value,
): Execute {
  const [body, orElse, slot] = [compiler.block(node.body), compiler.block(node.orElse), compiler.spareSlot()];
  const [STARTING, ADVANCING, IN_BODY, IN_ELSE] = [0, 1, 2, 3];
  return (frame) => {
    let phase = (frame.slots[slot] ?? STARTING) as number;
    frame.slots[slot] = undefined;
    for (;;) {
      let ending: Value | undefined;
      if (phase <= ADVANCING) {
        const hasRound = advance(frame, phase === STARTING);
        if (hasRound === SUSPEND) ending = SUSPEND;
        else phase = hasRound ? IN_BODY : IN_ELSE;
      }
      ending ??= phase === IN_BODY ? body(frame) : orElse(frame);
      if (ending === SUSPEND) frame.slots[slot] = phase;
      if (phase !== IN_BODY) return ending;
      if (ending !== undefined && ending !== CONTINUE) return ending === BREAK ? undefined : ending;
      countRound(frame, node);
      phase = ADVANCING;
    }
  };
}

function resumableFor(compiler: Compiler, node: For): Execute {
  const [source, store, slot] = [
    resumableExpression(compiler, node.iterable),
    compileStore(compiler, node.target),
    compiler.spareSlot(),
  ];
  const advance = (frame: Frame, isFirst: boolean): Value => {
    const iterable = isFirst ? source(frame) : undefined;
    if (iterable === SUSPEND) return SUSPEND;
    frame.at = node.iterable;
    if (iterable !== undefined) frame.slots[slot] = iterate(iterable);
    const item = (frame.slots[slot] as PyIterator).next();
    if (item !== undefined) store(frame, item);
    return item !== undefined;
  };
  return closingOwnGenerator(node, slot, resumableLoop(compiler, node, advance));
}

export function compileResumable(compiler: Compiler, node: Statement): Execute {
  switch (node.kind) {
    case "If":
      return resumableIf(compiler, node);
    case "While":
      return resumableLoop(compiler, node, resumableTest(compiler, node.test));
    case "For":
      return resumableFor(compiler, node);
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
