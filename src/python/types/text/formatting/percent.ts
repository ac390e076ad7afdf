// The `%` operator of str and bytes.
import {
  ascii,
  callSpecial,
  floatToInt,
  floatValue,
  getItem,
  type Int,
  indexValue,
  intValue,
  PyFloat,
  PyTuple,
  pyError,
  repr,
  reserve,
  str,
  tick,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
  valueError,
} from "../../../core/index.ts";
import { ownBytes } from "../bytes.ts";
import { countCharacters, positionAt, repeatText, sliceCharacters } from "../code-points.ts";
import { BYTES, STR, type TextKind } from "../kinds.ts";
import { firstOffset } from "../searching.ts";
import { characterOf, floatDigits, hasMinus, integerDigits, signOf } from "./numbers.ts";
import { checkPrecision, pad } from "./spec.ts";

function integerArgument(value: Value, type: string): Int {
  if (typeof value === "number") return value;
  const isDecimal = "diu".includes(type);
  if (isDecimal && value instanceof PyFloat) return floatToInt(value.value);
  const converted = isDecimal && intValue(value) === undefined ? callSpecial(value, "__int__") : undefined;
  const integer = converted === undefined ? indexValue(value) : intValue(converted);
  if (integer !== undefined) return integer;
  throw typeError(`%${type} format: ${isDecimal ? "a real number" : "an integer"} is required, not ${typeName(value)}`);
}

function characterArgument(value: Value, isBytes: boolean): string {
  const text = (isBytes ? BYTES : STR).match(value);
  if (text !== undefined && countCharacters(text) === 1) return text;
  const code = indexValue(value);
  if (code === undefined)
    throw typeError(`%c requires ${isBytes ? "an integer in range(256) or a single byte" : "int or char"}`);
  if (isBytes && (code < 0 || code > 255)) throw pyError("OverflowError", "%c arg not in range(256)");
  return characterOf(code);
}

/** For the conversions that give text; undefined for the others. */
function textArgument(value: Value, type: string, isBytes: boolean): string | undefined {
  if (type === "a" || type === "r") return type === "a" || isBytes ? ascii(value) : repr(value);
  if (!isBytes) return type === "s" ? str(value) : undefined;
  if (type !== "s" && type !== "b") return undefined;
  const bytes = BYTES.match(value) ?? ownBytes(value);
  if (bytes !== undefined) return bytes;
  throw typeError(`%b requires a bytes-like object, or an object that implements __bytes__, not '${typeName(value)}'`);
}

/** One use of the operator: it reads the template from left to right, and takes arguments as it goes. */
class Interpolation {
  private at = 0;
  private args: readonly Value[];
  private used = 0;

  constructor(
    private readonly kind: TextKind<Value>,
    private readonly template: string,
    private readonly operand: Value,
  ) {
    const tuple = unwrap(operand);
    this.args = tuple instanceof PyTuple ? tuple.items : [operand];
  }

  run(): string {
    const { template } = this;
    let result = "";
    for (let next = firstOffset(template, "%"); next >= 0; next = firstOffset(template, "%", this.at)) {
      tick();
      result += template.slice(this.at, next);
      this.at = next + 1;
      const text = this.skip("%") ? "%" : this.conversion();
      reserve(text.length);
      result += text;
    }
    if (this.used < this.args.length && !this.hasMapping())
      throw typeError(`not all arguments converted during ${this.kind === STR ? "string" : "bytes"} formatting`);
    return result + template.slice(this.at);
  }

  private hasMapping(): boolean {
    const inner = unwrap(this.operand);
    if (inner instanceof PyTuple || typeof inner === "string" || this.kind.match(inner) !== undefined) return false;
    return typeOf(this.operand).lookup("__getitem__") !== undefined;
  }

  private skip(character: string): boolean {
    if (this.template[this.at] !== character) return false;
    this.at++;
    return true;
  }

  /** Takes as many of the characters in `allowed` as come next. */
  private takeAll(allowed: string): string {
    const start = this.at;
    for (; this.at < this.template.length && allowed.includes(this.template[this.at]); this.at++) tick();
    return this.template.slice(start, this.at);
  }

  private nextArgument(): Value {
    if (this.used >= this.args.length) throw typeError("not enough arguments for format string");
    return this.args[this.used++];
  }

  private selectByKey(): void {
    if (!this.hasMapping()) throw typeError("format requires a mapping");
    const start = this.at;
    for (let depth = 1; depth > 0; this.at++) {
      tick();
      const character = this.template[this.at];
      if (character === undefined) throw valueError("incomplete format key");
      depth += Number(character === "(") - Number(character === ")");
    }
    this.args = [getItem(this.operand, this.kind.make(this.template.slice(start, this.at - 1)))];
    this.used = 0;
  }

  /** A width or a precision. */
  private count(): number {
    if (!this.skip("*")) return Number(this.takeAll("0123456789"));
    const count = intValue(this.nextArgument());
    if (count === undefined) throw typeError("* wants int");
    if (Math.abs(Number(count)) >= 2 ** 63)
      throw pyError("OverflowError", "Python int too large to convert to C ssize_t");
    return Number(count);
  }

  private conversion(): string {
    if (this.skip("(")) this.selectByKey();
    const flags = this.takeAll("-+ #0");
    const width = this.count();
    if (width >= 2 ** 63) throw valueError("width too big");
    const precision = this.skip(".") ? checkPrecision(Math.max(0, this.count())) : undefined;
    if (!this.skip("l") && !this.skip("h")) this.skip("L");
    const type = this.template[this.at++];
    if (type === undefined) throw valueError("incomplete format");
    const value = this.nextArgument();
    const align = width < 0 || flags.includes("-") ? "<" : ">";
    const isBytes = this.kind !== STR;
    if (type === "c") return pad("", characterArgument(value, isBytes), align, " ", Math.abs(width));
    const text = textArgument(value, type, isBytes);
    if (text !== undefined)
      return pad("", precision === undefined ? text : sliceCharacters(text, 0, precision), align, " ", Math.abs(width));
    const [lead, digits] = this.number(value, type, flags, precision);
    const hasZeros = align === ">" && flags.includes("0");
    return pad(lead, digits, hasZeros ? "=" : align, hasZeros ? "0" : " ", Math.abs(width));
  }

  /** The sign with any prefix, and the digits. */
  private number(value: Value, type: string, flags: string, precision: number | undefined): [string, string] {
    const signOption = flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
    const isAlternate = flags.includes("#");
    if ("diuoxX".includes(type)) {
      const integer = integerArgument(value, type);
      const digits = integerDigits(integer, type);
      const prefix = isAlternate && "oxX".includes(type) ? `0${type}` : "";
      return [signOf(integer < 0, signOption) + prefix, repeatText("0", (precision ?? 0) - digits.length) + digits];
    }
    if (!"feEFgG".includes(type)) throw this.unknownType();
    const float = floatValue(value);
    if (float === undefined)
      throw typeError(
        `${this.kind === STR ? "must be real number" : "float argument required"}, not ${typeName(value)}`,
      );
    return [signOf(hasMinus(float), signOption), floatDigits(float, type, precision, isAlternate)];
  }

  private unknownType(): Value {
    const code = this.template.codePointAt(this.at - 1) ?? 0;
    const shown = code >= 31 && code <= 126 ? String.fromCharCode(code) : "?";
    const position = positionAt(this.template, this.at - 1);
    return valueError(`unsupported format character '${shown}' (0x${code.toString(16)}) at index ${position}`);
  }
}

export const interpolate = (kind: TextKind<Value>, template: string, operand: Value): Value =>
  kind.make(new Interpolation(kind, template, operand).run());
