// `re.RegexFlag`. It is built in, so that importing `re` does not have to load `enum`.
import {
  asSize,
  builtinType,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  intType,
  intValue,
  type MethodTable,
  None,
  NotImplemented,
  PyInstance,
  type Value,
} from "../../core/index.ts";

export const IGNORECASE = 2;
export const LOCALE = 4;
export const MULTILINE = 8;
export const DOTALL = 16;
export const UNICODE = 32;
export const VERBOSE = 64;
export const DEBUG = 128;
export const ASCII = 256;
/** The flags that say what a letter is, of which only one can hold. */
export const ALPHABETS = ASCII | LOCALE | UNICODE;

const NAMED = Object.entries({ ASCII, IGNORECASE, LOCALE, UNICODE, MULTILINE, DOTALL, VERBOSE, DEBUG });
const ABBREVIATED = { A: ASCII, I: IGNORECASE, L: LOCALE, U: UNICODE, M: MULTILINE, S: DOTALL, X: VERBOSE };
const ALL = 511;

export const FLAG_OF_LETTER = new Map(
  Object.entries(ABBREVIATED).map(([letter, flag]) => [letter === "L" ? letter : letter.toLowerCase(), flag]),
);

function namesOf(flags: number, named: [string, number][], prefix: string): string {
  const names = named.filter(([, flag]) => flags & flag).map(([name]) => prefix + name);
  const unnamed = named.reduce((rest, [, flag]) => rest & ~flag, flags);
  return (unnamed ? [...names, `0x${unnamed.toString(16)}`] : names).join("|");
}

/** As a pattern's `repr` shows them: by rising value. */
export const describeFlags = (flags: number): string =>
  namesOf(
    flags,
    NAMED.toSorted(([, a], [, b]) => a - b),
    "re.",
  );

const flagType = builtinType("re.RegexFlag", undefined, { base: intType });
flagType.nativeBase = intType;

const flagObjects = new Map<number, PyInstance>();

function flagObject(flags: number): Value {
  let object = flagObjects.get(flags);
  if (!object) {
    object = new PyInstance(flagType);
    object.payload = flags;
    flagObjects.set(flags, object);
  }
  return object;
}

const methods: MethodTable<Value> = {
  "__repr__()": (self) => namesOf(asSize(self), NAMED, "re.") || "re.NOFLAG",
  "__invert__()": (self) => flagObject(ALL & ~asSize(self)),
  "__contains__(flag, /)": (self, flag) => (asSize(flag) & ~asSize(self)) === 0,
};
const COMBINATIONS: Record<string, (a: number, b: number) => number> = {
  or: (a, b) => a | b,
  and: (a, b) => a & b,
  xor: (a, b) => a ^ b,
};
for (const [name, combine] of Object.entries(COMBINATIONS)) {
  methods[`__${name}__(other, /)`] = methods[`__r${name}__(other, /)`] = (self, other) =>
    intValue(other) === undefined ? NotImplemented : flagObject(combine(asSize(self), asSize(other)));
}
defineMethods(flagType, methods);
defineStaticMethods(flagType, { "__new__(cls, value)": (_, value) => flagObject(asSize(value)) });
defineProperties<Value>(flagType, { value: (self) => self, name: (self) => namesOf(asSize(self), NAMED, "") || None });

export const flagMembers: Record<string, Value> = { RegexFlag: flagType };
for (const [name, flag] of [...NAMED, ...Object.entries({ ...ABBREVIATED, NOFLAG: 0 })]) {
  flagMembers[name] = flagObject(flag);
  flagType.members.set(name, flagObject(flag));
}
