// Holds a value against the part of JSON Schema that the catalogue's schemas use.
// Validator packages compile a schema to code, which a sandbox worker is not allowed to do.
import {
  type Finding,
  isObject,
  type JsonPath,
  MISSING,
  UNSAFE_NAME,
  unknownField,
  wrongChoice,
  wrongType,
} from "./problems.ts";

export interface Schema {
  $ref?: string;
  definitions?: Record<string, Schema>;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  pattern?: string;
  minItems?: number;
  items?: Schema;
  required?: string[];
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

function hasType(value: unknown, type: string): boolean {
  if (type === "integer") return Number.isInteger(value);
  if (value === null) return type === "null";
  return type === (Array.isArray(value) ? "array" : typeof value);
}

const choicesOf = (schema: Schema): unknown[] | undefined =>
  schema.const === undefined ? schema.enum : [schema.const];

function faultIn(value: unknown, schema: Schema): string | undefined {
  const { minimum = -Infinity, maximum = Infinity, minItems = 0, pattern } = schema;
  const types = typeof schema.type === "string" ? [schema.type] : schema.type;
  const choices = choicesOf(schema);
  if (types && !types.some((type) => hasType(value, type))) return wrongType(types, value);
  if (choices && !choices.includes(value)) return wrongChoice(choices, value);
  if (typeof value === "number" && value < minimum) return `must be at least ${minimum}, not ${value}`;
  if (typeof value === "number" && value > maximum) return `must be at most ${maximum}, not ${value}`;
  if (typeof value === "string" && pattern && !new RegExp(pattern, "u").test(value)) return UNSAFE_NAME;
  return Array.isArray(value) && value.length < minItems ? `must list at least ${minItems}` : undefined;
}

/** Lazy, so that a file with very many faults costs no more than those that are shown. A path may come up twice. */
export function findingsAgainst(root: Schema, whole: unknown): Iterable<Finding> {
  const resolved = (schema: Schema): Schema =>
    schema.$ref ? resolved(root.definitions?.[schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1)] ?? {}) : schema;
  const finding = (path: JsonPath, message: string): Finding => ({ code: "schema", path, message });

  /** Alternatives always differ by `shape`, so only the one that it names is tried. */
  function chosenByShape(alternatives: readonly Schema[], value: unknown): Schema {
    const shapes = alternatives.map((one) => choicesOf(resolved(one).properties?.shape ?? {})?.[0]);
    const chosen = isObject(value) ? alternatives[shapes.indexOf(value.shape)] : undefined;
    return chosen ?? { type: "object", required: ["shape"], properties: { shape: { enum: shapes } } };
  }

  /** Most values are numbers with nothing wrong, and need no walk. */
  function isPlainlyFine(value: unknown, given: Schema): boolean {
    const schema = resolved(given);
    return typeof value !== "object" && !(schema.anyOf ?? schema.oneOf ?? schema.allOf) && !faultIn(value, schema);
  }

  function* inFields(value: Record<string, unknown>, schema: Schema, path: JsonPath): Generator<Finding> {
    const { required = [], properties, patternProperties = {}, additionalProperties } = schema;
    const patterns = Object.entries(patternProperties).map(
      ([pattern, rule]) => [new RegExp(pattern, "u"), rule] as const,
    );
    for (const key of required) if (value[key] === undefined) yield finding([...path, key], MISSING);
    for (const key of Object.keys(value)) {
      const field = value[key];
      const named = properties && Object.hasOwn(properties, key) ? properties[key] : undefined;
      const rule = named ?? patterns.find(([pattern]) => pattern.test(key))?.[1] ?? additionalProperties;
      if (rule && !isPlainlyFine(field, rule)) yield* walk(field, rule, [...path, key]);
      else if (rule === false)
        yield finding(
          [...path, key],
          properties ? unknownField(key, Object.keys(properties)) : "is not a well's name, such as A1",
        );
    }
  }

  function* walk(value: unknown, given: Schema, path: JsonPath): Generator<Finding> {
    const schema = resolved(given);
    const [fault, alternatives] = [faultIn(value, schema), schema.anyOf ?? schema.oneOf];
    if (fault) yield finding(path, fault);
    if (alternatives) yield* walk(value, chosenByShape(alternatives, value), path);
    for (const part of schema.allOf ?? []) yield* walk(value, part, path);
    if (isObject(value)) yield* inFields(value, schema, path);
    else if (Array.isArray(value) && schema.items)
      for (const [index, item] of value.entries())
        if (!isPlainlyFine(item, schema.items)) yield* walk(item, schema.items, [...path, index]);
  }

  return walk(whole, root, []);
}
