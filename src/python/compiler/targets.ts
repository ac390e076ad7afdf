// Assignment in all its forms, and `del`.
import type { AnnotatedAssign, Assign, AugmentedAssign, Expression, Sequence } from "../../syntax/ast.ts";
import {
  deleteAttribute,
  deleteItem,
  EMPTY_LIST_HINT,
  type Frame,
  getItem,
  isIterable,
  itemsOf,
  iterate,
  PyDict,
  PyList,
  PyTuple,
  setItem,
  typeError,
  typeName,
  type Value,
  valueError,
  withHint,
} from "../core/index.ts";
import { compileOperation, compileTerm } from "./arithmetic.ts";
import { AttributeSite } from "./attributes.ts";
import type { Compiler, Evaluate, Execute, Store } from "./compiler.ts";
import { compileAnnotation } from "./definitions.ts";
import { quickItem } from "./expressions.ts";
import { compileOperand, Operand } from "./operand.ts";
import { compileDeleteName, compileLoad, compileStoreName, localSlot } from "./variables.ts";

const tooFew = (value: Value, expected: string, got: number) =>
  withHint(valueError(`not enough values to unpack (expected ${expected}, got ${got})`), () =>
    got === 0 && value instanceof PyList ? EMPTY_LIST_HINT : "",
  );

function unpackExactly(value: Value, count: number): readonly Value[] {
  const items: Value[] = [];
  const iterator = iterate(value);
  for (let item = iterator.next(); item !== undefined; item = iterator.next()) {
    if (items.push(item) > count) throw valueError(`too many values to unpack (expected ${count})`);
  }
  if (items.length < count) throw tooFew(value, `${count}`, items.length);
  return items;
}

function unpackWithStar(value: Value, count: number, starAt: number): readonly Value[] {
  const items = itemsOf(value);
  const spare = items.length - (count - 1);
  if (spare < 0) throw tooFew(value, `at least ${count - 1}`, items.length);
  return [...items.slice(0, starAt), new PyList(items.slice(starAt, starAt + spare)), ...items.slice(starAt + spare)];
}

/** A place to assign to. Like an `Operand`, it spares a local variable the call of a closure. */
export class Target {
  constructor(
    private readonly store: Store,
    private readonly slot: number,
  ) {}

  write(frame: Frame, value: Value): void {
    if (this.slot >= 0) frame.slots[this.slot] = value;
    else this.store(frame, value);
  }
}

export const compileTarget = (compiler: Compiler, node: Expression): Target =>
  new Target(compileStore(compiler, node), localSlot(compiler, node));

function compileUnpack(compiler: Compiler, node: Sequence): Store {
  const stores = node.items.map((item) => compileTarget(compiler, item.kind === "Starred" ? item.value : item));
  const starAt = node.items.findIndex(({ kind }) => kind === "Starred");
  const count = stores.length;
  return (frame, value) => {
    let items: readonly Value[];
    if (starAt < 0 && value instanceof PyTuple && value.items.length === count) items = value.items;
    else if (starAt < 0 && value instanceof PyList && value.items.length === count) items = value.items.slice();
    else {
      frame.at = node;
      if (!isIterable(value)) throw typeError(`cannot unpack non-iterable ${typeName(value)} object`);
      items = starAt < 0 ? unpackExactly(value, count) : unpackWithStar(value, count, starAt);
    }
    for (let index = 0; index < count; index++) stores[index].write(frame, items[index]);
  };
}

function storeItem(frame: Frame, node: Expression, container: Value, key: Value, value: Value): void {
  if (container instanceof PyList && typeof key === "number" && key >= 0 && key < container.items.length) {
    container.items[key] = value;
    return;
  }
  frame.at = node;
  if (container instanceof PyDict) container.set(key, value);
  else setItem(container, key, value);
}

export function compileStore(compiler: Compiler, node: Expression): Store {
  switch (node.kind) {
    case "Name":
      return compileStoreName(compiler, node);
    case "Attribute": {
      const [object, site] = [compileOperand(compiler, node.object), new AttributeSite(compiler, node)];
      return (frame, value) => site.store(frame, object.read(frame), value);
    }
    case "Subscript": {
      const [object, index] = [compileOperand(compiler, node.object), compileOperand(compiler, node.index)];
      return (frame, value) => storeItem(frame, node, object.read(frame), index.read(frame), value);
    }
    case "Tuple":
    case "List":
      return compileUnpack(compiler, node);
    default:
      throw new Error(`a ${node.kind} is no assignment target`);
  }
}

function compileAssignTo(compiler: Compiler, target: Expression, evaluate: Evaluate): Execute {
  const slot = localSlot(compiler, target);
  if (slot >= 0) {
    return (frame) => {
      frame.slots[slot] = evaluate(frame);
    };
  }
  const store = compileStore(compiler, target);
  return (frame) => {
    store(frame, evaluate(frame));
  };
}

export function compileAssign(compiler: Compiler, node: Assign): Execute {
  const evaluate = compiler.expression(node.value);
  if (node.targets.length === 1) return compileAssignTo(compiler, node.targets[0], evaluate);
  const stores = node.targets.map((target) => compileStore(compiler, target));
  return (frame) => {
    const value = evaluate(frame);
    for (const store of stores) store(frame, value);
  };
}

/** The value that `target += ...` assigns. */
export const compileUpdate = (compiler: Compiler, node: AugmentedAssign, current: Operand): Evaluate =>
  compileOperation(node, node.operator, current, compileTerm(compiler, node.value), true);

export function compileAugmentedAssign(compiler: Compiler, node: AugmentedAssign): Execute {
  const { target } = node;

  const updated = (current: Evaluate): Evaluate =>
    compileUpdate(compiler, node, new Operand(compiler.replay?.remember(current) ?? current));
  if (target.kind !== "Attribute" && target.kind !== "Subscript")
    return compileAssignTo(compiler, target, compileUpdate(compiler, node, compileOperand(compiler, target)));

  // The object and the key are evaluated once, and wait in spare slots for the read and the write.
  const [object, objectSlot] = [compileOperand(compiler, target.object), compiler.spareSlot()];
  if (target.kind === "Attribute") {
    const [loadSite, storeSite] = [new AttributeSite(compiler, target), new AttributeSite(compiler, target)];
    const evaluate = updated((frame) => loadSite.load(frame, frame.slots[objectSlot] as Value));
    return (frame) => {
      const owner = object.read(frame);
      frame.slots[objectSlot] = owner;
      storeSite.store(frame, owner, evaluate(frame));
    };
  }
  const [index, keySlot] = [compiler.expression(target.index), compiler.spareSlot()];
  const evaluate = updated((frame) => {
    const container = frame.slots[objectSlot] as Value;
    const key = frame.slots[keySlot] as Value;
    frame.at = target;
    return quickItem(container, key) ?? getItem(container, key);
  });
  return (frame) => {
    const container = object.read(frame);
    const key = index(frame);
    frame.slots[objectSlot] = container;
    frame.slots[keySlot] = key;
    storeItem(frame, target, container, key, evaluate(frame));
  };
}

export function compileAnnotatedAssign(compiler: Compiler, node: AnnotatedAssign): Execute {
  const { target, value } = node;
  const steps: ((frame: Frame) => unknown)[] = [];
  if (value) steps.push(compileAssignTo(compiler, target, compiler.expression(value)));
  else if (target.kind === "Attribute") steps.push(compiler.expression(target.object));
  else if (target.kind === "Subscript")
    steps.push(compiler.expression(target.object), compiler.expression(target.index));
  // Inside a function, annotations are not even evaluated.
  if (!compiler.scope.hasLocals) {
    const annotation = compileAnnotation(compiler, node.annotation);
    const annotations = compileLoad(compiler, { kind: "Name", from: node.from, to: node.to, id: "__annotations__" });
    const name = node.isSimple && target.kind === "Name" ? compiler.scope.mangle(target.id) : undefined;
    steps.push(name === undefined ? annotation : (frame) => setItem(annotations(frame), name, annotation(frame)));
  }
  return (frame) => {
    for (const step of steps) step(frame);
  };
}

export function compileDelete(compiler: Compiler, node: Expression): (frame: Frame) => void {
  switch (node.kind) {
    case "Name":
      return compileDeleteName(compiler, node);
    case "Attribute":
    case "Subscript": {
      const object = compiler.expression(node.object);
      const name = node.kind === "Attribute" ? compiler.scope.mangle(node.name.id) : "";
      const index = node.kind === "Subscript" ? compiler.expression(node.index) : undefined;
      return (frame) => {
        const [owner, key] = [object(frame), index?.(frame)];
        frame.at = node;
        if (key === undefined) deleteAttribute(owner, name);
        else deleteItem(owner, key);
      };
    }
    case "Tuple":
    case "List": {
      const deletions = node.items.map((item) => compileDelete(compiler, item));
      return (frame) => {
        for (const deletion of deletions) deletion(frame);
      };
    }
    default:
      throw new Error(`a ${node.kind} cannot be deleted`);
  }
}
