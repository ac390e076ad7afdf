// A step's values as SiLA's, checked against their types and constraints.
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params } from "../../lab/records.ts";
import { isPending, isRecord, own } from "../remote.ts";
import { orderDemand, sizeDemand, textDemand } from "./constraints.ts";
import { type Constraints, type DataType, type Element, parseDataType } from "./feature.ts";
import { encode, fieldName, type Wire } from "./messages.ts";
import { EXAMPLES, instantOf, isTimeKind, parseMoment, type TimeKind } from "./times.ts";
import { amountIn } from "./units.ts";

const LARGEST_BINARY = 2 * 2 ** 20;
const NONE: Constraints = { limits: new Map(), xml: () => "" };
/** SiLA's way to say None. */
const VOID = parseDataType(
  "<DataType><Constrained><DataType><Basic>String</Basic></DataType><Constraints><Length>0</Length></Constraints></Constrained></DataType>",
);

/** Why a step cannot become a call. */
export class Unfit extends Error {}

/** A value with a unit, as traces write it. `as` is the unit that the lab file says the server expects. */
export const measured = (amount: Json, unit: string, as?: string): Json => ({ amount, unit, ...(as && { as }) });

export const isMeasured = (value: Json): value is { amount: Json; unit: string; as?: string } & Params =>
  typeof own(value, "unit") === "string" && own(value, "amount") !== undefined;

function shown(value: Json): string {
  const text = isMeasured(value) ? `${JSON.stringify(value.amount)} ${value.unit}` : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

function demand(what: string | undefined, value: Json, path: string): void {
  if (what !== undefined) throw unfit(what, value, path);
}

const unfit = (what: string, value: Json, path: string) => new Unfit(`${path} must ${what}, but is ${shown(value)}`);

/** Also reads the INF of XML Schema, and the inf of Python. */
const numberIn = (text: string): number => Number(text.replace(/inf/i, "Infinity"));

function amountOf(value: Json, { unit }: Constraints, path: string): Json {
  if (!isMeasured(value)) return value;
  if (typeof value.amount !== "number") return value.amount;
  const wanted = unit ?? value.as;
  if (wanted === undefined)
    throw new Unfit(`${path} is ${shown(value)}, but the server names no unit for it; give its 'unit' in the lab file`);
  const amount = amountIn(wanted, value.amount, value.unit);
  if (amount === undefined) throw unfit(`be in ${unit?.label ?? value.as}`, value, path);
  return amount;
}

function numberToWire(kind: "Integer" | "Real", given: Json, constraints: Constraints, path: string): Wire {
  const value = amountOf(given, constraints, path);
  const spelt = own(value, "int") ?? own(value, "float");
  const number = typeof spelt === "string" ? numberIn(spelt) : value;
  if (typeof number !== "number") throw unfit("be a number", given, path);
  demand(orderDemand(constraints, number, numberIn), given, path);
  if (kind === "Real") return { value: number };
  const ofUnit = constraints.unit ? ` of ${constraints.unit.label}` : "";
  if (!Number.isInteger(number)) throw unfit(`be a whole number${ofUnit}`, given, path);
  const whole = BigInt(typeof spelt === "string" && /^-?\d+$/.test(spelt) ? spelt : number);
  if (BigInt.asIntN(64, whole) !== whole) throw unfit("fit in 64 bits", given, path);
  return { value: String(whole) };
}

function momentToWire(kind: TimeKind, value: Json, constraints: Constraints, path: string): Wire {
  const moment = typeof value === "string" ? parseMoment(kind, value) : undefined;
  if (!moment) throw unfit(`be ${EXAMPLES[kind]}`, value, path);
  const rank = (limit: string) => instantOf(parseMoment(kind, limit) ?? moment);
  demand(orderDemand(constraints, instantOf(moment), rank), value, path);
  return { ...moment };
}

function binaryToWire(value: Json, constraints: Constraints, path: string): Wire {
  const hex = own(value, "bytes");
  const bytes =
    typeof hex === "string" ? Buffer.from(hex, "hex") : typeof value === "string" ? Buffer.from(value) : undefined;
  if (!bytes || (typeof hex === "string" && hex.length !== 2 * bytes.length))
    throw unfit("be bytes or text", value, path);
  if (bytes.length > LARGEST_BINARY) throw unfit("have at most 2 MiB", value, path);
  demand(sizeDemand(constraints, bytes.length, "bytes"), value, path);
  return { value: bytes };
}

/** The type that a value has by itself. */
function typeOfValue(value: Json): DataType {
  if (value === null) return VOID;
  if (typeof value === "string") return { kind: "String" };
  if (typeof value === "boolean") return { kind: "Boolean" };
  if (typeof value === "number") return { kind: Number.isInteger(value) ? "Integer" : "Real" };
  if (Array.isArray(value)) {
    const items = value.map(typeOfValue);
    const item = items.find(({ kind }) => kind === "Real") ?? items[0] ?? { kind: "Any" };
    return { kind: "List", item: item.kind === "List" ? { kind: "Any" } : item };
  }
  if (own(value, "bytes") !== undefined) return { kind: "Binary" };
  if (own(value, "int") !== undefined) return { kind: "Integer" };
  if (own(value, "float") !== undefined || isMeasured(value)) return { kind: "Real" };
  const elements = Object.entries(value).map(([name, item]) => ({ name, type: typeOfValue(item) }));
  return { kind: "Structure", elements };
}

const tagged = (tag: string, content: string): string => `<${tag}>${content}</${tag}>`;
const escaped = (text: string): string => text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function xmlOf(type: DataType): string {
  if (type.constraints)
    return tagged(
      "Constrained",
      tagged("DataType", xmlOf({ ...type, constraints: undefined })) + type.constraints.xml(),
    );
  if (type.kind === "List") return tagged("List", tagged("DataType", xmlOf(type.item)));
  if (!("elements" in type)) return tagged("Basic", type.kind);
  const elements = type.elements.map(({ name, type }) => {
    const names = ["Identifier", "DisplayName", "Description"].map((tag) => tagged(tag, escaped(name)));
    return tagged("Element", names.join("") + tagged("DataType", xmlOf(type)));
  });
  return tagged("Structure", elements.join(""));
}

function anyToWire(value: Json, { allowedTypes }: Constraints, path: string): Wire {
  const faults: string[] = [];
  for (const type of allowedTypes ?? [typeOfValue(value)]) {
    try {
      const payload = encode([{ name: "Any", type }], { [fieldName(0)]: toWire(type, value, path) });
      return { type: `<DataType xmlns="http://www.sila-standard.org">${xmlOf(type)}</DataType>`, payload };
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      faults.push(error.message);
    }
  }
  throw new Unfit(faults.join("; or "));
}

const itemsOf = (value: Json): Json[] =>
  isMeasured(value)
    ? itemsOf(value.amount).map((amount) => ({ ...value, amount }))
    : Array.isArray(value)
      ? value
      : [value];

function toWire(type: DataType, given: Json, path: string): Wire | Wire[] {
  const { constraints = NONE } = type;
  if (isPending(isMeasured(given) ? given.amount : given)) return type.kind === "List" ? [] : {};
  if (type.kind === "Any") return anyToWire(given, constraints, path);
  if (given === null && constraints.limits.get("Length") === "0") return {};
  if (type.kind === "Named") return { [fieldName(0)]: toWire(type.elements[0].type, given, path) };
  const items = itemsOf(given);
  if (type.kind === "List") {
    demand(sizeDemand(constraints, items.length, "items"), given, path);
    return items.map((item, index) => toWire(type.item, item, `${path}[${index}]`) as Wire);
  }
  // A list of one, such as wavelengths=[600], says the same as its item.
  if (items.length !== 1) throw unfit("be a single value", given, path);
  const [value] = items;
  if (type.kind === "Structure") {
    // An object of the protocol, such as an instance of a dataclass, has its fields under kwargs.
    const fields = own(value, "class") === undefined ? value : own(value, "kwargs");
    const positional = own(value, "args");
    if (!isRecord(fields) || (Array.isArray(positional) && positional.length > 0))
      throw unfit(`name its elements ${type.elements.map(({ name }) => name).join(", ")}`, value, path);
    return elementsToWire(type.elements, fields, path);
  }
  if (type.kind === "Integer" || type.kind === "Real") return numberToWire(type.kind, value, constraints, path);
  if (isTimeKind(type.kind)) return momentToWire(type.kind, value, constraints, path);
  if (type.kind === "Binary") return binaryToWire(value, constraints, path);
  if (type.kind === "Boolean") demand(typeof value === "boolean" ? undefined : "be true or false", value, path);
  else demand(typeof value === "string" ? textDemand(constraints, value) : "be text", value, path);
  return { value };
}

/** SiLA has no optional elements. */
export function checkNames(elements: readonly Element[], given: string[], path: string): void {
  const names = elements.map(({ name }) => name);
  const extra = given.find((name) => !names.includes(name));
  if (extra !== undefined)
    throw new Unfit(`${path} has no '${extra}'${didYouMean(extra, names) || `. It has ${names.join(", ") || "none"}`}`);
  const missing = names.filter((name) => !given.includes(name));
  if (missing.length > 0) throw new Unfit(`${path} needs ${missing.join(" and ")}`);
}

export function elementsToWire(elements: readonly Element[], values: Params, path: string): Wire {
  checkNames(elements, Object.keys(values), path);
  return Object.fromEntries(
    elements.map(({ name, type }, index) => [fieldName(index), toWire(type, values[name], `${path}.${name}`)]),
  );
}
