// The functions written in TypeScript that the probe may call. At any other it gives up.
import {
  builtinsModule,
  call,
  checkInstance,
  type Kwargs,
  lengthOf,
  None,
  PyBuiltin,
  PyDict,
  PyIterator,
  PyList,
  PyModule,
  PyTuple,
  PyType,
  typeOf,
  typeType,
  type Value,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import { attributeOf, show } from "./calls.ts";
import type { Activation, Course } from "./course.ts";
import { watchList } from "./lists.ts";
import { asKey, calculate, truthOf } from "./operations.ts";
import { isLogFunction, requireLogsOnConsole, requirePrintsOnConsole } from "./output.ts";
import { ANYTHING, areData, giveUp, holdsAny, Items, isData, isScalar, isUnknown, partsOf, UNKNOWN } from "./values.ts";

type Native = (place: Activation, args: Value[], kwargs: Kwargs) => Value;

/** A dialect's natives, by `module.name`. Each adds to the footprint what the real one would touch. */
export const rehearsals = new Map<string, (course: Course, args: Value[]) => Value>();

const CALCULATIONS =
  /^(abs|bool|divmod|float|format|int|max|min|pow|range|repr|round|sorted|str|sum|math\.\w+|datetime\.timedelta|str\.\w+|list\.(count|index)|tuple\.(count|index))$/;
const CHANGES = /^(list\.(append|extend|insert|pop)|dict\.(pop|setdefault|update))$/;
const MODULES = ["math", "datetime", "statistics", "_pythonlab"];

function nameOf(callee: Value): string {
  if (!(callee instanceof PyBuiltin || callee instanceof PyType)) giveUp();
  const { name } = callee;
  if (callee instanceof PyBuiltin && callee.selfType) return `${callee.selfType.name}.${name}`;
  if (builtinsModule.dict.get(name) === callee) return name;
  const home = MODULES.find((one) => {
    const module = importer.modules.get(one);
    return module instanceof PyModule && module.dict.get(name) === callee;
  });
  return `${home}.${name}`;
}

export const isCalculation = (callee: Value): boolean =>
  isLogFunction(callee) || CALCULATIONS.test(nameOf(callee)) || /^(len|isinstance|super)$/.test(nameOf(callee));

function isInstanceOf({ fn: { code } }: Activation, [value, classes]: Value[]): Value {
  const types = classes instanceof PyTuple ? classes.items : [classes];
  if (value === ANYTHING || value instanceof Items || !types.every((type) => type instanceof PyType)) giveUp();
  if (!isUnknown(value)) return types.some((type) => checkInstance(value, type));
  // That function looks for labware, and finds none in a reading whether it is a list or not.
  if (code.unit.isLibrary && code.name === "_labware_in") return false;
  return types.every((type) => !type.isBuiltin && type.cls === typeType) ? false : UNKNOWN;
}

const overItems =
  (build: (course: Course, items: readonly Value[]) => Value): Native =>
  ({ course }, [source]) =>
    isUnknown(source) ? UNKNOWN : build(course, course.itemsOf(source));

const overEntries =
  (take: (entry: [Value, Value]) => Value): Native =>
  ({ course }, [dict]) => {
    if (!(dict instanceof PyDict)) giveUp();
    course.itemsOf(dict);
    return new Items([...dict.map].map(take));
  };

/** Those that pass objects on without looking into them, by name and number of arguments. */
const HANDLERS = new Map<string, Native>(
  Object.entries<Native>({
    "isinstance 2": isInstanceOf,
    "type 1": (_, [value]) =>
      isUnknown(value) ? UNKNOWN : value === ANYTHING || value instanceof Items ? giveUp() : typeOf(value),
    "len 1": (_, [value]) =>
      isUnknown(value)
        ? UNKNOWN
        : value instanceof PyList || value instanceof PyDict || isData(value) || value instanceof PyTuple
          ? lengthOf(value)
          : giveUp(),
    "getattr 3": ({ course }, [object, name, fallback]) =>
      typeof name === "string" && !isUnknown(object) ? (attributeOf(course, object, name) ?? fallback) : giveUp(),
    "list 1": overItems((course, items) => course.made(new PyList([...items]))),
    "tuple 1": overItems((_, items) => new PyTuple([...items])),
    "any 1": overItems((course, items) => items.some((item) => truthOf(course, item))),
    "all 1": overItems((course, items) => items.every((item) => truthOf(course, item))),
    "enumerate 1": overItems((_, items) => new Items(items.map((item, index) => new PyTuple([index, item])))),
    "dict.items 1": overEntries((entry) => new PyTuple(entry)),
    "dict.keys 1": overEntries(([key]) => key),
    "dict.values 1": overEntries(([, value]) => value),
  }),
);

function change(course: Course, name: string, callee: Value, [self, ...args]: Value[], kwargs: Kwargs): Value {
  course.willChange(self);
  if (name === "list.extend") args[0] = new PyTuple(course.itemsOf(args[0] ?? None));
  else if (name === "dict.update") requireDicts(args);
  else if (name !== "list.append" && args.length > 0) asKey(args[0]);
  return call(callee, [self, ...args], kwargs.size > 0 ? kwargs : undefined);
}

function requireDicts(values: readonly Value[]): void {
  for (const dict of values) for (const key of dict instanceof PyDict ? dict.map.keys() : giveUp()) asKey(key);
}

function calculateWith(place: Activation, name: string, callee: Value, args: Value[], kwargs: Kwargs): Value {
  const inputs = [...args, ...kwargs.values()];
  if (/^(str|repr)$/.test(name) && inputs.length === 1 && !areData(inputs)) return show(place, inputs[0]);
  // These give back one of their items, which must not be an object that could be changed through `UNKNOWN`.
  const items = args.length === 1 ? [...(partsOf(args[0]) ?? args), ...kwargs.values()] : inputs;
  if (/^(max|min|sorted)$/.test(name) && !items.every(isScalar)) giveUp();
  const lists = args.map((arg) => (arg instanceof Items ? new PyList([...arg.items]) : arg));
  const result = calculate(inputs, () => call(callee, lists, kwargs.size > 0 ? kwargs : undefined));
  return result instanceof PyIterator ? giveUp() : result;
}

export function callNative(place: Activation, callee: Value, args: Value[], kwargs: Kwargs): Value {
  const { course } = place;
  const name = isLogFunction(callee) ? "log" : nameOf(callee);
  const handler = kwargs.size === 0 ? HANDLERS.get(`${name} ${args.length}`) : undefined;
  if (handler) return handler(place, args, kwargs);
  const rehearsal = rehearsals.get(name);
  if (rehearsal && kwargs.size === 0) return rehearsal(course, args);
  if (name === "print" || name === "log") {
    if (name === "print") requirePrintsOnConsole(kwargs);
    else requireLogsOnConsole(kwargs);
    for (const value of args) show(place, value);
    return None;
  }
  if (name === "list.append" && args[0] instanceof PyList && !course.hasMade(args[0])) {
    if (args.length !== 2 || kwargs.size > 0) giveUp();
    course.doubts.add(watchList(args[0]));
    return None;
  }
  if (CHANGES.test(name)) return change(course, name, callee, args, kwargs);
  if (name === "dict.get" && args[0] instanceof PyDict && args.length > 1 && kwargs.size === 0)
    return call(callee, [args[0], asKey(args[1]), ...args.slice(2)]);
  if (name === "dict" || name === "dict.copy") {
    requireDicts(args);
    return course.made(call(callee, args, kwargs.size > 0 ? kwargs : undefined));
  }
  // On a reading they only note what to calculate later. On anything else they run Python code.
  const isDeferred = name.startsWith("statistics.") && holdsAny(args, isUnknown);
  if (CALCULATIONS.test(name) || isDeferred) return calculateWith(place, name, callee, args, kwargs);
  return giveUp(
    place.fn.code.unit.isLibrary ? undefined : `calls ${name.replace(/^.*\./, "")}(), which may have lasting effects`,
  );
}
