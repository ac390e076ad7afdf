// CPython's 64-bit hashes, bit for bit, because they decide the order in which a set is walked.
// To stay clear of bigint, `hashOf` returns the low half and leaves the high half in `lastHash`.
import { callMember } from "./call.ts";
import { typeError } from "./errors.ts";
import { toInt } from "./integers.ts";
import { sipHash } from "./siphash.ts";
import { charge } from "./thread.ts";
import {
  type Int,
  identityOf,
  None,
  objectType,
  PyBytes,
  PyFloat,
  type PyObject,
  PyTuple,
  typeName,
  unwrap,
  type Value,
} from "./values.ts";

const MODULUS = 2n ** 61n - 1n;
const TWO_32 = 2 ** 32;
const MOST_CACHED_TEXTS = 30_000;
const LONGEST_CACHED_TEXT = 100;
/** Hashing this many characters counts as one step. */
const CHARACTERS_A_STEP = 16;

export const lastHash = { high: 0 };
const floatBits = new DataView(new ArrayBuffer(8));
const textHashes = new Map<string, readonly [number, number]>();

function split(hash: Int): number {
  if (typeof hash === "number") {
    lastHash.high = Math.floor(hash / TWO_32) | 0;
    return hash === -1 ? -2 : hash | 0;
  }
  lastHash.high = Number(BigInt.asIntN(32, hash >> 32n));
  return hash === -1n ? -2 : Number(BigInt.asIntN(32, hash));
}

const joined = (low: number): Int => toInt((BigInt(lastHash.high) << 32n) | BigInt(low >>> 0));

function hashFloat(float: PyFloat): number {
  const { value } = float;
  if (Number.isSafeInteger(value)) return split(value);
  if (Number.isNaN(value)) return split(identityOf(float));
  if (!Number.isFinite(value)) return split(Math.sign(value) * 314159);
  floatBits.setFloat64(0, Math.abs(value));
  const exponent = floatBits.getUint16(0) >>> 4;
  let high = (floatBits.getUint32(0) & 0xfffff) | (exponent > 0 ? 0x100000 : 0);
  let low = floatBits.getInt32(4);
  // Modulo 2^61 - 1, multiplying by a power of two rotates the 61 bits.
  for (let left = (Math.max(exponent, 1) - 1075 + 61 * 18) % 61; left > 0; left -= 28) {
    const bits = Math.min(left, 28);
    const carried = high >>> (29 - bits);
    high = ((high << bits) | (low >>> (32 - bits))) & 0x1fffffff;
    low = (low << bits) | carried;
  }
  lastHash.high = value > 0 ? high : ~high + (low === 0 ? 1 : 0);
  if (value > 0) return low;
  return high === 0 && low === 1 ? -2 : -low | 0;
}

/** CPython hashes the text as it stores it: one, two or four bytes a character. */
function storedBytes(text: string): string {
  if (!/[\u0100-\uffff]/.test(text)) return text;
  const codes = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  const isWide = codes.length < text.length;
  return codes
    .map((code) => String.fromCharCode(code & 255, (code >> 8) & 255, ...(isWide ? [code >> 16, 0] : [])))
    .join("");
}

function hashText(text: string): number {
  let halves = textHashes.get(text);
  if (!halves) {
    charge(text.length / CHARACTERS_A_STEP);
    halves = text === "" ? [0, 0] : sipHash(storedBytes(text));
    // A full cache stays as it is: refilling one costs more than hashing.
    if (text.length <= LONGEST_CACHED_TEXT && textHashes.size < MOST_CACHED_TEXTS) textHashes.set(text, halves);
  }
  lastHash.high = halves[1];
  return halves[0];
}

/** The high half of a 64-bit product, given the halves of its factors. */
function productHigh(aLow: number, aHigh: number, bLow: number, bHigh: number): number {
  const upper = (aLow >>> 16) * (bLow >>> 0) + Math.floor(((aLow & 0xffff) * (bLow >>> 0)) / 0x10000);
  return (Math.floor(upper / 0x10000) + Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0;
}

/** The xxHash round that CPython has used for tuples since 3.8. */
function hashItems(items: readonly Value[]): number {
  charge(items.length >> 1);
  let low = 0x165667c5;
  let high = 0x27d4eb2f;
  for (let index = 0; index < items.length; index++) {
    const lane = hashOf(items[index]);
    const sum = (low >>> 0) + (Math.imul(lane, 0x27d4eb4f) >>> 0);
    high = (high + productHigh(lane, lastHash.high, 0x27d4eb4f, 0xc2b2ae3d) + (sum >= TWO_32 ? 1 : 0)) | 0;
    const rotatedLow = (sum << 31) | (high >>> 1);
    const rotatedHigh = (high << 31) | (sum >>> 1);
    low = Math.imul(rotatedLow, 0x85ebca87);
    high = productHigh(rotatedLow, rotatedHigh, 0x85ebca87, 0x9e3779b1);
  }
  const sum = (low >>> 0) + ((items.length ^ 0x165667c5 ^ 3527539) >>> 0);
  lastHash.high = (high + 0x27d4eb2f + (sum >= TWO_32 ? 1 : 0)) | 0;
  return sum | 0;
}

function hashObject(object: PyObject): number {
  const method = object.cls.lookup("__hash__") ?? None;
  if (method === objectType.members.get("__hash__")) return split(identityOf(object));
  if (method === None) throw typeError(`unhashable type: '${typeName(object)}'`);
  const hash = unwrap(callMember(method, object));
  if (typeof hash === "string" || typeof hash === "object") throw typeError("__hash__ method should return an integer");
  return typeof hash === "bigint" && BigInt.asIntN(64, hash) === hash ? split(hash) : hashOf(hash);
}

export function hashOf(value: Value): number {
  if (typeof value === "number") return split(value);
  if (typeof value === "string") return hashText(value);
  if (typeof value === "boolean") return split(Number(value));
  if (typeof value === "bigint") return split(value % MODULUS);
  if (value instanceof PyTuple) return hashItems(value.items);
  if (value instanceof PyFloat) return hashFloat(value);
  return value instanceof PyBytes ? hashText(value.latin1) : hashObject(value);
}

/** What the builtin `hash` returns. */
export const fullHash = (value: Value): Int => joined(hashOf(value));
