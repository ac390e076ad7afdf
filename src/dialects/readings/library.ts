// The built-in functions and standard modules that want real numbers, made to take readings too.
// Those that only calculate give another reading, so a branch on their result is still seen as a decision.
import {
  builtinsModule,
  call,
  floatType,
  forEachEntry,
  intType,
  itemsOf,
  type Kwargs,
  nativeFunction,
  nested,
  PyBuiltin,
  PyDict,
  PyFunction,
  PyIterator,
  PyList,
  PyModule,
  PyTuple,
  PyType,
  str,
  type Value,
  variadic,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { assumeValue } from "./assumptions.ts";
import { hasOwnCode, lengthReading } from "./methods.ts";
import { Derived, Reading } from "./reading.ts";
import { isRisky, withRisk } from "./risks.ts";

type Run = (args: Value[], kwargs: Kwargs | undefined) => Value;
/** Makes a call in which a reading takes part. `run` is the function as it was. */
type Handler = (run: Run, args: Value[], kwargs: Kwargs | undefined) => Value;

const sequenceItems = (value: Value): readonly Value[] | undefined =>
  value instanceof PyList || value instanceof PyTuple ? value.items : undefined;
/** A direct call fills up its arguments with undefined. */
const isGiven = (value: Value | undefined): boolean => value !== undefined;
const isReading = (value: Value): boolean => value instanceof Reading;
const holdsReading = (value: Value): boolean => sequenceItems(value)?.some(isReading) ?? isReading(value);
const settled = (value: Value): Value => (value instanceof Reading ? assumeValue(value) : value);

const withValues: Handler = (run, args, kwargs) =>
  run(args.map(settled), kwargs && new Map([...kwargs].map(([name, value]) => [name, settled(value)])));

/** For a function that looks inside lists and dicts. */
function settledThroughout(value: Value): Value {
  const items = sequenceItems(value);
  if (items) return nested(() => new PyList(items.map(settledThroughout)));
  if (!(value instanceof PyDict)) return settled(value);
  const copy = new PyDict();
  nested(() => forEachEntry(value, (key, item) => copy.set(settled(key), settledThroughout(item))));
  return copy;
}

function hasReadingInside(value: Value, seen = new Set<Value>()): boolean {
  if (typeof value !== "object" || seen.has(value)) return false;
  seen.add(value);
  const inside = [...(sequenceItems(value) ?? [])];
  if (value instanceof PyDict) forEachEntry(value, (key, item) => inside.push(key, item));
  return isReading(value) || inside.some((item) => hasReadingInside(item, seen));
}

function operandFor(value: Value): Value {
  const items = sequenceItems(value);
  if (!items?.some(isReading)) return value;
  return new Derived(
    [...items],
    (values) => new PyList(values),
    (texts) => `[${texts.join(", ")}]`,
  );
}

const lazily =
  (name: string): Handler =>
  (run, args, kwargs) => {
    if (!args.some(holdsReading)) return withValues(run, args, kwargs);
    // Such an object's methods must run here and once, not each time the result is worked out.
    if (args.some((arg) => (sequenceItems(arg) ?? [arg]).some(hasOwnCode)))
      return run(args.map(settledThroughout), kwargs);
    const result = new Derived(
      args.map(operandFor),
      (values) => run(values, kwargs),
      (texts) => `${name}(${texts.join(", ")})`,
    );
    return isRisky(name, args) ? withRisk(result) : result;
  };

/** For a function of a series, where one reading stands for the whole series. */
const overSeries =
  (name: string): Handler =>
  (run, [series, ...others], kwargs) =>
    lazily(name)(
      run,
      series === undefined ? [] : [series instanceof Reading ? new PyList(itemsOf(series)) : series, ...others],
      kwargs,
    );

const waiting: (() => void)[] = [];
let hasReadings = false;

/** Alters the function in place, and only once a step has given a reading: plain calculation pays nothing for this. */
function adapt(target: Value | undefined, handler: Handler, needsIt = isReading): void {
  const builtin = target instanceof PyType ? target.factory : target;
  if (!(builtin instanceof PyBuiltin)) return;
  const install = (): void => {
    const { direct, general } = builtin;
    Object.assign(builtin, {
      direct: (...args: Value[]) =>
        args.some(needsIt) ? handler(general, args.filter(isGiven), undefined) : direct(...args),
      general: (args: Value[], kwargs: Kwargs | undefined) =>
        args.some(needsIt) || (kwargs && [...kwargs.values()].some(needsIt))
          ? handler(general, args, kwargs)
          : general(args, kwargs),
    });
  };
  if (hasReadings) install();
  else waiting.push(install);
}

export function noteFirstReading(): void {
  if (hasReadings) return;
  hasReadings = true;
  for (const install of waiting) install();
}

function adaptModule(name: string, change: (members: Record<string, Value>) => void): void {
  const load = importer.nativeModules.get(name);
  if (!load) return;
  importer.nativeModules.set(name, () => {
    const members = load();
    change(members);
    return members;
  });
}

/** These give a tuple, which a protocol will unpack at once. */
const MATH_WITH_TWO_RESULTS = ["modf", "frexp"];
const OF_A_SERIES = /^(f?mean|\w+_mean|median\w*|p?stdev|p?variance|fsum|prod)$/;

/** It is written in Python, so its members are taken from the real module. */
function statisticsModule(): Record<string, Value> {
  importer.nativeModules.delete("statistics");
  const module = importer.load("statistics");
  const members: Record<string, Value> = {};
  if (!(module instanceof PyModule)) return members;
  forEachEntry(module.dict, (key, member) => {
    const name = str(key);
    members[name] = member;
    if (!(member instanceof PyFunction && OF_A_SERIES.test(name))) return;
    const run: Run = (args, kwargs) => call(member, [...args], kwargs);
    const adapted: Run = (args, kwargs) => {
      if (!hasReadings || args.length === 0) return run(args, kwargs);
      return overSeries(name)(
        run,
        [args[0] instanceof PyIterator ? new PyList(itemsOf(args[0])) : args[0], ...args.slice(1)],
        kwargs,
      );
    };
    members[name] = nativeFunction(`${name}(*args)`, variadic(adapted));
  });
  return members;
}

export function letLibraryTakeReadings(): void {
  for (const type of [floatType, intType]) adapt(type, lazily(type.name));
  adapt(builtinsModule.dict.get("len"), (run, args, kwargs) =>
    args[0] instanceof Reading && args.length === 1 ? lengthReading(args[0]) : run(args, kwargs),
  );
  adapt(builtinsModule.dict.get("isinstance"), withValues);
  adaptModule("time", ({ sleep }) => adapt(sleep, withValues));
  adaptModule("datetime", ({ timedelta }) => adapt(timedelta, withValues));
  adaptModule("_json", ({ dump, dumps }) => {
    for (const encode of [dump, dumps])
      adapt(
        encode,
        (run, args, kwargs) => run(args.map(settledThroughout), kwargs),
        (value) => hasReadingInside(value),
      );
  });
  adaptModule("math", (members) => {
    for (const [name, member] of Object.entries(members)) {
      const handler = MATH_WITH_TWO_RESULTS.includes(name)
        ? withValues
        : OF_A_SERIES.test(name)
          ? overSeries(name)
          : lazily(name);
      adapt(member, handler, holdsReading);
    }
  });
  importer.nativeModules.set("statistics", statisticsModule);
}
