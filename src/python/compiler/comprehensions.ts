import type { Comprehension, Expression, Statement } from "../../syntax/ast.ts";
import {
  Cell,
  enter,
  type Frame,
  iterate,
  newSlots,
  PyDict,
  PyList,
  PySet,
  setType,
  type Value,
} from "../core/index.ts";
import { Compiler, type Evaluate, type Execute } from "./compiler.ts";
import { compileClosure } from "./definitions.ts";
import { loopOver } from "./loops.ts";
import { compileTarget } from "./targets.ts";

/** A generator expression is the generator function that its clauses spell out. */
function generatorBody(node: Comprehension): Statement[] {
  const { from, to } = node.element;
  let body: Statement[] = [{ kind: "Expression", from, to, value: { kind: "Yield", from, to, value: node.element } }];
  for (const [index, { target, iterable, filters }] of [...node.clauses.entries()].reverse()) {
    for (const test of filters.toReversed()) body = [{ kind: "If", from, to, branches: [{ test, body }], orElse: [] }];
    const source: Expression =
      index === 0 ? { kind: "Name", from: iterable.from, to: iterable.to, id: ".0" } : iterable;
    body = [{ kind: "For", from, to, target, iterable: source, body, orElse: [], isAsync: false }];
  }
  return body;
}

function compileGenerator(compiler: Compiler, node: Comprehension): Evaluate {
  const [{ iterable }] = node.clauses;
  const outermost = compiler.expression(iterable);
  const makeFunction = compileClosure(compiler, node, "<genexpr>", () => generatorBody(node));
  return (frame) => {
    const source = outermost(frame);
    frame.at = iterable;
    const fn = makeFunction(frame);
    const slots = newSlots(fn.code);
    slots[0] = iterate(source);
    return enter(fn, slots);
  };
}

const EMPTY_RESULTS = { list: () => new PyList([]), set: () => new PySet(setType), dict: () => new PyDict() };

/** Adds one element to the result, which `resultSlot` holds while the comprehension runs. */
function compileAddition(compiler: Compiler, node: Comprehension, resultSlot: number): Execute {
  const element = compiler.expression(node.element);
  const key = node.key && compiler.expression(node.key);
  if (node.form === "list") {
    return (frame) => {
      const item = element(frame);
      (frame.slots[resultSlot] as PyList).items.push(item);
    };
  }
  return (frame) => {
    const first = (key ?? element)(frame);
    const value = key && element(frame);
    frame.at = node.key ?? node.element;
    if (value === undefined) (frame.slots[resultSlot] as PySet).add(first);
    else (frame.slots[resultSlot] as PyDict).set(first, value);
  };
}

export function compileComprehension(compiler: Compiler, node: Comprehension): Evaluate {
  if (node.form === "generator") return compileGenerator(compiler, node);
  const scope = compiler.scopeOf(node);
  // The other kinds run in the enclosing frame, but cannot see a class body's names.
  const inner = new Compiler(
    compiler.unit,
    scope,
    compiler.namePrefix,
    compiler.hasOwnNames && scope.frame.node.kind === "Module",
  );
  const resultSlot = compiler.spareSlot();
  const loopOf = (index: number): ((frame: Frame, source: Value) => Value | undefined) => {
    const { target, iterable, filters } = node.clauses[index];
    let body: Execute;
    if (index + 1 === node.clauses.length) body = compileAddition(inner, node, resultSlot);
    else {
      const [source, loop] = [inner.expression(node.clauses[index + 1].iterable), loopOf(index + 1)];
      body = (frame) => loop(frame, source(frame));
    }
    for (const filter of filters.toReversed()) {
      const [test, whenTrue] = [inner.test(filter), body];
      body = (frame) => (test(frame) ? whenTrue(frame) : undefined);
    }
    return loopOver(iterable, compileTarget(inner, target), body);
  };
  const [outermost, loop, empty] = [compiler.expression(node.clauses[0].iterable), loopOf(0), EMPTY_RESULTS[node.form]];
  const variables = [...scope.variables.values()];
  return (frame) => {
    const source = outermost(frame);
    for (const { slot, isCaptured } of variables) frame.slots[slot] = isCaptured ? new Cell(undefined) : undefined;
    const result = empty();
    frame.slots[resultSlot] = result;
    loop(frame, source);
    frame.slots[resultSlot] = undefined;
    return result;
  };
}
