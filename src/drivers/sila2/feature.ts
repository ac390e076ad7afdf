// A feature's definition, read from the XML that its server gives.
import { XMLBuilder, XMLParser } from "fast-xml-parser";

const BASICS = ["String", "Integer", "Real", "Boolean", "Binary", "Date", "Time", "Timestamp", "Any"] as const;
export type Basic = (typeof BASICS)[number];

/** An amount in SI units is `amount * factor + offset`. */
export interface SilaUnit {
  label: string;
  factor: number;
  offset: number;
  /** Such as "Meter3", or "Meter1 Second-1". */
  dimension: string;
}

export interface Constraints {
  /** Those that are one text, by their tag: `MinimalInclusive`, `Pattern`, `Length` and so on. */
  limits: ReadonlyMap<string, string>;
  set?: string[];
  unit?: SilaUnit;
  allowedTypes?: DataType[];
  /** The whole element again, for a value of the type Any to carry. */
  xml(): string;
}

export type DataType = (
  | { kind: Basic }
  | { kind: "List"; item: DataType }
  /** On the wire, a named type is a structure of one element. */
  | { kind: "Structure" | "Named"; elements: Element[] }
) & { constraints?: Constraints };

export interface Element {
  name: string;
  type: DataType;
}

/** A command, a property or an item of metadata. */
export interface Member {
  name: string;
  /** Fully qualified. */
  identifier: string;
  feature: Feature;
  isObservable: boolean;
  parameters: Element[];
  responses: Element[];
}

export type MemberKind = "Command" | "Property" | "Metadata";

type Node = { readonly [tag: string]: (Node | string)[] | undefined };

const parser = new XMLParser({
  removeNSPrefix: true,
  parseTagValue: false,
  trimValues: false,
  // This also turns on numeric references, such as the &#176; of °C.
  htmlEntities: true,
  isArray: () => true,
});

const children = (node: Node | undefined, tag: string): Node[] =>
  (node?.[tag] ?? []).map((child) => (typeof child === "string" ? {} : child));
const texts = (node: Node | undefined, tag: string): string[] =>
  (node?.[tag] ?? []).filter((child) => typeof child === "string");
const wordIn = (node: Node | undefined, tag: string): string => texts(node, tag)[0]?.trim() ?? "";

function unitFrom(node: Node): SilaUnit {
  const powers = children(node, "UnitComponent")
    .filter((part) => wordIn(part, "SIUnit") !== "Dimensionless")
    .map((part) => `${wordIn(part, "SIUnit")}${Number(wordIn(part, "Exponent"))}`);
  const [factor, offset] = ["Factor", "Offset"].map((tag) => Number(wordIn(node, tag)));
  return { label: wordIn(node, "Label"), factor, offset, dimension: powers.sort().join(" ") };
}

type Lookup = (name: string) => DataType;

function constraintsFrom(written: Node, named: Lookup): Constraints {
  // The space between the elements is no constraint.
  const node = { ...written, "#text": undefined };
  const [[set], [unit], [allowed]] = ["Set", "Unit", "AllowedTypes"].map((tag) => children(node, tag));
  return {
    limits: new Map(Object.keys(node).flatMap((tag) => texts(node, tag).map((text) => [tag, text] as const))),
    set: set && texts(set, "Value"),
    unit: unit && unitFrom(unit),
    allowedTypes: allowed && children(allowed, "DataType").map((type) => typeFrom(type, named)),
    xml: () => new XMLBuilder().build({ Constraints: node }),
  };
}

const typeIn = (parent: Node, named: Lookup): DataType => typeFrom(children(parent, "DataType")[0] ?? {}, named);

const elementsFrom = (nodes: Node[], named: Lookup): Element[] =>
  nodes.map((node) => ({ name: wordIn(node, "Identifier"), type: typeIn(node, named) }));

function typeFrom(node: Node, named: Lookup): DataType {
  const [[list], [structure], [constrained]] = ["List", "Structure", "Constrained"].map((tag) => children(node, tag));
  if (list) {
    const item = typeIn(list, named);
    if (item.kind === "List") throw new Error("it has a list of lists, which SiLA forbids");
    return { kind: "List", item };
  }
  if (structure) return { kind: "Structure", elements: elementsFrom(children(structure, "Element"), named) };
  if (constrained) {
    const constraints = constraintsFrom(children(constrained, "Constraints")[0] ?? {}, named);
    return { ...typeIn(constrained, named), constraints };
  }
  if (node.DataTypeIdentifier) return named(wordIn(node, "DataTypeIdentifier"));
  const kind = BASICS.find((basic) => basic === wordIn(node, "Basic"));
  if (!kind) throw new Error(`it has a type '${wordIn(node, "Basic")}', which SiLA does not define`);
  return { kind };
}

/** The type that a value of the type Any comes with. */
export const parseDataType = (xml: string): DataType =>
  typeIn(parser.parse(xml), (name) => {
    throw new Error(`a value of the type Any cannot have the named type ${name}`);
  });

export class Feature {
  readonly name: string;
  /** The start of the path of each of its gRPC methods. */
  readonly service: string;
  private readonly node: Node;
  /** Undefined while the type is being read. */
  private readonly namedTypes = new Map<string, DataType | undefined>();

  /** `identifier` is fully qualified, as in org.silastandard/core/SiLAService/v1. */
  constructor(
    readonly identifier: string,
    xml: string,
  ) {
    const [originator, category, name, version] = identifier.split("/");
    this.name = name;
    this.service = `/sila2.${originator}.${category}.${name.toLowerCase()}.${version}.${name}`;
    [this.node] = children(parser.parse(xml, true), "Feature");
    if (!this.node) throw new Error("it has no Feature element");
  }

  namesOf(kind: MemberKind): string[] {
    return children(this.node, kind).map((node) => wordIn(node, "Identifier"));
  }

  member(kind: MemberKind, name: string): Member | undefined {
    const node = this.find(kind, name);
    if (!node) return undefined;
    const elements = (nodes: Node[]) => elementsFrom(nodes, (type) => this.namedType(type));
    return {
      name,
      identifier: `${this.identifier}/${kind}/${name}`,
      feature: this,
      isObservable: wordIn(node, "Observable") === "Yes",
      parameters: elements(kind === "Metadata" ? [node] : children(node, "Parameter")),
      responses: elements(kind === "Property" ? [node] : children(node, "Response")),
    };
  }

  /** The errors with which the server turns down an item of metadata, fully qualified. */
  metadataErrors(): string[] {
    return children(this.node, "Metadata")
      .flatMap((node) => texts(children(node, "DefinedExecutionErrors")[0], "Identifier"))
      .map((name) => `${this.identifier}/DefinedExecutionError/${name.trim()}`);
  }

  private find(tag: string, name: string): Node | undefined {
    return children(this.node, tag).find((node) => wordIn(node, "Identifier") === name);
  }

  private namedType(name: string): DataType {
    if (!this.namedTypes.has(name)) {
      const node = this.find("DataTypeDefinition", name);
      if (!node) throw new Error(`it uses the type ${name} without defining it`);
      this.namedTypes.set(name, undefined);
      this.namedTypes.set(name, { kind: "Named", elements: elementsFrom([node], (inner) => this.namedType(inner)) });
    }
    const type = this.namedTypes.get(name);
    if (!type) throw new Error(`its type ${name} contains itself`);
    return type;
  }
}
