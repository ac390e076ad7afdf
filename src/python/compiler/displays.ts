// Tuples, lists, sets and dicts that are written out.
import type { Dict, Expression, Sequence } from "../../syntax/ast.ts";
import {
  type Frame,
  forEachEntry,
  isIterable,
  isMapping,
  itemsOf,
  PyDict,
  PyList,
  PySet,
  PyTuple,
  setType,
  typeError,
  typeName,
  type Value,
} from "../core/index.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import { constantValue } from "./expressions.ts";
import { compileOperand } from "./operand.ts";

function compileStarred(compiler: Compiler, node: Expression & { value: Expression }): (frame: Frame) => PyTuple {
  const operand = compiler.expression(node.value);
  const unpack = (frame: Frame): PyTuple => {
    const iterable = operand(frame);
    frame.at = node;
    if (!isIterable(iterable)) throw typeError(`value after * must be an iterable, not ${typeName(iterable)}`);
    return new PyTuple(itemsOf(iterable));
  };
  return compiler.replay ? compiler.replay.remember(unpack) : unpack;
}

/** Evaluates items into a new array, unpacking the starred ones. */
export function compileItems(compiler: Compiler, nodes: readonly Expression[]): (frame: Frame) => Value[] {
  if (nodes.every(({ kind }) => kind !== "Starred")) {
    const items = nodes.map((node) => compileOperand(compiler, node));
    const [first, second, third] = items;
    if (items.length === 1) return (frame) => [first.read(frame)];
    if (items.length === 2) return (frame) => [first.read(frame), second.read(frame)];
    if (items.length === 3) return (frame) => [first.read(frame), second.read(frame), third.read(frame)];
    return (frame) => items.map((item) => item.read(frame));
  }
  const parts = nodes.map((node): ((frame: Frame) => readonly Value[]) => {
    if (node.kind !== "Starred") return compileItems(compiler, [node]);
    const unpack = compileStarred(compiler, node);
    return (frame) => unpack(frame).items;
  });
  return (frame) => {
    const items: Value[] = [];
    for (const part of parts) for (const item of part(frame)) items.push(item);
    return items;
  };
}

function setOf(items: readonly Value[]): PySet {
  const set = new PySet(setType);
  for (const item of items) set.add(item);
  return set;
}

export function compileSequence(compiler: Compiler, node: Sequence): Evaluate {
  const items = compileItems(compiler, node.items);
  if (node.kind === "Tuple") return (frame) => new PyTuple(items(frame));
  if (node.kind === "List") return (frame) => new PyList(items(frame));
  const isConstant = node.items.length > 2 && node.items.every((item) => constantValue(item) !== undefined);
  let constant: PySet | undefined;
  return (frame) => {
    if (!isConstant) {
      const values = items(frame);
      frame.at = node;
      return setOf(values);
    }
    // CPython folds such a display into a frozenset, rebuilds that once, and copies it. Each step can change the order.
    constant ??= setOf(setOf(items(frame)).toArray());
    const set = new PySet(setType);
    set.merge(constant);
    return set;
  };
}

export function compileDict(compiler: Compiler, node: Dict): Evaluate {
  const entries = node.entries.map(({ key, value }) => ({
    key: key && compiler.expression(key),
    value: compiler.expression(value),
    at: key ?? value,
  }));
  return (frame) => {
    const dict = new PyDict();
    for (const entry of entries) {
      const key = entry.key?.(frame);
      const value = entry.value(frame);
      frame.at = entry.at;
      if (key !== undefined) dict.set(key, value);
      else if (isMapping(value)) forEachEntry(value, (name, item) => dict.set(name, item));
      else throw typeError(`'${typeName(value)}' object is not a mapping`);
    }
    return dict;
  };
}
