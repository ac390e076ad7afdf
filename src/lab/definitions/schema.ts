// Checks a file against the schemas that come with the catalogue.
import { labwareDataPath, readPackagedJson } from "./catalogue.ts";
import {
  type Finding,
  isObject,
  type JsonPath,
  MOST_PROBLEMS,
  MOST_WELLS,
  wrongChoice,
  wrongType,
} from "./problems.ts";
import { findingsAgainst, type Schema } from "./schema-walk.ts";

/** Schema 3 was first proposed, and files were written, with the `dimensions` of schema 2. */
type Variant = "2" | "3" | "3 with dimensions";

function load(variant: Variant): Schema {
  const schema = readPackagedJson(
    labwareDataPath("schemas", variant === "3" ? "3.json" : "2.json"),
  ) as Required<Schema>;
  if (variant === "2") return schema;
  const { properties } = schema;
  properties.$otSharedSchema = { enum: ["#/labware/schemas/3"] };
  properties.schemaVersion = { enum: [3] };
  properties.changes = { type: "string" };
  properties.parameters.properties = {
    ...properties.parameters.properties,
    magneticModuleEngageHeight: { type: "number" },
  };
  schema.required = [...new Set([...schema.required, "$otSharedSchema"])].filter((key) => key !== "schemaVersion");
  return schema;
}

const schemas = new Map<Variant, Schema>();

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
  const schema = schemas.get(variant) ?? load(variant);
  schemas.set(variant, schema);
  const findings = new Map<string, Finding>();
  for (const finding of findingsAgainst(schema, file)) {
    const key = JSON.stringify(finding.path);
    if (!findings.has(key)) findings.set(key, finding);
    if (findings.size > MOST_PROBLEMS) break;
  }
  return [...findings.values()];
}
