// Python values as they appear in a command's parameters.
import type { Json, Params } from "../lab/records.ts";
import {
  attributeNames,
  callMethod,
  callSpecial,
  floatValue,
  forEachEntry,
  getAttribute,
  isCallable,
  isIterable,
  isMapping,
  itemsOf,
  None,
  nested,
  ownAttribute,
  PyBytes,
  PyDict,
  PyFloat,
  PyInstance,
  PyList,
  reprFloat,
  reserve,
  str,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
} from "../python/core/index.ts";
import { OpaqueName, OpaqueRecord } from "../python/imports/opaque.ts";
import { PyUnit, Quantity } from "./quantity.ts";
import { commandsBehind, Reading } from "./readings/reading.ts";
import { run } from "./run.ts";

export interface JsonContext {
  /** Collects the commands whose readings the value holds. */
  readonly readings?: number[];
  readonly valueIfGiven?: (reading: Reading) => Value | undefined;
  /** A dialect's own objects, such as its resources. */
  readonly special?: (value: PyInstance) => Json | undefined;
}

const derivesFrom = (value: Value, name: string): boolean => typeOf(value).mro.some((base) => base.name === name);

/** The seconds in a `timedelta`; undefined for anything else. */
export const timedeltaSeconds = (value: Value): number | undefined =>
  derivesFrom(value, "timedelta") ? floatValue(callMethod(value, "total_seconds")) : undefined;

export function toParams(entries: Iterable<readonly [string, Value]>, context: JsonContext = {}): Params {
  // Without a prototype, `__proto__` is a key like any other.
  const params: Params = Object.create(null);
  for (const [name, value] of entries) params[name] = toJson(value, context);
  return params;
}

function objectToJson(value: Value, context: JsonContext): Json {
  if (derivesFrom(value, "Enum")) return toJson(getAttribute(value, "value"), context);
  if (derivesFrom(value, "date") || derivesFrom(value, "time")) return str(callMethod(value, "isoformat"));
  const plain = timedeltaSeconds(value) ?? callSpecial(value, "__fspath__");
  if (plain !== undefined) return typeof plain === "number" ? plain : str(plain);
  if (isMapping(value)) {
    const entries: [string, Value][] = [];
    forEachEntry(value, (key, item) => entries.push([str(key), item]));
    return toParams(entries, context);
  }
  if (isIterable(value)) return itemsOf(value).map((item) => toJson(item, context));
  if (!(value instanceof PyInstance) || isCallable(value))
    throw typeError(`a ${typeName(value)} cannot be a step's parameter; was a call's () forgotten?`);
  const fields = attributeNames(value).flatMap((name) => {
    const field = name.startsWith("_") ? undefined : ownAttribute(value, name);
    return field === undefined ? [] : [[name, field] as const];
  });
  const slots = [...(value.slotValues ?? [])].map(
    ([slot, field]) => [str(getAttribute(slot, "__name__")), field] as const,
  );
  return { class: typeName(value), args: [], kwargs: toParams([...fields, ...slots], context) };
}

export function toJson(value: Value, context: JsonContext = {}): Json {
  const inner = unwrap(value);
  if (typeof inner === "number" || typeof inner === "boolean") return inner;
  if (typeof inner === "string") {
    reserve(inner.length);
    return inner;
  }
  // JSON has no exact form for these.
  if (typeof inner === "bigint") return { int: str(inner) };
  if (inner instanceof PyFloat) return Number.isFinite(inner.value) ? inner.value : { float: reprFloat(inner.value) };
  if (inner instanceof PyBytes) return { bytes: str(callMethod(inner, "hex")) };
  if (inner === None) return null;
  if (inner instanceof Reading) {
    for (const command of commandsBehind(inner)) context.readings?.push(command);
    const given = context.valueIfGiven?.(inner);
    if (given !== undefined && run.isLive) return toJson(given);
    return { reading: inner.text, ...(given !== undefined && { value: toJson(given) }) };
  }
  if (inner instanceof Quantity) return { amount: toJson(inner.amount, context), unit: inner.unit.symbol };
  if (inner instanceof PyUnit)
    throw typeError(
      `the unit ${inner.unit.symbol} needs a number, as in 5 * minutes. If a variable was meant, it has not been set`,
    );
  if (inner instanceof OpaqueName) return { class: inner.dottedName };
  return nested(() => {
    if (!(inner instanceof OpaqueRecord))
      return (value instanceof PyInstance ? context.special?.(value) : undefined) ?? objectToJson(value, context);
    return {
      class: inner.dottedName,
      args: inner.args.map((item) => toJson(item, context)),
      kwargs: toParams(inner.kwargs, context),
    };
  });
}

/** JSON has one kind of number, so a whole one becomes an int. */
export function fromJson(value: Json): Value {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : new PyFloat(value);
  if (typeof value !== "object") return value;
  if (value === null) return None;
  if (Array.isArray(value)) return new PyList(value.map(fromJson));
  return PyDict.from(Object.entries(value).map(([key, item]) => [key, fromJson(item)]));
}
