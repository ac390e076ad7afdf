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
  defineMethods,
  format,
  fullHash,
  getAttribute,
  getItem,
  iterate,
  type MethodTable,
  None,
  noAttributeError,
  OPERATORS,
  PyList,
  str,
  UNARY_METHODS,
  unaryOperation,
  type Value,
  variadicMethod,
} from "../../python/core/index.ts";
import type { UnaryOperator } from "../../syntax/ast.ts";
import { assumeTruth, assumeValue } from "./assumptions.ts";
import { Derived, Measured, measuredIn, partsOf, type Reading, readingType, textOf } from "./reading.ts";

const callBuiltin = (name: string, args: Value[]): Value => callMethod(builtinsModule, name, args);

const infix = (a: Value, symbol: string, b: Value, compute: (a: Value, b: Value) => Value): Reading =>
  new Derived(
    [a, b],
    ([x, y]) => compute(x, y),
    ([x, y]) => `${x} ${symbol} ${y}`,
    true,
  );

const throughBuiltin = (name: string, args: Value[]): Reading =>
  new Derived(
    args,
    (values) => callBuiltin(name, values),
    (texts) => `${name}(${texts.join(", ")})`,
  );

/** A part of a measured value is measured too: nothing is known of the result's shape. */
const partOf = (self: Reading, suffix: string, compute: (value: Value) => Value): Reading =>
  self instanceof Measured
    ? new Measured(self.command, self.text + suffix)
    : new Derived(
        [self],
        ([value]) => compute(value),
        ([text]) => `(${text})${suffix}`,
      );

const factAbout = (self: Reading, text: string): Measured => new Measured(measuredIn(partsOf(self))[0].command, text);

const itemOf = (self: Reading, key: Value): Reading => partOf(self, `[${textOf(key)}]`, (value) => getItem(value, key));
const lengthOf = (self: Reading): number => Number(asIndex(assumeValue(factAbout(self, `len(${self.text})`))));

const methods: MethodTable<Reading> = {
  ...comparisonMethods<Reading>((self, other, comparison) =>
    infix(self, comparison.symbol, other, (a, b) => compare(comparison, a, b)),
  ),
  "__getattr__(name)": (self, key) => {
    const name = asStr(key, "attribute name");
    if (name.startsWith("_")) throw noAttributeError(self, name);
    return partOf(self, `.${name}`, (value) => getAttribute(value, name));
  },
  "__getitem__(key)": itemOf,
  "__call__(*args)": variadicMethod((self, args, kwargs) =>
    partOf(self, `(${args.map(textOf).join(", ")})`, (value) => call(value, [...args], kwargs)),
  ),
  "__abs__()": (self) => throughBuiltin("abs", [self]),
  "__round__(ndigits?)": (self, digits = None) => throughBuiltin("round", digits === None ? [self] : [self, digits]),
  "__bool__()": assumeTruth,
  "__contains__(item)": (self, item) => assumeTruth(factAbout(self, `${textOf(item)} in ${self.text}`)),
  "__len__()": lengthOf,
  "__iter__()": (self) =>
    iterate(new PyList(Array.from({ length: lengthOf(self) }, (_, index) => itemOf(self, index)))),
  "__int__()": (self) => callBuiltin("int", [assumeValue(self)]),
  "__float__()": (self) => callBuiltin("float", [assumeValue(self)]),
  "__index__()": (self) => asIndex(assumeValue(self)),
  "__hash__()": (self) => fullHash(assumeValue(self)),
  "__str__()": (self) => str(assumeValue(self)),
  "__format__(spec)": (self, spec) => format(assumeValue(self), str(spec)),
  "__repr__()": (self) => `<reading ${self.text}>`,
};

for (const operator of Object.values(OPERATORS)) {
  const apply = (a: Value, b: Value): Value => binaryOperation(operator, a, b);
  const combine = (a: Value, b: Value): Reading =>
    operator === OPERATORS.divmod ? throughBuiltin("divmod", [a, b]) : infix(a, operator.symbol, b, apply);
  methods[`${operator.method}(other)`] = combine;
  methods[`${operator.reflected}(other)`] = (self, other) => combine(other, self);
}

for (const [symbol, name] of Object.entries(UNARY_METHODS)) {
  methods[`${name}()`] = (self) =>
    new Derived(
      [self],
      ([value]) => unaryOperation(symbol as UnaryOperator, value),
      ([text]) => symbol + text,
      true,
    );
}

defineMethods(readingType, methods);
