// Amounts with units, as a protocol writes them: `37 * degC`.
import { convert, type Unit, unitNamed } from "../lab/units.ts";
import {
  binaryOperation,
  builtinsModule,
  builtinType,
  callMethod,
  compare,
  comparisonMethods,
  defineMethods,
  defineProperties,
  floatValue,
  format,
  fullHash,
  intValue,
  isTrue,
  None,
  NotImplemented,
  OPERATORS,
  PyFloat,
  PyObject,
  repr,
  str,
  typeError,
  unaryOperation,
  unwrap,
  type Value,
} from "../python/core/index.ts";
import { Derived, Reading } from "./readings/reading.ts";

export class PyUnit extends PyObject {
  constructor(readonly unit: Unit) {
    super();
  }
}

export class Quantity extends PyObject {
  constructor(
    /** A number, or a reading. */
    readonly amount: Value,
    readonly unit: Unit,
    /** It came from subtracting or scaling. For a temperature, its value on another scale is then an open question. */
    readonly mayBeDifference = false,
  ) {
    super();
  }

  /** `unit` must have the same dimension. */
  amountIn(unit: Unit): Value {
    if (unit.symbol === this.unit.symbol) return this.amount;
    if (this.mayBeDifference && unit.zero !== this.unit.zero)
      throw typeError(
        `${repr(this)} may be a difference of temperatures, so it cannot be converted to ${unit.symbol}; convert before you calculate`,
      );
    const converted = (amount: Value): Value => new PyFloat(convert(floatValue(amount) ?? Number.NaN, this.unit, unit));
    if (!(this.amount instanceof Reading)) return converted(this.amount);
    return new Derived(
      [this.amount],
      ([amount]) => converted(amount),
      ([text]) => `((${text}) ${this.unit.symbol} in ${unit.symbol})`,
    );
  }
}

const isAmount = (value: Value): boolean =>
  value instanceof Reading || unwrap(value) instanceof PyFloat || intValue(value) !== undefined;

export const asUnit = (value: Value): Unit => (value instanceof PyUnit ? value.unit : unitNamed(str(value)));

function inUnit(quantity: Quantity, unit: Unit): Value {
  if (quantity.unit.dimension === unit.dimension) return quantity.amountIn(unit);
  throw typeError(`${repr(quantity)} is a ${quantity.unit.dimension}, not a ${unit.dimension}`);
}

const combining =
  (symbol: "+" | "-") =>
  (self: Quantity, other: Value): Value => {
    if (!(other instanceof Quantity)) return NotImplemented;
    // `37 * degC + 2 * kelvin` could mean a difference or a temperature.
    if (self.unit.dimension === other.unit.dimension && self.unit.zero !== other.unit.zero)
      throw typeError(`write ${repr(self)} and ${repr(other)} in the same unit to add or subtract them`);
    return new Quantity(
      binaryOperation(OPERATORS[symbol], self.amount, inUnit(other, self.unit)),
      self.unit,
      symbol === "-" || (self.mayBeDifference && other.mayBeDifference),
    );
  };

const scaling =
  (symbol: "*" | "/") =>
  (self: Quantity, other: Value): Value =>
    isAmount(other)
      ? new Quantity(binaryOperation(OPERATORS[symbol], self.amount, other), self.unit, true)
      : NotImplemented;

// Only `number * unit`, so that a variable which was never set, as in `hours * 3600`, is not taken for the unit.
defineMethods<PyUnit>(builtinType("Unit", PyUnit), {
  "__rmul__(amount)": (self, amount) => (isAmount(amount) ? new Quantity(amount, self.unit) : NotImplemented),
  "__mul__(other)": (self) => {
    throw typeError(
      `this is the unit ${self.unit.symbol}, which goes after its number, as in 5 * minutes. If a variable was meant, it has not been set`,
    );
  },
  "__repr__()": (self) => self.unit.symbol,
});

const withAmount = ({ unit, mayBeDifference }: Quantity, amount: Value): Quantity =>
  new Quantity(amount, unit, mayBeDifference);

const quantityType = builtinType("Quantity", Quantity);
defineMethods<Quantity>(quantityType, {
  ...comparisonMethods<Quantity>((self, other, comparison) => {
    if (!(other instanceof Quantity)) return NotImplemented;
    if (self.unit.dimension !== other.unit.dimension) return NotImplemented;
    const unit = self.mayBeDifference ? other.unit : self.unit;
    return compare(comparison, self.amountIn(unit), other.amountIn(unit));
  }),
  "__add__(other)": combining("+"),
  "__sub__(other)": combining("-"),
  // `sum` starts from 0.
  "__radd__(other)": (self, other) => (other === 0 ? self : NotImplemented),
  "__mul__(other)": scaling("*"),
  "__rmul__(other)": scaling("*"),
  "__truediv__(other)": (self, other) =>
    other instanceof Quantity
      ? binaryOperation(OPERATORS["/"], self.amount, inUnit(other, self.unit))
      : scaling("/")(self, other),
  "__neg__()": (self) => withAmount(self, unaryOperation("-", self.amount)),
  "__abs__()": (self) => withAmount(self, callMethod(builtinsModule, "abs", [self.amount])),
  "__round__(ndigits?)": (self, digits = None) =>
    withAmount(self, callMethod(builtinsModule, "round", [self.amount, digits])),
  "__bool__()": (self) => isTrue(self.amount),
  "__hash__()": (self) => fullHash(self.unit.dimension),
  "__repr__()": (self) => `${repr(self.amount)} ${self.unit.symbol}`,
  "__format__(spec)": (self, spec) => `${format(self.amount, str(spec))} ${self.unit.symbol}`,
  "to(unit)": (self, unit) => inUnit(self, asUnit(unit)),
});
defineProperties<Quantity>(quantityType, { amount: (self) => self.amount, unit: (self) => new PyUnit(self.unit) });
