// `str.format` and `str.format_map`.
import {
  ascii,
  format,
  getAttribute,
  getItem,
  pyError,
  repr,
  reserve,
  str,
  tick,
  unlessRaised,
  type Value,
  valueError,
} from "../../../core/index.ts";
import { remembering } from "./remember.ts";
import { showCode } from "./spec.ts";
import { accessorsOf, type Piece, piecesOf, splitName } from "./template.ts";

/** A field may be nested in another's specification, but no deeper. */
const DEEPEST = 1;

/** Null for a faulty template, which is read anew so that its fault is raised in turn. */
const soundPieces = remembering<Piece[] | null>(
  (template) => unlessRaised("ValueError", () => [...piecesOf(template)]) ?? null,
);

function convert(value: Value, conversion: string): string {
  if (conversion === "r") return repr(value);
  if (conversion === "s") return str(value);
  if (conversion === "a") return ascii(value);
  throw valueError(`Unknown conversion specifier ${showCode(conversion)}`);
}

export class FieldFiller {
  private automaticFields = 0;
  private hasNumberedField = false;

  /** `format_map` has no `args`. */
  constructor(
    private readonly args: readonly Value[] | undefined,
    private readonly named: (name: string) => Value,
  ) {}

  fill(template: string, depth = 0): string {
    if (depth > DEEPEST) throw valueError("Max string recursion exceeded");
    let result = "";
    for (const { literal, field } of soundPieces(template) ?? piecesOf(template)) {
      tick();
      result += literal;
      if (!field) continue;
      const found = this.valueOfField(field.name);
      const value = field.conversion === undefined ? found : convert(found, field.conversion);
      result += format(value, field.spec.includes("{") ? this.fill(field.spec, depth + 1) : field.spec);
    }
    reserve(result.length);
    return result;
  }

  private valueOfField(name: string): Value {
    if (name === "") return this.argument(name);
    const [first, rest] = splitName(name);
    let value = this.argument(first);
    if (rest === "") return value;
    for (const { isAttribute, key } of accessorsOf(rest))
      value = isAttribute ? getAttribute(value, String(key)) : getItem(value, key);
    return value;
  }

  private argument(key: string | number): Value {
    if (typeof key === "string" && key !== "") return this.named(key);
    if (key === "" && this.hasNumberedField)
      throw valueError("cannot switch from manual field specification to automatic field numbering");
    if (key !== "" && this.automaticFields > 0)
      throw valueError("cannot switch from automatic field numbering to manual field specification");
    if (!this.args) throw valueError("Format string contains positional fields");
    this.hasNumberedField = key !== "";
    const index = typeof key === "number" ? key : this.automaticFields++;
    if (index >= this.args.length)
      throw pyError("IndexError", `Replacement index ${index} out of range for positional args tuple`);
    return this.args[index];
  }
}
