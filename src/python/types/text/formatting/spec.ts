// The format specification: [[fill]align][sign][z][#][0][width][grouping][.precision][type]
import { type PyException, valueError } from "../../../core/index.ts";
import { countCharacters, repeatText } from "../code-points.ts";

export interface Spec {
  readonly fill: string;
  /** One of `<>^=`, or empty for the type's own. */
  readonly align: string;
  /** One of `+- `, or empty. */
  readonly sign: string;
  readonly dropsNegativeZero: boolean;
  readonly isAlternate: boolean;
  readonly padsWithZeros: boolean;
  readonly width: number;
  readonly grouping: string;
  readonly precision: number | undefined;
  readonly type: string;
}

const SPEC = /^(?:(.)?([<>^=]))?([-+ ]?)(z?)(#?)(0?)(\d*)(,_|_,|[,_]?)(\.\d*)?/su;
const MOST_INT = 2 ** 31 - 1;

/** A width, a precision or an index. */
export function readCount(digits: string): number {
  const count = Number(digits);
  if (count >= 2 ** 63) throw valueError("Too many decimal digits in format string");
  return count;
}

export function checkPrecision(precision: number): number {
  if (precision > MOST_INT) throw valueError("precision too big");
  return precision;
}

export function showCode(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return code > 32 && code < 128 ? character : `\\x${code.toString(16)}`;
}

export const unknownCode = ({ type }: Spec, typeName: string): PyException =>
  valueError(`Unknown format code '${showCode(type)}' for object of type '${typeName}'`);

export function parseSpec(text: string, typeName: string): Spec {
  const [known = "", fill, align = "", sign, z, hash, zero, width, grouping, precision] = SPEC.exec(text) ?? [];
  const type = text.slice(known.length);
  if (grouping.length > 1) throw valueError("Cannot specify both ',' and '_'.");
  if (precision === ".") throw valueError("Format specifier missing precision");
  if (countCharacters(type) > 1)
    throw valueError(`Invalid format specifier '${text}' for object of type '${typeName}'`);
  if (grouping && !(grouping === "," ? "deEfFgG%" : "deEfFgG%boxX").includes(type))
    throw valueError(`Cannot specify '${grouping}' with '${showCode(type)}'.`);
  return {
    fill: fill ?? (zero || " "),
    align,
    sign,
    dropsNegativeZero: z !== "",
    isAlternate: hash !== "",
    padsWithZeros: zero !== "" && fill === undefined,
    width: readCount(width),
    grouping,
    precision: precision === undefined ? undefined : readCount(precision.slice(1)),
    type,
  };
}

/** Brings `lead + body` to the width. Only `=` puts the fill between the two. */
export function pad(lead: string, body: string, align: string, fill: string, width: number): string {
  const missing = width === 0 ? 0 : width - lead.length - countCharacters(body);
  if (missing <= 0) return lead + body;
  if (align === "=") return lead + repeatText(fill, missing) + body;
  const left = align === "<" ? 0 : align === ">" ? missing : Math.floor(missing / 2);
  return repeatText(fill, left) + lead + body + repeatText(fill, missing - left);
}
