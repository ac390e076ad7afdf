// The text that int() and float() accept.
import { charge, chargeForDigits, type Int, PyBytes, toInt, unwrap, type Value } from "../../core/index.ts";

const DECIMAL_DIGIT = /\p{Nd}/u;
const BASE_OF_PREFIX = new Map([
  ["0b", 2],
  ["0o", 8],
  ["0x", 16],
]);
/** So many digits fit a safe integer in every base. */
const SAFE_DIGITS = 10;
const CHARACTERS_A_STEP = 16;

/** Unicode keeps each script's digits in a run from 0 to 9. Anything else becomes a character that no number has. */
function asciiFor(character: string): string {
  if (/\p{White_Space}/u.test(character)) return " ";
  const code = character.codePointAt(0) ?? 0;
  let run = 0;
  while (DECIMAL_DIGIT.test(String.fromCodePoint(code - run))) run++;
  return run === 0 ? "?" : String((run - 1) % 10);
}

/** A str or bytes as trimmed lower-case ASCII; undefined for any other value. */
export function numberText(value: Value): string | undefined {
  const inner = unwrap(value);
  const text = inner instanceof PyBytes ? inner.latin1 : inner;
  if (typeof text !== "string") return undefined;
  charge(text.length / CHARACTERS_A_STEP);
  return text
    .replace(/\P{ASCII}/gu, inner instanceof PyBytes ? () => "?" : asciiFor)
    .trim()
    .toLowerCase();
}

/** By halves, which keeps long texts from taking quadratic time. */
function valueOfDigits(digits: string, base: number): bigint {
  if (digits.length <= SAFE_DIGITS) return BigInt(Number.parseInt(digits, base));
  const low = digits.length >> 1;
  const scale = BigInt(base) ** BigInt(low);
  return valueOfDigits(digits.slice(0, -low), base) * scale + valueOfDigits(digits.slice(-low), base);
}

/** Reads the result of `numberText`. Base 0 follows the rules for literals. Undefined if it is no integer. */
export function parseInteger(text: string, wantedBase: number): Int | undefined {
  let digits = text.replace(/^[+-]/, "");
  const announced = BASE_OF_PREFIX.get(digits.slice(0, 2));
  const base = wantedBase || (announced ?? 10);
  if (announced === base) digits = digits.slice(digits[2] === "_" ? 3 : 2);
  else if (wantedBase === 0 && digits[0] === "0" && /[1-9]/.test(digits)) return undefined;
  if (/^$|^_|__|_$/.test(digits)) return undefined;
  digits = digits.replaceAll("_", "");
  for (const digit of digits) if (!(Number.parseInt(digit, 36) < base)) return undefined;
  if (digits.length <= SAFE_DIGITS) return Number.parseInt(digits, base) * (text[0] === "-" ? -1 : 1) + 0;
  chargeForDigits(digits.length);
  const magnitude = base === 10 ? BigInt(digits) : valueOfDigits(digits, base);
  return toInt(text[0] === "-" ? -magnitude : magnitude);
}

/** The value of "inf", "infinity" or "nan", with any sign. */
export function parseNonFinite(text: string): number | undefined {
  if (!/^[+-]?(inf|infinity|nan)$/.test(text)) return undefined;
  return text.endsWith("nan") ? Number.NaN : text[0] === "-" ? -Infinity : Infinity;
}

/** Reads the result of `numberText`. Undefined if it is no number. */
export function parseDecimal(text: string): number | undefined {
  const bare = text.replace(/(?<=\d)_(?=\d)/g, "");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(bare) ? Number(bare) : parseNonFinite(text);
}
