// What a protocol can do with a reading. Most operations give another reading; the rest need an assumed value.
import {
  asIndex,
  asStr,
  binaryOperation,
  builtinsModule,
  call,
  callMethod,
  compare,
  comparisonMethods,
  contains,
  defineMethods,
  findAttribute,
  format,
  fullHash,
  getAttribute,
  getItem,
  isCallable,
  iterate,
  type MethodTable,
  None,
  NotImplemented,
  noAttributeError,
  OPERATORS,
  PyDict,
  PyFloat,
  PyList,
  protocolFrame,
  repr,
  str,
  UNARY_METHODS,
  unaryOperation,
  type Value,
  variadicMethod,
} from "../../python/core/index.ts";
import type { UnaryOperator } from "../../syntax/ast.ts";
import { pathTo } from "../../syntax/walk.ts";
import { PyUnit, Quantity } from "../quantity.ts";
import { assumeTruth, assumeValue, valueIfGiven } from "./assumptions.ts";
import { Derived, Measured, type Reading, readingType, textOf } from "./reading.ts";

const callBuiltin = (name: string, args: Value[]): Value => callMethod(builtinsModule, name, args);

const infix = (a: Value, symbol: string, b: Value, compute: (a: Value, b: Value) => Value): Reading =>
  new Derived(
    [a, b],
    ([x, y]) => compute(x, y),
    ([x, y]) => `${x} ${symbol} ${y}`,
    symbol,
  );

const throughBuiltin = (name: string, args: Value[]): Reading =>
  new Derived(
    args,
    (values) => callBuiltin(name, values),
    (texts) => `${name}(${texts.join(", ")})`,
  );

const isPlain = (value: Value): boolean => typeof value !== "object" || value instanceof PyFloat;

/**
 * A part of a measured value is measured too: nothing is known of the result's shape.
 * `take` finds it in a value that was given for the whole.
 */
const partOf = (self: Reading, suffix: string, compute: (value: Value) => Value, take = compute): Reading =>
  self instanceof Measured
    ? new Measured(self.command, self.source + suffix, self.text + suffix, {
        reading: self,
        take,
        // Drivers other than SiLA's give a bare number, which protocols written for SiLA look for in `.Response.value`.
        takeExactly: (value) => (isPlain(value) && !/^\.(Response|value)$/.test(suffix) ? compute(value) : take(value)),
      })
    : new Derived(
        [self],
        ([value]) => compute(value),
        ([text]) => `(${text})${suffix}`,
      );

function factAbout(self: Reading, describe: (text: string) => string, compute: (value: Value) => Value): Reading {
  if (!(self instanceof Measured))
    return new Derived(
      [self],
      ([value]) => compute(value),
      ([text]) => describe(text),
    );
  const take = (value: Value) => (isPlain(value) && typeof value !== "string" ? undefined : compute(value));
  return new Measured(self.command, describe(self.source), describe(self.text), {
    reading: self,
    take,
    takeExactly: compute,
  });
}

// A plain value that was given for a whole result stands for each of its parts, so `0.3` serves for `.Response.value`.
const givenAttribute = (value: Value, name: string): Value =>
  value instanceof PyDict
    ? (value.get(name) ?? findAttribute(value, name) ?? getItem(value, name))
    : isPlain(value)
      ? (findAttribute(value, name) ?? value)
      : getAttribute(value, name);

function givenItem(value: Value, key: Value): Value {
  if (isPlain(value) && (typeof value !== "string" || typeof key === "string")) return value;
  // The keys of a readings file are all text.
  return getItem(value, value instanceof PyDict ? str(key) : key);
}

const itemOf = (self: Reading, key: Value): Reading =>
  partOf(
    self,
    `[${textOf(key)}]`,
    (value) => getItem(value, key),
    (value) => givenItem(value, key),
  );

export const lengthReading = (self: Reading): Reading =>
  factAbout(
    self,
    (text) => `len(${text})`,
    (value) => callBuiltin("len", [value]),
  );

const lengthOf = (self: Reading): number => Number(asIndex(assumeValue(lengthReading(self))));

function iterateOver(self: Reading): Value {
  const given = valueIfGiven(self);
  if (given instanceof PyDict) return iterate(assumeValue(self));
  const length = given === undefined || isPlain(given) ? targetCount() : undefined;
  return iterate(new PyList(Array.from({ length: length ?? lengthOf(self) }, (_, index) => itemOf(self, index))));
}

/** In `low, high = reading`, the protocol itself says how long the reading is. */
function targetCount(): number | undefined {
  const frame = protocolFrame();
  const node = frame && pathTo(frame.fn.code.scope.node, frame.at).at(-1);
  const target = node?.kind === "Assign" ? node.targets[0] : node;
  return target?.kind === "Tuple" || target?.kind === "List" ? target.items.length : undefined;
}

const methods: MethodTable<Reading> = {
  ...comparisonMethods<Reading>((self, other, comparison) =>
    infix(self, comparison.symbol, other, (a, b) => compare(comparison, a, b)),
  ),
  "__getattr__(name)": (self, key) => {
    const name = asStr(key, "attribute name");
    if (name.startsWith("_")) throw noAttributeError(self, name);
    return partOf(
      self,
      `.${name}`,
      (value) => getAttribute(value, name),
      (value) => givenAttribute(value, name),
    );
  },
  "__getitem__(key)": itemOf,
  "__call__(*args)": variadicMethod((self, args, kwargs) =>
    partOf(
      self,
      `(${args.map(textOf).join(", ")})`,
      (value) => call(value, [...args], kwargs),
      (value) => (isCallable(value) ? call(value, [...args], kwargs) : value),
    ),
  ),
  "__abs__()": (self) => throughBuiltin("abs", [self]),
  "__round__(ndigits?)": (self, digits = None) => throughBuiltin("round", digits === None ? [self] : [self, digits]),
  "__bool__()": assumeTruth,
  "__contains__(item)": (self, item) =>
    assumeTruth(
      factAbout(
        self,
        (text) => `${textOf(item)} in ${text}`,
        (value) => contains(value, item),
      ),
    ),
  "__len__()": lengthOf,
  "__iter__()": iterateOver,
  "__int__()": (self) => callBuiltin("int", [assumeValue(self)]),
  "__float__()": (self) => callBuiltin("float", [assumeValue(self)]),
  "__index__()": (self) => asIndex(assumeValue(self)),
  "__hash__()": (self) => fullHash(assumeValue(self)),
  "__str__()": (self) => str(assumeValue(self)),
  "__format__(spec)": (self, spec) => format(assumeValue(self), str(spec)),
  "__repr__()": (self) => repr(assumeValue(self)),
};

for (const operator of Object.values(OPERATORS)) {
  const apply = (a: Value, b: Value): Value => binaryOperation(operator, a, b);
  const combine = (a: Value, b: Value): Reading =>
    operator === OPERATORS.divmod ? throughBuiltin("divmod", [a, b]) : infix(a, operator.symbol, b, apply);
  methods[`${operator.method}(other)`] = (self, other) =>
    other instanceof PyUnit || other instanceof Quantity ? NotImplemented : combine(self, other);
  methods[`${operator.reflected}(other)`] = (self, other) => combine(other, self);
}

for (const [symbol, name] of Object.entries(UNARY_METHODS)) {
  methods[`${name}()`] = (self) =>
    new Derived(
      [self],
      ([value]) => unaryOperation(symbol as UnaryOperator, value),
      ([text]) => symbol + text,
      symbol,
    );
}

defineMethods(readingType, methods);
