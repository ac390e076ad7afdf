// Protocol Buffers messages: the framework's own, and those that SiLA derives from a feature's elements.
import protobuf from "protobufjs";
import type { DataType, Element } from "./feature.ts";

/** Each message's fields, numbered from 1. */
const FIELDS = {
  String: "string value",
  Integer: "int64 value",
  Real: "double value",
  Boolean: "bool value",
  Binary: "bytes value, string transfer",
  Timezone: "int32 hours, uint32 minutes",
  Date: "uint32 day, uint32 month, uint32 year, Timezone timezone",
  Time: "uint32 second, uint32 minute, uint32 hour, Timezone timezone, uint32 millisecond",
  Timestamp:
    "uint32 second, uint32 minute, uint32 hour, uint32 day, uint32 month, uint32 year, Timezone timezone, uint32 millisecond",
  Any: "string type, bytes payload",
  Confirmation: "String execution",
  ExecutionInfo: "int32 status, Real progress",
  Fault: "string about, string message",
  FrameworkFault: "int32 type, string message",
  SiLAError: "Fault validation, Fault defined, String unforeseen, FrameworkFault framework",
  BinaryInfo: "uint64 size",
  ChunkRequest: "string transfer, uint64 offset, uint32 length",
  Chunk: "string transfer, uint64 offset, bytes payload",
};

export type Wire = Record<string, unknown>;

const FRAMEWORK: Record<string, protobuf.IType> = Object.fromEntries(
  Object.entries(FIELDS).map(([message, list]) => {
    const fields = list.split(", ").map((field, index) => {
      const [type, name] = field.split(" ");
      return [name, { type, id: index + 1 }];
    });
    // As one of a choice, a value of no bytes is still sent.
    const oneofs = message === "Binary" ? { union: { oneof: ["value", "transfer"] } } : undefined;
    return [message, { fields: Object.fromEntries(fields), oneofs }];
  }),
);
const framework = protobuf.Root.fromJSON({ nested: FRAMEWORK });

/** Only numbers go on the wire, so the server's names need not enter the code that protobufjs generates. */
export const fieldName = (index: number): string => `field${index + 1}`;

function describe(elements: readonly Element[]): protobuf.IType {
  const nested: Record<string, protobuf.IType> = {};
  const typeName = (type: DataType, index: number): string => {
    if (type.kind === "List") return typeName(type.item, index);
    if (!("elements" in type)) return type.kind;
    nested[`Part${index}`] = describe(type.elements);
    return `Part${index}`;
  };
  const fields = elements.map(({ type }, index) => [
    fieldName(index),
    { id: index + 1, type: typeName(type, index), ...(type.kind === "List" && { rule: "repeated" }) },
  ]);
  return { fields: Object.fromEntries(fields), nested };
}

const built = new WeakMap<readonly Element[], protobuf.Type>();

/** A message of the framework by its name, or the one that holds these elements. */
export type Shape = keyof typeof FIELDS | readonly Element[];

function typeOf(shape: Shape): protobuf.Type {
  if (typeof shape === "string") return framework.lookupType(shape);
  const type =
    built.get(shape) ?? protobuf.Root.fromJSON({ nested: { ...FRAMEWORK, Body: describe(shape) } }).lookupType("Body");
  built.set(shape, type);
  return type;
}

export function encode(shape: Shape, message: Wire): Buffer {
  const type = typeOf(shape);
  return Buffer.from(type.encode(type.fromObject(message)).finish());
}

/** An absent message is null, and a 64-bit number is text. */
export function decode<Message = Wire>(shape: Shape, bytes: Uint8Array): Message {
  const type = typeOf(shape);
  return type.toObject(type.decode(bytes), { defaults: true, longs: String }) as Message;
}
