import { call, callSpecial } from "./call.ts";
import { defineMethods } from "./define.ts";
import { isError, pyError, typeError, unlessRaised } from "./errors.ts";
import { chargeCopy } from "./items.ts";
import { tick } from "./thread.ts";
import {
  builtinType,
  EMPTY_TUPLE,
  None,
  PyIterator,
  PyList,
  PyTuple,
  type PyType,
  typeName,
  typeOf,
  type Value,
} from "./values.ts";

/** An iterator written as a function that gives the next item, or undefined at the end. */
export class NativeIterator extends PyIterator {
  private isDone = false;

  constructor(
    type: PyType,
    private readonly advance: () => Value | undefined,
  ) {
    super();
    this.cls = type;
  }

  next(): Value | undefined {
    if (this.isDone) return undefined;
    tick();
    const item = this.advance();
    if (item === undefined) this.isDone = true;
    return item;
  }
}

/** Gives a type whose values are `PyIterator`s its `__iter__` and `__next__`. */
export function defineIterator(type: PyType): PyType {
  defineMethods<PyIterator>(type, {
    "__iter__()": (self) => self,
    "__next__()": (self) => {
      const item = self.next();
      if (item === undefined) throw pyError("StopIteration");
      return item;
    },
  });
  return type;
}

export const iteratorType = (name: string, subclassable = false): PyType =>
  defineIterator(builtinType(name, undefined, { subclassable }));

const indexIteratorType = iteratorType("iterator");

/** Walks an object that has `__getitem__` but no `__iter__`. */
function indexIterator(sequence: Value): PyIterator {
  let index = 0;
  return new NativeIterator(indexIteratorType, () => {
    try {
      return callSpecial(sequence, "__getitem__", index++);
    } catch (error) {
      if (isError(error, "IndexError") || isError(error, "StopIteration")) return undefined;
      throw error;
    }
  });
}

export function isIterable(value: Value): boolean {
  const type = typeOf(value);
  return (type.lookup("__iter__") ?? type.lookup("__getitem__") ?? None) !== None;
}

/** What the builtin `iter` returns, which may be an object of a Python class. */
export function iteratorOf(iterable: Value): Value {
  if (iterable instanceof PyIterator) return iterable;
  if (!isIterable(iterable)) throw typeError(`'${typeName(iterable)}' object is not iterable`);
  const iterator = callSpecial(iterable, "__iter__") ?? indexIterator(iterable);
  if (!(iterator instanceof PyIterator) && typeOf(iterator).lookup("__next__") === undefined) {
    throw typeError(`iter() returned non-iterator of type '${typeName(iterator)}'`);
  }
  return iterator;
}

class PythonIterator extends PyIterator {
  constructor(private readonly iterator: Value) {
    super();
    this.cls = indexIteratorType;
  }

  next(): Value | undefined {
    return unlessRaised("StopIteration", () => callSpecial(this.iterator, "__next__"));
  }
}

export function iterate(iterable: Value): PyIterator {
  const iterator = iteratorOf(iterable);
  return iterator instanceof PyIterator ? iterator : new PythonIterator(iterator);
}

export function forEachItem(iterable: Value, visit: (item: Value) => void): void {
  const iterator = iterate(iterable);
  for (let item = iterator.next(); item !== undefined; item = iterator.next()) visit(item);
}

/** The items in a new array. */
export function itemsOf(iterable: Value): Value[] {
  if (iterable instanceof PyList || iterable instanceof PyTuple) return copyOfItems(iterable.items);
  const items: Value[] = [];
  const iterator = iterate(iterable);
  for (let item = iterator.next(); item !== undefined; item = iterator.next()) items.push(item);
  return items;
}

export function copyOfItems(items: readonly Value[]): Value[] {
  chargeCopy(items.length);
  return items.slice();
}

/** Walks a list or tuple by position, so it sees items that are appended meanwhile. */
export class SequenceIterator extends PyIterator {
  private index = 0;

  constructor(
    type: PyType,
    private sequence: { readonly items: readonly Value[] },
  ) {
    super();
    this.cls = type;
  }

  next(): Value | undefined {
    tick();
    const { items } = this.sequence;
    if (this.index < items.length) return items[this.index++];
    this.sequence = EMPTY_TUPLE;
    return undefined;
  }
}

/** A StopIteration from the function ends the iteration, as it does in CPython. */
export const callOrEnd = (fn: Value, args: Value[]): Value | undefined =>
  unlessRaised("StopIteration", () => call(fn, args));
