// `@limits(...)` on a device's method, `with directly():`, and the names of the units.
import { didYouMean } from "../../common/nearest-name.ts";
import { type Bound, breachOf, valuesIn } from "../../lab/bounds.ts";
import { convert, type Unit, unitNamed } from "../../lab/units.ts";
import {
  builtinType,
  defineMethods,
  floatValue,
  getAttribute,
  itemsOf,
  type Kwargs,
  None,
  nativeFunction,
  PyFunction,
  PyList,
  PyObject,
  PyTuple,
  repr,
  typeError,
  typeOf,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { timedeltaSeconds, toJson } from "../json.ts";
import { asUnit, PyUnit, Quantity } from "../quantity.ts";
import { run } from "../run.ts";
import { jsonContext } from "./resources.ts";
import { declaredUnit } from "./units.ts";

class Directly extends PyObject {}

defineMethods<Directly>(builtinType("directly", Directly), {
  "__enter__()": () => {
    run.lab.startChain();
    return None;
  },
  "__exit__(kind, error, traceback)": () => {
    run.lab.endChain();
    return false;
  },
});

const UNIT_NAMES = [
  "degC",
  "degF",
  "kelvin",
  "seconds",
  "minutes",
  "hours",
  "days",
  "nL",
  "uL",
  "μL",
  "mL",
  "nm",
  "mm",
  "rpm",
  "Hz",
  "mg",
];

/** How people abbreviate the units, where that is too far from our name for a spelling hint to find it. */
const ABBREVIATIONS = Object.entries({
  seconds: ["s", "sec", "secs"],
  minutes: ["min", "mins"],
  hours: ["h", "hr", "hrs"],
  degC: ["C", "celsius", "Celsius", "degrees"],
  kelvin: ["K"],
});

export function adviceOnUnit(name: string): string | undefined {
  const [unit] = ABBREVIATIONS.find(([, short]) => short.includes(name)) ?? [];
  return unit && `. If '${name}' is meant as a unit, write '${unit}'`;
}

/** These need no import, like the resource classes. */
export const PREDEFINED: ReadonlyMap<string, Value> = new Map<string, Value>([
  ...UNIT_NAMES.map((name) => [name, new PyUnit(unitNamed(name))] as const),
  ["directly", nativeFunction("directly()", () => new Directly())],
]);

const boundsOfMethod = new Map<PyFunction, Bound[]>();

function boundOf(parameter: string, limit: Value): Bound {
  const [min, max, step, allowed, given] = ["min", "max", "step", "allowed", "unit"].map((field) =>
    getAttribute(limit, field),
  );
  const choices = allowed === None ? undefined : itemsOf(allowed);
  const unit =
    given === None
      ? [min, max, ...(choices ?? []), step].find((value) => value instanceof Quantity)?.unit
      : asUnit(given);
  const numberOf = (value: Value, isDifference = false): number => {
    if (value instanceof Quantity && unit?.dimension !== value.unit.dimension)
      throw typeError(
        `the limit on ${parameter} is a ${unit?.dimension}, but ${repr(value)} is a ${value.unit.dimension}`,
      );
    const number = floatValue(value instanceof Quantity ? value.amount : value);
    if (number === undefined || !Number.isFinite(number))
      throw typeError(`the limit on ${parameter} needs a number, not ${repr(value)}`);
    return value instanceof Quantity && unit
      ? convert(number, isDifference ? { ...value.unit, zero: unit.zero } : value.unit, unit)
      : number;
  };
  const bound: Bound = {
    parameter,
    min: min === None ? undefined : numberOf(min),
    max: max === None ? undefined : numberOf(max),
    step: step === None ? undefined : numberOf(step, true),
    allowed: choices?.map((choice) =>
      typeof choice === "string" || typeof choice === "boolean" ? choice : numberOf(choice),
    ),
    unit: unit?.symbol,
    at: run.location(),
  };
  if ((bound.min ?? -Infinity) > (bound.max ?? Infinity)) throw valueError(`the min of ${parameter} is above its max`);
  if ((bound.step ?? 1) <= 0) throw valueError(`the step of ${parameter} must be above 0`);
  return bound;
}

export function declareLimits(method: Value, limits: Kwargs): void {
  if (!(method instanceof PyFunction)) throw typeError("@limits(...) goes directly above a device's method");
  const names = namedParameters(method);
  for (const name of limits.keys()) {
    const hint = didYouMean(name, names);
    if (!names.includes(name) && (hint || !method.code.parameters?.keywordRest))
      throw typeError(`${method.code.name}() has no parameter '${name}'${hint}`);
  }
  boundsOfMethod.set(method, [
    ...(boundsOfMethod.get(method) ?? []),
    ...[...limits].map(([name, limit]) => boundOf(name, limit)),
  ]);
}

export function namedParameters({ code: { parameters, parameterNames } }: PyFunction): readonly string[] {
  return parameterNames.slice(0, (parameters?.positional.length ?? 0) + (parameters?.keywordOnly.length ?? 0));
}

function argumentOf(method: PyFunction, name: string, args: readonly Value[], kwargs: Kwargs | undefined): Value {
  const count = method.code.parameters?.positional.length ?? 0;
  const index = method.code.parameterNames.slice(0, count).indexOf(name);
  const usual = index < 0 ? method.keywordDefaults?.get(name) : method.defaults[index - count + method.defaults.length];
  return args[index] ?? kwargs?.get(name) ?? usual ?? None;
}

const builtInClassOf = (device: Value): string =>
  (typeOf(device).mro.find(({ name }) => importer.predefinedNames().includes(name)) ?? typeOf(device)).name;

/** Holds a call's arguments, of which the first is the device, against the limits that its method declares. */
export function checkLimits(method: PyFunction, args: readonly Value[], kwargs: Kwargs | undefined): void {
  for (const bound of boundsOfMethod.get(method) ?? []) {
    const [action, { parameter }] = [method.code.name, bound];
    const [value, keyword] = [parameter, "unit"].map((name) => argumentOf(method, name, args, kwargs));
    const breaches = (value instanceof PyList || value instanceof PyTuple ? value.items : [value]).flatMap((item) => {
      const amount = toJson(item instanceof Quantity ? item.amount : item, jsonContext());
      const [sample] = valuesIn(amount);
      const usual: Unit | undefined =
        parameter === "duration"
          ? unitNamed("s")
          : declaredUnit(args[0], action, parameter, typeof sample === "number" ? sample : 0);
      const stated = keyword === None ? undefined : asUnit(keyword);
      const dimension = (usual ?? unitNamed(bound.unit ?? "")).dimension;
      const unit =
        item instanceof Quantity
          ? item.unit
          : timedeltaSeconds(item) !== undefined
            ? unitNamed("s")
            : stated?.dimension === dimension
              ? stated
              : usual;
      return (
        breachOf(
          { ...bound, unit: bound.unit ?? (usual?.dimension === "temperature" ? "°C" : usual?.symbol) },
          amount,
          unit?.symbol,
          // No place is ever inside lpdl's own code.
          method.code.unit.isLibrary ? `the limit is built into ${builtInClassOf(args[0])}` : undefined,
        ) ?? []
      );
    });
    if (breaches.length > 0)
      run.ledger.report("error", "constraint", `${action}: ${breaches[0]}`, undefined, `method ${parameter}`);
  }
}
