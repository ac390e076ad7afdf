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
  PyFunction,
  PyInstance,
  PyList,
  protocolFrame,
  repr,
  str,
  typeOf,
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
import { isRisky, withRisk } from "./risks.ts";

const callBuiltin = (name: string, args: Value[]): Value => callMethod(builtinsModule, name, args);

const infix = (a: Value, symbol: string, b: Value, compute: (a: Value, b: Value) => Value): Derived =>
  new Derived(
    [a, b],
    ([x, y]) => compute(x, y),
    ([x, y]) => `${x} ${symbol} ${y}`,
    symbol,
  );

const throughBuiltin = (name: string, args: Value[]): Derived =>
  new Derived(
    args,
    (values) => callBuiltin(name, values),
    (texts) => `${name}(${texts.join(", ")})`,
  );

const isOwnFunction = (value: Value | undefined): boolean => value instanceof PyFunction && !value.code.unit.isLibrary;

/** An object that the protocol has taught to be a number. */
export const hasOwnCode = (value: Value): boolean =>
  value instanceof PyInstance &&
  ["__float__", "__int__", "__index__"].some((name) => isOwnFunction(value.cls.lookup(name)));

/**
 * The protocol's own operator `name` of `other`, run at once as it would be for a number; undefined if there is none.
 * Put off, it would run each time that the result is worked out. `apply` is the operation, for when it declines a reading.
 */
function byOwnOperator(self: Reading, other: Value, name: string, apply: (value: Value) => Value): Value | undefined {
  const method = typeOf(other).lookup(name);
  if (method === undefined || !isOwnFunction(method)) return undefined;
  const result = call(method, [other, self]);
  return result === NotImplemented ? apply(assumeValue(self)) : result;
}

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
  ...comparisonMethods<Reading>(
    (self, other, comparison) =>
      byOwnOperator(self, other, comparison.reflected, (value) => compare(comparison, value, other)) ??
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
  const combine = (a: Value, b: Value): Reading => {
    const result =
      operator === OPERATORS.divmod ? throughBuiltin("divmod", [a, b]) : infix(a, operator.symbol, b, apply);
    return isRisky(operator.symbol, [a, b]) ? withRisk(result) : result;
  };
  methods[`${operator.method}(other)`] = (self, other) =>
    other instanceof PyUnit || other instanceof Quantity
      ? NotImplemented
      : (byOwnOperator(self, other, operator.reflected, (value) => apply(value, other)) ?? combine(self, other));
  methods[`${operator.reflected}(other)`] = (self, other) =>
    // The protocol's own operator has had its turn, and wants a number.
    isOwnFunction(typeOf(other).lookup(operator.method)) ? apply(other, assumeValue(self)) : combine(other, self);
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
