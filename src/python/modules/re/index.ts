import {
  asSize,
  None,
  nativeFunctions,
  PyBytes,
  PyTuple,
  typeError,
  unsupported,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import { replaceMatches } from "../../types/text/code-points.ts";
import { errorType } from "./error.ts";
import { DEBUG, flagMembers } from "./flags.ts";
import { matchType } from "./match.ts";
import { Pattern, patternType } from "./pattern.ts";
import { subjectOf } from "./subject.ts";

const MOST_CACHED = 512;
/** By text, then by flags and kind. */
const cache = new Map<string, Map<number, Pattern>>();

function compile(source: Value, givenFlags: Value = 0): Pattern {
  const [inner, flags] = [unwrap(source), asSize(givenFlags)];
  if (inner instanceof Pattern) {
    if (flags) throw valueError("cannot process flags argument with a compiled pattern");
    return inner;
  }
  const text = inner instanceof PyBytes ? inner.latin1 : inner;
  if (typeof text !== "string") throw typeError("first argument must be string or compiled pattern");
  const variant = 2 * flags + Number(inner instanceof PyBytes);
  let pattern = cache.get(text)?.get(variant);
  if (pattern) return pattern;
  if (flags & DEBUG) throw unsupported("re.DEBUG");
  pattern = new Pattern(subjectOf(source), flags);
  if (cache.size >= MOST_CACHED) cache.clear();
  cache.set(text, (cache.get(text) ?? new Map<number, Pattern>()).set(variant, pattern));
  return pattern;
}

function escapeSpecials(value: Value): Value {
  const subject = subjectOf(value);
  return subject.alike(replaceMatches(subject.text, /[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, (special) => `\\${special}`));
}

export default (): Record<string, Value> => ({
  ...flagMembers,
  error: errorType,
  Pattern: patternType,
  Match: matchType,
  ...nativeFunctions({
    "compile(pattern, flags?)": compile,
    "search(pattern, string, flags?)": (pattern, string, flags) => compile(pattern, flags).find("search", string),
    "match(pattern, string, flags?)": (pattern, string, flags) => compile(pattern, flags).find("match", string),
    "fullmatch(pattern, string, flags?)": (pattern, string, flags) => compile(pattern, flags).find("fullmatch", string),
    "findall(pattern, string, flags?)": (pattern, string, flags) => compile(pattern, flags).findAll(string),
    "finditer(pattern, string, flags?)": (pattern, string, flags) => compile(pattern, flags).findIterator(string),
    "split(pattern, string, maxsplit?, flags?)": (pattern, string, most, flags) =>
      compile(pattern, flags).split(string, most),
    "sub(pattern, repl, string, count?, flags?)": (pattern, replacement, string, most, flags) =>
      compile(pattern, flags).substitute(replacement, string, most)[0],
    "subn(pattern, repl, string, count?, flags?)": (pattern, replacement, string, most, flags) =>
      new PyTuple(compile(pattern, flags).substitute(replacement, string, most)),
    "escape(pattern)": escapeSpecials,
    "purge()": () => {
      cache.clear();
      return None;
    },
  }),
});
