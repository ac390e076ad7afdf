// `translate` and `maketrans`.
import {
  asStr,
  bytesType,
  defineMethods,
  defineStaticMethods,
  getItem,
  intValue,
  None,
  PyBytes,
  PyDict,
  reserveItems,
  strType,
  typeError,
  unlessRaised,
  type Value,
  valueError,
} from "../../core/index.ts";
import { countCharacters, replaceMatches } from "./code-points.ts";
import { asBytes, STR } from "./kinds.ts";

const ANY_CHARACTER = /./gsu;
const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

function translateCharacter(character: string, table: Value): string {
  const code = codeOf(character);
  const entry = table instanceof PyDict ? table.get(code) : unlessRaised("LookupError", () => getItem(table, code));
  if (entry === undefined || entry === None) return entry === None ? "" : character;
  const target = STR.match(entry) ?? intValue(entry);
  if (typeof target === "string") return target;
  if (target === undefined) throw typeError("character mapping must return integer, None or str");
  if (target < 0 || target > 0x10ffff) throw valueError("character mapping must be in range(0x110000)");
  return String.fromCodePoint(Number(target));
}

function tableFromDict(source: Value): PyDict {
  if (!(source instanceof PyDict)) throw typeError("if you give only one argument to maketrans it must be a dict");
  const table = new PyDict();
  for (const [key, value] of source.map) {
    const text = STR.match(key);
    if (text === undefined && intValue(key) === undefined)
      throw typeError("keys in translate table must be strings or integers");
    if (text !== undefined && countCharacters(text) !== 1)
      throw valueError("string keys in translate table must be of length 1");
    table.set(text === undefined ? key : codeOf(text), value);
  }
  return table;
}

function codesOf(value: Value, role: string): number[] {
  const text = asStr(value, role);
  reserveItems(text.length);
  return Array.from(text, codeOf);
}

function tableFromTexts(from: Value, to: Value, deleted: Value): PyDict {
  const [keys, targets, dropped] = [from, to, deleted].map((text, index) =>
    codesOf(text, `maketrans() argument ${index + 1}`),
  );
  if (keys.length !== targets.length) throw valueError("the first two maketrans arguments must have equal length");
  const table = new PyDict();
  for (const [index, key] of keys.entries()) table.set(key, targets[index]);
  for (const key of dropped) table.set(key, None);
  return table;
}

defineStaticMethods(strType, {
  "maketrans(x, y?, z?, /)": (from, to?: Value, deleted = "") =>
    to === undefined ? tableFromDict(from) : tableFromTexts(from, to, deleted),
});

defineMethods<string>(strType, {
  "translate(table, /)": (self, table) =>
    replaceMatches(self, ANY_CHARACTER, (character) => translateCharacter(character, table)),
});

defineStaticMethods(bytesType, {
  "maketrans(frm, to, /)": (fromValue, toValue) => {
    const [from, to] = [asBytes(fromValue), asBytes(toValue)];
    if (from.length !== to.length) throw valueError("maketrans arguments must have same length");
    const table = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
    for (let index = 0; index < from.length; index++) table[from.charCodeAt(index)] = to[index];
    return new PyBytes(table.join(""));
  },
});

defineMethods<PyBytes>(bytesType, {
  "translate(table, /, delete?)": (self, tableValue, deletedValue?: Value) => {
    const table = tableValue === None ? undefined : asBytes(tableValue);
    if (table !== undefined && table.length !== 256) throw valueError("translation table must be 256 characters long");
    const deleted = new Set(deletedValue === undefined ? "" : asBytes(deletedValue));
    const translate = (byte: string): string => (deleted.has(byte) ? "" : (table?.[codeOf(byte)] ?? byte));
    return new PyBytes(replaceMatches(self.latin1, ANY_CHARACTER, translate));
  },
});
