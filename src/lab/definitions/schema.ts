// Checks a file against the schemas that come with the catalogue, and words what is found.
import type { Ajv, ErrorObject, SchemaObject, ValidateFunction } from "ajv";
import { labwareDataPath, readPackagedJson, requirePackage } from "./catalogue.ts";
import {
  type Finding,
  isObject,
  type JsonPath,
  MISSING,
  MOST_PROBLEMS,
  MOST_WELLS,
  UNSAFE_NAME,
  unknownField,
  wrongChoice,
  wrongType,
} from "./problems.ts";

/** Schema 3 was first proposed, and files were written, with the `dimensions` of schema 2. */
type Variant = "2" | "3" | "3 with dimensions";

/** With alternatives, a fault is reported against every one of them. This picks the one that `shape` names. */
function chosenByShape(alternatives: SchemaObject[]): SchemaObject {
  const shapes = alternatives.map(({ properties: { shape } }) => shape.const ?? shape.enum[0]);
  return {
    type: "object",
    required: ["shape"],
    properties: { shape: { enum: shapes } },
    allOf: alternatives.map((alternative, index) => ({
      if: { not: { type: "object", required: ["shape"], properties: { shape: { const: shapes[index] } } } },
      else: alternative,
    })),
  };
}

/** Ajv copies its list of errors at each reference, which is quadratic for a file with many, so they are written out. */
function expanded(schema: unknown, definitions: Record<string, SchemaObject>): unknown {
  if (Array.isArray(schema)) return schema.map((item) => expanded(item, definitions));
  if (!isObject(schema)) return schema;
  if (typeof schema.$ref === "string") return expanded(definitions[schema.$ref.split("/")[2]], definitions);
  const copy: SchemaObject = Object.fromEntries(
    Object.entries(schema).map(([key, value]) => [key, expanded(value, definitions)]),
  );
  const alternatives: SchemaObject[] | undefined = copy.anyOf ?? copy.oneOf;
  return alternatives?.every(({ properties }) => properties?.shape) ? chosenByShape(alternatives) : copy;
}

function compile(variant: Variant): ValidateFunction {
  const path = labwareDataPath("schemas", variant === "3" ? "3.json" : "2.json");
  const { definitions, ...published } = readPackagedJson(path) as SchemaObject;
  const schema = expanded(published, definitions) as SchemaObject;
  if (variant !== "2") {
    schema.properties.$otSharedSchema = { enum: ["#/labware/schemas/3"] };
    schema.properties.schemaVersion = { enum: [3] };
    schema.properties.changes = { type: "string" };
    schema.properties.parameters.properties.magneticModuleEngageHeight = { type: "number" };
    schema.required = [...new Set([...schema.required, "$otSharedSchema"])].filter((key) => key !== "schemaVersion");
  }
  const ajv = requirePackage("ajv") as { Ajv: typeof Ajv };
  const options = { allErrors: true, verbose: true, strict: false, validateSchema: false, meta: false };
  return new ajv.Ajv({ ...options, code: { optimize: false } }).compile(schema);
}

const validators = new Map<Variant, ValidateFunction>();

function pathOf(pointer: string, root: unknown): JsonPath {
  let value = root;
  return pointer
    .split("/")
    .slice(1)
    .map((part) => {
      const key = part.replaceAll("~1", "/").replaceAll("~0", "~");
      const step = Array.isArray(value) ? Number(key) : key;
      value = (value as Record<string, unknown>)[key];
      return step;
    });
}

/** The message, and the field that it is about if the error is reported on the enclosing object. */
function explain({ keyword, params, data, parentSchema, message }: ErrorObject): [message: string, field?: string] {
  switch (keyword) {
    case "required":
      return [MISSING, params.missingProperty];
    case "additionalProperties": {
      const [name, known] = [params.additionalProperty, parentSchema?.properties];
      return [known ? unknownField(name, Object.keys(known)) : "is not a well's name, such as A1", name];
    }
    case "type":
      return [wrongType([params.type].flat(), data)];
    case "enum":
      return [wrongChoice(params.allowedValues, data)];
    case "minimum":
    case "maximum":
      return [`must be at ${keyword === "minimum" ? "least" : "most"} ${params.limit}, not ${data}`];
    case "pattern":
      return [UNSAFE_NAME];
    default:
      return [message ?? "is not allowed"];
  }
}

export function schemaFindings(file: unknown): Finding[] {
  const only = (path: JsonPath, message: string): Finding[] => [{ code: "schema", path, message }];
  if (!isObject(file)) return only([], `a definition ${wrongType(["object"], file)}`);
  if (!["schemaVersion", "$otSharedSchema", "parameters"].some((key) => key in file))
    return only([], "this is not a labware definition in schema 2 or 3: it has no 'schemaVersion'");
  if (typeof file.schemaVersion === "number" && file.schemaVersion !== 2 && file.schemaVersion !== 3)
    return only(["schemaVersion"], wrongChoice([2, 3], file.schemaVersion));
  if (isObject(file.wells) && Object.keys(file.wells).length > MOST_WELLS)
    return only(["wells"], `may hold at most ${MOST_WELLS} wells`);
  let variant: Variant = "2";
  if ("$otSharedSchema" in file || file.schemaVersion === 3)
    variant = "dimensions" in file && !("extents" in file) ? "3 with dimensions" : "3";
  const validate = validators.get(variant) ?? compile(variant);
  validators.set(variant, validate);
  validate(file);
  const findings = new Map<string, Finding>();
  for (const error of validate.errors ?? []) {
    if (error.keyword === "if") continue;
    const [message, field] = explain(error);
    const path = [...pathOf(error.instancePath, file), ...(field === undefined ? [] : [field])];
    const key = JSON.stringify(path);
    if (!findings.has(key)) findings.set(key, { code: "schema", path, message });
    if (findings.size > MOST_PROBLEMS) break;
  }
  return [...findings.values()];
}
