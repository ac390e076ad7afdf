// The units of a step's parameters: converting what the protocol wrote to what the device's class declares.
import { impossibilityOf, oddityOf, valuesIn } from "../../lab/bounds.ts";
import type { Params } from "../../lab/records.ts";
import { traceUnitFor, type Unit, unitNamed, unitOf } from "../../lab/units.ts";
import {
  type Kwargs,
  None,
  PyDict,
  PyFloat,
  PyList,
  PyTuple,
  repr,
  str,
  typeOf,
  type Value,
} from "../../python/core/index.ts";
import { type JsonContext, toJson } from "../json.ts";
import { asUnit, PyUnit, Quantity } from "../quantity.ts";
import { Reading } from "../readings/reading.ts";
import { run } from "../run.ts";
import { secondsOf } from "./timing.ts";

/** Looks `key` up in a class-level table such as `units`, which each class adds to and does not replace. */
export function fromTable(service: Value, table: string, key: string): Value | undefined {
  for (const { members } of typeOf(service).mro) {
    const entries = members.get(table);
    const value = entries instanceof PyDict ? entries.get(key) : undefined;
    if (value !== undefined) return value === None ? undefined : value;
  }
  return undefined;
}

/** Reports a quantity of the wrong kind, and then gives undefined. */
export function amountOf(role: string, quantity: Quantity, unit: Unit): Value | undefined {
  if (quantity.unit.dimension === unit.dimension) return quantity.amountIn(unit);
  const message = `${role} must be a ${unit.dimension}, but ${repr(quantity)} is a ${quantity.unit.dimension}`;
  run.ledger.report("error", "constraint", message, undefined, role);
  return undefined;
}

const itemsIn = (value: Value): readonly Value[] =>
  value instanceof PyList || value instanceof PyTuple ? value.items : [value];

/** The unit that the class declares for a parameter. `amount` tells Celsius from kelvin. */
export function declaredUnit(service: Value, action: string, name: string, amount = 0): Unit | undefined {
  const declared = fromTable(service, "units", name);
  return declared === undefined ? undefined : unitNamed(unitOf(str(declared), amount, action));
}

/** A step's `unit="mL"` goes to the parameters that it can measure. It stays for the driver if there are none. */
function applyUnitKeyword(service: Value, action: string, kwargs: Kwargs): void {
  const given = kwargs.get("unit");
  if (typeof given !== "string" && !(given instanceof PyUnit)) return;
  const unit = asUnit(given);
  const numbers = [...kwargs].filter(
    ([, value]) => typeof value === "number" || value instanceof PyFloat || value instanceof Reading,
  );
  const measuring = (dimension: string) =>
    numbers.filter(([name]) => declaredUnit(service, action, name)?.dimension === dimension);
  const fitting = measuring(unit.dimension);
  // Where a volume is all that a unit of time could belong to, it is a slip.
  const targets =
    fitting.length === 0 && unit.dimension === "time" && numbers.length === 1 ? measuring("volume") : fitting;
  for (const [name, value] of targets) kwargs.set(name, new Quantity(value, unit));
  if (targets.length > 0) kwargs.delete("unit");
  else if (given instanceof PyUnit) kwargs.set("unit", unit.symbol);
}

/** A step's parameters as plain amounts, and the unit of each that has one. */
export function measure(
  service: Value,
  action: string,
  kwargs: Kwargs,
  context: JsonContext,
): { params: Params; units: Record<string, string> | undefined } {
  applyUnitKeyword(service, action, kwargs);
  // Without a prototype, `__proto__` is a key like any other.
  const params: Params = Object.create(null);
  let units: Record<string, string> | undefined;
  for (const [name, value] of kwargs) {
    let unit = declaredUnit(service, action, name);
    let isAmount = true;
    const quantity = itemsIn(value).find((item) => item instanceof Quantity);
    if (quantity) {
      const wanted = unit ?? traceUnitFor(quantity.unit);
      const amounts = itemsIn(value).map((item) =>
        item instanceof Quantity ? (amountOf(name, item, wanted) ?? None) : item,
      );
      params[name] = toJson(value === quantity ? amounts[0] : new PyList(amounts), context);
      unit = wanted;
    } else {
      params[name] = toJson(value, context);
      if (unit?.symbol === "s") params[name] = secondsOf(name, value);
      const [sample] = unit ? valuesIn(params[name]) : [];
      if (typeof sample === "number") unit = declaredUnit(service, action, name, sample);
      isAmount = typeof sample === "number";
    }
    const impossible = unit && /volume|temperature/.test(unit.dimension) && impossibilityOf(name, params[name], unit);
    // A bare device takes whatever it is given, such as temperature="ambient".
    if (impossible)
      run.ledger.report(
        typeOf(service).name === "DeviceResource" && !isAmount ? "warning" : impossible.severity,
        "constraint",
        impossible.message,
        undefined,
        name,
      );
    else if (unit && typeof params[name] === "string" && /^\s*\d/.test(params[name]))
      run.ledger.report(
        "warning",
        "constraint",
        `${name} is the text ${repr(value).slice(0, 80)}, and goes to the driver as text. Give a number, in ${unit.symbol}`,
        undefined,
        name,
      );
    const oddity = oddityOf(name, params[name], unit);
    if (oddity) run.ledger.report("warning", "constraint", oddity, undefined, name);
    if (unit && isAmount) units = { ...units, [name]: unit.symbol };
  }
  return { params, units };
}
