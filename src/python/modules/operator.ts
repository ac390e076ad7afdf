import type { UnaryOperator } from "../../syntax/ast.ts";
import {
  asIndex,
  asStr,
  binaryOperation,
  builtinsModule,
  builtinType,
  COMPARISONS,
  call,
  callMethod,
  callSpecial,
  compare,
  contains,
  defineConstructor,
  defineMethods,
  deleteItem,
  dictType,
  type FunctionTable,
  forEachItem,
  getAttribute,
  getItem,
  inPlaceOperation,
  intValue,
  isInstance,
  isSameOrEqual,
  isTrue,
  iterate,
  type Kwargs,
  lengthOf,
  None,
  NotImplemented,
  nativeFunctions,
  OPERATORS,
  PyObject,
  PyTuple,
  type PyType,
  repr,
  setItem,
  showOnce,
  takeKeywords,
  typeError,
  typeName,
  typeOf,
  unaryOperation,
  unlessRaised,
  type Value,
  valueError,
  variadic,
} from "../core/index.ts";

/** An itemgetter, an attrgetter or a methodcaller. */
class Accessor extends PyObject {
  constructor(
    type: PyType,
    readonly access: (target: Value) => Value,
    readonly args: readonly Value[],
    readonly kwargs: Kwargs | undefined,
  ) {
    super();
    this.cls = type;
  }
}

function accessorType(
  name: string,
  prepare: (args: Value[], kwargs: Kwargs | undefined) => Accessor["access"],
): PyType {
  const type = builtinType(`operator.${name}`);
  const create = variadic((args, kwargs) => {
    if (args.length === 0) throw typeError(`${name} expected 1 argument, got 0`);
    return new Accessor(type, prepare(args, kwargs), args, kwargs);
  });
  defineConstructor(type, `${name}(*args)`, create);
  defineMethods<Accessor>(type, {
    "__call__(obj, /)": (self, target) => self.access(target),
    "__repr__()": (self) =>
      showOnce(self, `operator.${name}(...)`, () => {
        const keywords = Array.from(self.kwargs ?? [], ([keyword, value]) => `${keyword}=${repr(value)}`);
        return `operator.${name}(${[...self.args.map(repr), ...keywords].join(", ")})`;
      }),
  });
  return type;
}

/** One argument gets a value, several get a tuple. */
const getterType = (name: string, readerOf: (argument: Value) => Accessor["access"]): PyType =>
  accessorType(name, (args, kwargs) => {
    takeKeywords(name, kwargs);
    const readers = args.map(readerOf);
    return readers.length === 1 ? readers[0] : (target) => new PyTuple(readers.map((read) => read(target)));
  });

function concatenate(operation: typeof binaryOperation, a: Value, b: Value): Value {
  if (typeOf(a).lookup("__getitem__") === undefined || isInstance(a, dictType))
    throw typeError(`'${typeName(a)}' object can't be concatenated`);
  return operation(OPERATORS["+"], a, b);
}

function lengthHint(object: Value, fallback: Value = 0): Value {
  const otherwise = asIndex(fallback);
  const hint =
    unlessRaised("TypeError", () => lengthOf(object)) ??
    unlessRaised("TypeError", () => callSpecial(object, "__length_hint__"));
  if (hint === undefined || hint === NotImplemented) return otherwise;
  const length = intValue(hint);
  if (length === undefined) throw typeError(`__length_hint__ must be an integer, not ${typeName(hint)}`);
  if (length < 0) throw valueError("__length_hint__() should return >= 0");
  return length;
}

const UNARY: Record<string, UnaryOperator> = { neg: "-", pos: "+", inv: "~", invert: "~" };

/** Each of these also goes by its special name: `add` and `__add__`. */
function operations(): FunctionTable {
  const table: FunctionTable = {
    "not_(a, /)": (a) => !isTrue(a),
    "index(a, /)": asIndex,
    "concat(a, b, /)": (a, b) => concatenate(binaryOperation, a, b),
    "iconcat(a, b, /)": (a, b) => concatenate(inPlaceOperation, a, b),
    "contains(a, b, /)": contains,
    "getitem(a, b, /)": getItem,
    "setitem(a, b, c, /)": (container, key, value) => {
      setItem(container, key, value);
      return None;
    },
    "delitem(a, b, /)": (container, key) => {
      deleteItem(container, key);
      return None;
    },
    "call(obj, /, *args, **kwargs)": variadic(([callee, ...args], kwargs) => {
      if (callee === undefined) throw typeError("call expected at least 1 argument, got 0");
      return call(callee, args, kwargs);
    }),
  };
  for (const operator of Object.values(OPERATORS)) {
    if (operator === OPERATORS.divmod) continue;
    const stem = operator.method.slice(2, -2);
    table[`${stem.replace(/^(and|or)$/, "$1_")}(a, b, /)`] = (a, b) => binaryOperation(operator, a, b);
    table[`i${stem}(a, b, /)`] = (a, b) => inPlaceOperation(operator, a, b);
  }
  for (const comparison of Object.values(COMPARISONS))
    table[`${comparison.method.slice(2, -2)}(a, b, /)`] = (a, b) => compare(comparison, a, b);
  for (const [name, symbol] of Object.entries(UNARY)) table[`${name}(a, /)`] = (a) => unaryOperation(symbol, a);
  return table;
}

const queries: FunctionTable = {
  "truth(a, /)": isTrue,
  "is_(a, b, /)": (a, b) => a === b,
  "is_not(a, b, /)": (a, b) => a !== b,
  "length_hint(obj, default?, /)": lengthHint,
  "countOf(a, b, /)": (iterable, wanted) => {
    let count = 0;
    forEachItem(iterable, (item) => {
      if (isSameOrEqual(item, wanted)) count++;
    });
    return count;
  },
  "indexOf(a, b, /)": (iterable, wanted) => {
    const iterator = iterate(iterable);
    for (let index = 0, item = iterator.next(); item !== undefined; index++, item = iterator.next())
      if (isSameOrEqual(item, wanted)) return index;
    throw valueError("sequence.index(x): x not in sequence");
  },
};

export default (): Record<string, Value> => {
  const named = { ...nativeFunctions(operations()), abs: getAttribute(builtinsModule, "abs") };
  return {
    ...named,
    ...Object.fromEntries(Object.entries(named).map(([name, fn]) => [`__${name.replace(/_$/, "")}__`, fn])),
    ...nativeFunctions(queries),
    itemgetter: getterType("itemgetter", (key) => (target) => getItem(target, key)),
    attrgetter: getterType("attrgetter", (path) => {
      const names = asStr(path, "attribute name").split(".");
      return (target) => names.reduce<Value>((object, name) => getAttribute(object, name), target);
    }),
    methodcaller: accessorType("methodcaller", ([method, ...args], kwargs) => {
      const name = asStr(method, "method name");
      return (target) => callMethod(target, name, [...args], kwargs && new Map(kwargs));
    }),
  };
};
