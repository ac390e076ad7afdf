// count, cycle and repeat.
import {
  asSize,
  binaryOperation,
  defineConstructor,
  defineMethods,
  intValue,
  iterate,
  iteratorType,
  OPERATORS,
  PyIterator,
  repr,
  tick,
  typeError,
  typeName,
  typeOf,
  type Value,
} from "../../core/index.ts";
import { tool } from "./tool.ts";

const countType = iteratorType("itertools.count", true);
const repeatType = iteratorType("itertools.repeat", true);

class Count extends PyIterator {
  override cls = countType;

  constructor(
    public upcoming: Value,
    readonly step: Value,
  ) {
    super();
  }

  next(): Value {
    tick();
    const item = this.upcoming;
    this.upcoming = binaryOperation(OPERATORS["+"], item, this.step);
    return item;
  }
}

class Repeat extends PyIterator {
  override cls = repeatType;

  constructor(
    readonly item: Value,
    public left: number,
  ) {
    super();
  }

  next(): Value | undefined {
    tick();
    if (this.left === 0) return undefined;
    this.left--;
    return this.item;
  }
}

const isNumber = (value: Value): boolean =>
  ["__index__", "__int__", "__float__"].some((method) => typeOf(value).lookup(method) !== undefined) ||
  intValue(value) !== undefined;

defineConstructor(countType, "count(start?, step?)", (start = 0, step = 1) => {
  if (!isNumber(start) || !isNumber(step)) throw typeError("a number is required");
  return new Count(intValue(step) === 1 ? (intValue(start) ?? start) : start, step);
});
defineMethods<Count>(countType, {
  "__copy__()": ({ upcoming, step }) => new Count(upcoming, step),
  "__repr__()": (self) =>
    `${typeName(self.owner ?? self)}(${repr(self.upcoming)}${intValue(self.step) === 1 ? "" : `, ${repr(self.step)}`})`,
});

defineConstructor(
  repeatType,
  "repeat(object, times?)",
  (item, times?: Value) => new Repeat(item, times === undefined ? Infinity : Math.max(0, asSize(times))),
);
defineMethods<Repeat>(repeatType, {
  "__repr__()": (self) =>
    `${typeName(self.owner ?? self)}(${repr(self.item)}${self.left === Infinity ? "" : `, ${self.left}`})`,
});

const cycleType = tool("cycle(iterable, /)", (iterable) => {
  let source: PyIterator | undefined = iterate(iterable);
  const seen: Value[] = [];
  let position = 0;
  return () => {
    const item = source?.next();
    if (item !== undefined) {
      seen.push(item);
      return item;
    }
    source = undefined;
    return seen.length === 0 ? undefined : seen[position++ % seen.length];
  };
});

export const endlessTools = [countType, cycleType, repeatType];
