// SiLA's values as readings. What JSON cannot hold is written as in a trace's parameters.
import type { Json, Params } from "../../lab/records.ts";
import { type DataType, type Element, parseDataType } from "./feature.ts";
import { decode, fieldName, type Wire } from "./messages.ts";
import { formatMoment, isTimeKind, type Moment } from "./times.ts";

/** Fetches a binary that was too large for its message. */
export type Download = (transfer: string) => Promise<Buffer>;

const spelt = (number: number): string => (Number.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf");

async function fromWire(type: DataType, field: unknown, download: Download): Promise<Json> {
  if (field === null || type.constraints?.limits.get("Length") === "0") return null;
  if (type.kind === "List") {
    const items: Json[] = [];
    for (const item of field as unknown[]) items.push(await fromWire(type.item, item, download));
    return items;
  }
  if (isTimeKind(type.kind)) return formatMoment(type.kind, field as Moment);
  const message = field as Wire;
  const { value } = message;
  switch (type.kind) {
    case "Named":
      return fromWire(type.elements[0].type, message[fieldName(0)], download);
    case "Structure":
      return elementsFromWire(type.elements, message, download);
    case "Integer":
      return Number.isSafeInteger(Number(value)) ? Number(value) : { int: String(value) };
    case "Real":
      return Number.isFinite(value) ? Number(value) : { float: spelt(Number(value)) };
    case "Binary": {
      const bytes = message.transfer ? await download(String(message.transfer)) : ((value ?? []) as Uint8Array);
      return { bytes: Buffer.from(bytes).toString("hex") };
    }
    case "Any": {
      const inner = parseDataType(String(message.type));
      const payload = decode([{ name: "Any", type: inner }], Buffer.from(message.payload as Uint8Array));
      return fromWire(inner, payload[fieldName(0)], download);
    }
    default:
      return value as string | boolean;
  }
}

export async function elementsFromWire(
  elements: readonly Element[],
  message: Wire,
  download: Download,
): Promise<Params> {
  const entries: [string, Json][] = [];
  for (const [index, { name, type }] of elements.entries())
    entries.push([name, await fromWire(type, message[fieldName(index)], download)]);
  return Object.fromEntries(entries);
}
