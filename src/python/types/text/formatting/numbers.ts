// Numbers as text, by a format specification.
import { type Int, intToFloat, pyError, repr, reprFloat, valueError } from "../../../core/index.ts";
import { repeatText, scan } from "../code-points.ts";
import { TextBuilder } from "../text-builder.ts";
import { fixedNotation, generalNotation, scientificNotation } from "./float-digits.ts";
import { checkPrecision, pad, type Spec, unknownCode } from "./spec.ts";

const DEFAULT_PRECISION = 6;

export const signOf = (isNegative: boolean, option: string): string =>
  isNegative ? "-" : option === "-" ? "" : option;

export const hasMinus = (value: number): boolean => value < 0 || Object.is(value, -0);

/** The digits of the integer's size: in the base that `b`, `o`, `x` or `X` names, else in decimal. */
export function integerDigits(value: Int, type: string): string {
  const size = value < 0 ? -value : value;
  const radix = type === "x" || type === "X" ? 16 : type === "o" ? 8 : type === "b" ? 2 : 10;
  if (radix === 10) return repr(size);
  const digits = size.toString(radix);
  scan(digits.length * 8);
  return type === "X" ? digits.toUpperCase() : digits;
}

function finiteDigits(size: number, type: string, precision: number | undefined, isAlternate: boolean): string {
  if (type === "f" || type === "F" || type === "%") return fixedNotation(size, precision ?? DEFAULT_PRECISION);
  if (type === "e" || type === "E") return scientificNotation(size, precision ?? DEFAULT_PRECISION);
  if (type === "" && precision === undefined) return reprFloat(size);
  return generalNotation(size, precision ?? DEFAULT_PRECISION, isAlternate, type === "");
}

/** The float without its sign. */
export function floatDigits(value: number, type: string, precision: number | undefined, isAlternate: boolean): string {
  const size = Math.abs(value);
  let text = Number.isFinite(size) ? finiteDigits(size, type, precision, isAlternate) : reprFloat(size);
  if (isAlternate && Number.isFinite(size) && !text.includes(".")) text = text.replace(/e|$/, ".$&");
  return type === "E" || type === "F" || type === "G" ? text.toUpperCase() : text;
}

export function characterOf(code: Int): string {
  if (code < 0 || code > 0x10ffff) throw pyError("OverflowError", "%c arg not in range(0x110000)");
  return String.fromCodePoint(Number(code));
}

/** Leading zeros, which are grouped too, bring the result to at least `width`. */
function group(digits: string, separator: string, size: number, width: number): string {
  const padded = repeatText("0", width - Math.floor((width - 1) / (size + 1)) - Math.max(digits.length, 1)) + digits;
  const text = new TextBuilder();
  for (let index = 0; index < padded.length; index++) {
    if (index > 0 && (padded.length - index) % size === 0) text.add(separator);
    text.addUnit(padded.charCodeAt(index));
  }
  return text.finish();
}

/** `whole` is the digits that may be grouped, and `rest` what follows them. */
function layOut(spec: Spec, lead: string, whole: string, rest: string, groupSize: number): string {
  const { fill, width, grouping } = spec;
  const align = spec.align || (spec.padsWithZeros ? "=" : ">");
  if (grouping === "" || whole === "") return pad(lead, whole + rest, align, fill, width);
  const widthOfDigits = align === "=" && fill === "0" ? width - lead.length - rest.length : 0;
  return pad(lead, group(whole, grouping, groupSize, widthOfDigits) + rest, align, fill, width);
}

export function formatFloat(value: number, spec: Spec, typeName: string): string {
  const { type, precision } = spec;
  if (!"feEFgGn%".includes(type)) throw unknownCode(spec, typeName);
  if (precision !== undefined) checkPrecision(precision);
  const digits = floatDigits(type === "%" ? value * 100 : value, type, precision, spec.isAlternate);
  const isNegative = hasMinus(value) && !(spec.dropsNegativeZero && !/[1-9i]/i.test(digits));
  const text = type === "%" ? `${digits}%` : digits;
  const wholeLength = spec.grouping === "" ? 0 : text.search(/\D|$/);
  return layOut(spec, signOf(isNegative, spec.sign), text.slice(0, wholeLength), text.slice(wholeLength), 3);
}

export function formatInteger(value: Int, spec: Spec, typeName: string): string {
  const { type } = spec;
  if (!"dnboxXc".includes(type)) {
    if (!"feEFgG%".includes(type)) throw unknownCode(spec, typeName);
    return formatFloat(intToFloat(value), spec, typeName);
  }
  if (spec.precision !== undefined) throw valueError("Precision not allowed in integer format specifier");
  if (spec.dropsNegativeZero) throw valueError("Negative zero coercion (z) not allowed in integer format specifier");
  if (type === "c") {
    if (spec.sign) throw valueError("Sign not allowed with integer format specifier 'c'");
    if (spec.isAlternate) throw valueError("Alternate form (#) not allowed with integer format specifier 'c'");
    return layOut(spec, "", "", characterOf(value), 3);
  }
  const isDecimal = "dn".includes(type);
  const lead = signOf(value < 0, spec.sign) + (spec.isAlternate && !isDecimal ? `0${type}` : "");
  return layOut(spec, lead, integerDigits(value, type), "", isDecimal ? 3 : 4);
}
