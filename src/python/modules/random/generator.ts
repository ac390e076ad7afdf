// A `random.Random`: its state, its seeding, and the draws that everything else is made of.
import {
  asFloat,
  asIndex,
  asSize,
  bitLength,
  builtinType,
  callMethod,
  charge,
  equals,
  floatToInt,
  fullHash,
  type Int,
  intValue,
  itemsOf,
  type MethodTable,
  None,
  PyBytes,
  PyFloat,
  PyObject,
  PyTuple,
  pyError,
  repr,
  reserve,
  thread,
  tick,
  typeError,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import { sha512 } from "./sha512.ts";
import { STATE_WORDS, Twister } from "./twister.ts";

export const STATE_VERSION = 3;

export class PyRandom extends PyObject {
  readonly twister = new Twister();
  /** `gauss` makes two values at a time. */
  spareNormal: number | undefined = undefined;

  /** From 0 up to 1. Here and in `below`, a subclass may supply its own source. */
  fraction(): number {
    tick();
    return this.owner ? asFloat(callMethod(this.owner, "random")) : this.twister.fraction();
  }

  /** From 0 up to a positive `limit`. */
  below(limit: Int): Int {
    const { owner } = this;
    const supplier = owner?.cls.mro.find(({ members }) => members.has("getrandbits") || members.has("random"));
    if (supplier && !supplier.members.has("getrandbits")) return this.belowByFractions(Number(limit));
    const count = limit < 2 ** 32 ? 32 - Math.clz32(Number(limit)) : bitLength(limit);
    for (;;) {
      tick();
      const drawn = owner ? asIndex(callMethod(owner, "getrandbits", [count])) : this.twister.bits(count);
      if (drawn < limit) return drawn;
    }
  }

  private belowByFractions(limit: number): Int {
    const span = 2 ** 53;
    if (limit >= span) return floatToInt(this.fraction() * limit);
    for (;;) {
      const drawn = Math.floor(this.fraction() * span);
      if (drawn < span - (span % limit)) return drawn % limit;
    }
  }
}

export const randomType = builtinType("random.Random", PyRandom, { subclassable: true, hasDict: true });

let unseededCount = 0n;

/** Stands in for the system's entropy: the run's seed at first, then a new key each time, so that generators differ. */
const nextUnseededKey = (): bigint => BigInt(Math.abs(thread.seed)) + (unseededCount++ << 64n);

/** Python 2's hash of a text. */
function oldTextKey(text: string): bigint {
  charge(text.length);
  let [key, length] = [BigInt(text.codePointAt(0) ?? 0) << 7n, 0n];
  for (const character of text) {
    key = BigInt.asUintN(64, (key * 1000003n) ^ BigInt(character.codePointAt(0) ?? 0));
    length++;
  }
  return key ^ length;
}

function keyFrom(seed: Value, version: Value): bigint {
  if (seed === None) return nextUnseededKey();
  const int = intValue(seed);
  if (int !== undefined) return BigInt(int < 0 ? -int : int);
  const inner = unwrap(seed);
  const text = inner instanceof PyBytes ? inner.latin1 : inner;
  if (typeof text === "string" && equals(version, 1)) return oldTextKey(text);
  const bytes = typeof inner === "string" ? callMethod(inner, "encode") : inner;
  if (!(bytes instanceof PyBytes && equals(version, 2))) return BigInt.asUintN(64, BigInt(fullHash(seed)));
  reserve(bytes.latin1.length * 32);
  charge(bytes.latin1.length);
  const hex = Array.from(bytes.latin1, (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("");
  return BigInt(`0x${hex}${sha512(hex)}`);
}

export function seed(self: PyRandom, value: Value = None, version: Value = 2): Value {
  self.twister.seed(keyFrom(value, version));
  self.spareNormal = undefined;
  return None;
}

function setState(self: PyRandom, state: Value): Value {
  const parts = itemsOf(state);
  if (parts.length !== 3) throw valueError(`a state has 3 items, not ${parts.length}`);
  const [version, vector, spare] = parts.map(unwrap);
  if (version !== STATE_VERSION)
    throw valueError(`state with version ${repr(version)} passed to Random.setstate() of version ${STATE_VERSION}`);
  if (!(vector instanceof PyTuple)) throw typeError("state vector must be a tuple");
  if (vector.items.length !== STATE_WORDS + 1) throw valueError("state vector is the wrong size");
  const words = vector.items.map(asIndex);
  const position = Number(words.pop());
  if (words.some((word) => word < 0 || word >= 2 ** 64)) throw pyError("OverflowError", "state word is out of range");
  if (position < 0 || position > STATE_WORDS) throw valueError("invalid state");
  self.spareNormal = spare === None ? undefined : asFloat(spare);
  self.twister.words.set(words.map((word) => Number(BigInt.asUintN(32, BigInt(word)))));
  self.twister.position = position;
  return None;
}

export const stateMethods: MethodTable<PyRandom> = {
  "seed(a?, version?)": seed,
  "random()": (self) => new PyFloat(self.twister.fraction()),
  "getrandbits(k, /)": (self, size) => {
    const count = asSize(size);
    if (count < 0) throw valueError("number of bits must be non-negative");
    return self.twister.bits(count);
  },
  "getstate()": ({ twister, spareNormal }) =>
    new PyTuple([
      STATE_VERSION,
      new PyTuple([...twister.words, twister.position]),
      spareNormal === undefined ? None : new PyFloat(spareNormal),
    ]),
  "setstate(state)": setState,
};
