// `--param NAME=VALUE`: reading the text as the kind of value that the protocol has there.
import { Halt } from "../common/limits.ts";
import { didYouMean } from "../common/nearest-name.ts";
import { constantValue } from "../python/compiler/expressions.ts";
import {
  binaryOperation,
  builtinsModule,
  floatValue,
  None,
  OPERATORS,
  PyDict,
  PyFloat,
  PyList,
  PyTuple,
  typeName,
  unlessRaised,
  type Value,
} from "../python/core/index.ts";
import type { Expression, Statement } from "../syntax/ast.ts";
import { SyntaxFault } from "../syntax/faults.ts";
import { parse } from "../syntax/parse.ts";
import { Source } from "../syntax/source.ts";
import { toJson } from "./json.ts";
import { run } from "./run.ts";

const TRUTHS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

const isNumber = (value: Value | undefined): value is number | PyFloat =>
  typeof value === "number" || value instanceof PyFloat;

/** The value of a literal, or of plain arithmetic such as `15 * 60`. */
function literalValue(node: Expression | undefined): Value | undefined {
  const all = (nodes: readonly (Expression | undefined)[]): Value[] | undefined => {
    const values = nodes.map(literalValue);
    return values.every((value) => value !== undefined) ? values : undefined;
  };
  if (node?.kind === "Binary" && "+-*/".includes(node.operator)) {
    const [a, b] = [literalValue(node.left), literalValue(node.right)];
    return isNumber(a) && isNumber(b)
      ? unlessRaised("ArithmeticError", () => binaryOperation(OPERATORS[node.operator], a, b))
      : undefined;
  }
  if (node?.kind === "List" || node?.kind === "Tuple") {
    const items = all(node.items);
    return items && (node.kind === "List" ? new PyList(items) : new PyTuple(items));
  }
  if (node?.kind === "Dict") {
    const [keys, values] = [all(node.entries.map(({ key }) => key)), all(node.entries.map(({ value }) => value))];
    return (
      keys && values && unlessRaised("TypeError", () => PyDict.from(keys.map((key, index) => [key, values[index]])))
    );
  }
  return node && constantValue(node);
}

function parseLiteral(text: string): Value | undefined {
  try {
    const [statement, ...others] = parse(new Source("--param", text.trim())).module.body;
    return statement?.kind === "Expression" && others.length === 0 ? literalValue(statement.value) : undefined;
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
}

/** `kind` is the name of the type that is expected, where one is known. */
function readParameter(name: string, text: string, kind: string | undefined): Value {
  if (kind === "str") return text;
  const literal = parseLiteral(text);
  const refuse = (wanted: string): never => {
    throw new Halt("usage", `--param ${name}=${text}: ${name} must be ${wanted}`);
  };
  switch (kind) {
    case "bool":
      return TRUTHS.get(text.trim().toLowerCase()) ?? refuse("true or false");
    case "int":
    case "float":
      if (!isNumber(literal))
        return refuse(/^\s*-?\d+,\d+\s*$/.test(text) ? "a number, with a point for decimals and no comma" : "a number");
      return kind === "float" ? new PyFloat(floatValue(literal) ?? 0) : literal;
    case "list":
    case "tuple":
      if (!(literal instanceof PyList || literal instanceof PyTuple))
        return refuse("a list, such as [1, 2] or ['A1', 'B1']");
      return kind === "list" ? new PyList([...literal.items]) : new PyTuple(literal.items);
    case "dict":
      return literal instanceof PyDict ? literal : refuse("a dict, such as {'A1': 5}");
    default:
      return literal ?? text;
  }
}

/** The values that the user gave, and which of them have found a place. */
export class Parameters {
  private readonly given: Map<string, string>;
  private readonly calculated = new Set<string>();
  private readonly offered = new Set<string>();

  constructor(given: Record<string, string>) {
    // As Python does with names, so that the micro sign finds its parameter.
    this.given = new Map(Object.entries(given).map(([name, text]) => [name.normalize("NFKC"), text]));
  }

  /** The user's value for a parameter of the protocol, if there is one. `annotated` names its declared type. */
  take(name: string, usual: Value | undefined, annotated?: string): Value | undefined {
    this.offered.add(name);
    const text = this.given.get(name);
    const kind = usual === undefined || usual === None ? annotated : typeName(usual);
    const value = text === undefined ? undefined : readParameter(name, text, kind);
    const shown =
      value ?? (typeof usual !== "object" || usual === None || usual instanceof PyFloat ? usual : undefined);
    if (shown !== undefined) run.parameters[name] = toJson(shown);
    return value;
  }

  /** The file's statements, with the user's values in place of top-level constants such as `PLATES = 4`. */
  applyToConstants(body: readonly Statement[]): Statement[] {
    return body.map((statement) => {
      if (statement.kind !== "Assign" && statement.kind !== "AnnotatedAssign") return statement;
      const [target, ...others] = statement.kind === "Assign" ? statement.targets : [statement.target];
      if (target.kind !== "Name" || others.length > 0 || target.id.startsWith("_") || this.offered.has(target.id))
        return statement;
      const usual = literalValue(statement.value);
      if (usual === undefined) this.calculated.add(target.id);
      const value = usual === undefined ? undefined : this.take(target.id, usual);
      if (value === undefined) return statement;
      // An AST holds no values, so this one is reached through a name that no protocol can write.
      const id = `--param ${target.id}`;
      builtinsModule.dict.set(id, value);
      return { ...statement, value: { ...target, id } };
    });
  }

  refuseUnknown(): void {
    const unknown = [...this.given.keys()].find((name) => !this.offered.has(name));
    if (unknown === undefined) return;
    if (this.calculated.has(unknown))
      throw new Halt(
        "usage",
        `--param ${unknown}: the protocol calculates ${unknown} from other names or units. Only a constant that is written as a plain value can be set`,
      );
    const choices =
      this.offered.size > 0
        ? `. It has ${[...this.offered].join(", ")}`
        : ". Its parameters would be the arguments of its process's __init__, or top-level constants";
    throw new Halt(
      "usage",
      `--param ${unknown}: the protocol has no such parameter${didYouMean(unknown, this.offered) || choices}`,
    );
  }
}
