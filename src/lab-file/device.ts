// One device of a lab file.
import type { Bound } from "../lab/bounds.ts";
import type { Entry, LabDocument } from "./document.ts";
import type { LabDevice } from "./lab-file.ts";

export const DEVICE_KEYS = [
  "type",
  "description",
  "capacity",
  "process_capacity",
  "allows_overlap",
  "min_capacity",
  "positions",
  "limits",
  "driver",
] as const;

export const LIMIT_KEYS = ["min", "max", "step", "allowed", "unit"] as const;

interface Kind<Value> {
  readonly wanted: string;
  readonly accepts: (value: unknown) => value is Value;
}

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const isWhole = (value: unknown): value is number => Number.isSafeInteger(value);

const NUMBER: Kind<number> = { wanted: "a number (a unit goes under 'unit')", accepts: isNumber };
export const TEXT: Kind<string> = { wanted: "text", accepts: isText };
const STEP: Kind<number> = {
  wanted: "a number above 0",
  accepts: (value): value is number => isNumber(value) && value > 0,
};
const POSITION: Kind<string | number> = {
  wanted: "a name or a whole number",
  accepts: (value) => isText(value) || isWhole(value),
};
const CHOICE: Kind<string | number | boolean> = {
  wanted: "a number, text, true or false",
  accepts: (value) => isNumber(value) || isText(value) || typeof value === "boolean",
};
const wholeFrom = (least: number): Kind<number> => ({
  wanted: `a whole number from ${least} up`,
  accepts: (value): value is number => isWhole(value) && value >= least,
});

export function readValue<Value>(
  document: LabDocument,
  entry: Entry | undefined,
  kind: Kind<Value>,
): Value | undefined {
  if (!entry) return undefined;
  const value = document.scalar(entry);
  return kind.accepts(value) ? value : document.refuse(entry, kind.wanted);
}

function listOf<Value>(document: LabDocument, entry: Entry | undefined, kind: Kind<Value>): Value[] | undefined {
  if (!entry) return undefined;
  const items = document.items(entry);
  if (!items) return document.refuse(entry, "a list, such as [a, b]");
  if (items.length === 0) return document.report(entry.value, `${entry.name} cannot be an empty list`);
  const values = new Set<Value>();
  for (const item of items) {
    const value = readValue(document, item, kind);
    if (value !== undefined && values.has(value)) document.report(item.value, `${entry.name} lists '${value}' twice`);
    if (value !== undefined) values.add(value);
  }
  return [...values];
}

/** pythonLab reads YAML 1.1, where `yes` and `off` are truth values too. */
function truthOf(document: LabDocument, entry: Entry | undefined): boolean | undefined {
  const word = entry && String(document.scalar(entry)).toLowerCase();
  if (!entry || word === undefined) return undefined;
  if (["true", "yes", "on"].includes(word)) return true;
  return ["false", "no", "off"].includes(word) ? false : document.refuse(entry, "true or false");
}

const withoutAbsent = <Fields extends object>(fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;

function readLimit(document: LabDocument, entry: Entry): Bound {
  const faults = document.diagnostics.length;
  const fields = document.fields(entry, `the limit on ${entry.name}`, LIMIT_KEYS);
  const [min, max] = [readValue(document, fields.min, NUMBER), readValue(document, fields.max, NUMBER)];
  if (min !== undefined && max !== undefined && min > max)
    document.report(fields.min?.value, `the min of ${entry.name}, ${min}, is above its max, ${max}`);
  if (Object.keys(fields).length === 0 && document.diagnostics.length === faults)
    document.report(entry.key, `the limit on ${entry.name} needs one of ${LIMIT_KEYS.join(", ")}`);
  return withoutAbsent({
    parameter: entry.name,
    min,
    max,
    step: readValue(document, fields.step, STEP),
    allowed: listOf(document, fields.allowed, CHOICE),
    unit: readValue(document, fields.unit, TEXT),
    at: document.placeOf(entry),
  });
}

export function readDevice(document: LabDocument, entry: Entry, typeOfCategory?: string): LabDevice {
  const { name } = entry;
  const fields = document.fields(entry, `the device ${name}`, DEVICE_KEYS);
  const positions = listOf(document, fields.positions, POSITION);
  const capacity = readValue(document, fields.capacity, wholeFrom(0)) ?? positions?.length;
  const minCapacity = readValue(document, fields.min_capacity, wholeFrom(0)) || undefined;
  if (positions && capacity !== undefined && capacity > positions.length)
    document.report(fields.capacity?.value, `${name} cannot hold ${capacity} in ${positions.length} positions`);
  if (minCapacity !== undefined && capacity !== undefined && minCapacity > capacity)
    document.report(fields.min_capacity?.value, `${name} holds ${capacity}, so it can never run with ${minCapacity}`);
  const readings = fields.driver && document.parts(fields.driver).find((setting) => setting.name === "readings");
  if (readings) document.checkReadings(readings);
  const limits = fields.limits && document.entries(fields.limits, "a mapping from parameters to their limits");
  return withoutAbsent({
    name,
    type: readValue(document, fields.type, TEXT) ?? typeOfCategory,
    isTypeOfCategory: !fields.type && typeOfCategory !== undefined ? (true as const) : undefined,
    capacity,
    processCapacity: readValue(document, fields.process_capacity, wholeFrom(1)),
    allowsOverlap: truthOf(document, fields.allows_overlap) ?? true,
    minCapacity,
    positions,
    limits: [...(limits?.values() ?? [])].map((limit) => readLimit(document, limit)),
    driver: fields.driver && document.json(fields.driver),
    at: document.placeOf(entry),
  });
}
