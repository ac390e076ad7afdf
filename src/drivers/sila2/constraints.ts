// What a feature demands of a value. ContentType and Schema are left to the server, which checks before it acts.
import type { Constraints } from "./feature.ts";

type Test = (value: number, limit: number) => boolean;
const exactly: Test = (value, limit) => value === limit;
const atLeast: Test = (value, limit) => value >= limit;
const atMost: Test = (value, limit) => value <= limit;

const BOUNDS: [tag: string, words: string, test: Test][] = [
  ["MinimalInclusive", "at least", atLeast],
  ["MaximalInclusive", "at most", atMost],
  ["MinimalExclusive", "above", (value, limit) => value > limit],
  ["MaximalExclusive", "below", (value, limit) => value < limit],
];
const SIZES: [prefix: string, words: string, test: Test][] = [
  ["", "exactly", exactly],
  ["Minimal", "at least", atLeast],
  ["Maximal", "at most", atMost],
];

/** Each function here gives what the value must be or have, if it does not. */
export function sizeDemand({ limits }: Constraints, size: number, of: "characters" | "bytes" | "items") {
  for (const [prefix, words, test] of SIZES) {
    const limit = limits.get(`${prefix}${of === "items" ? "ElementCount" : "Length"}`);
    if (limit !== undefined && !test(size, Number(limit))) return `have ${words} ${Number(limit)} ${of}`;
  }
  return undefined;
}

/** `rank` puts a limit's text on the value's scale. */
export function orderDemand({ limits, set, unit }: Constraints, value: number, rank: (limit: string) => number) {
  const suffix = unit ? ` ${unit.label}` : "";
  if (set && !set.some((member) => rank(member) === value)) return `be one of ${set.join(", ")}${suffix}`;
  for (const [tag, words, test] of BOUNDS) {
    const limit = limits.get(tag)?.trim();
    if (limit !== undefined && !test(value, rank(limit))) return `be ${words} ${limit}${suffix}`;
  }
  return undefined;
}

/** Where XML Schema's patterns differ from ours: outside a class of characters, and inside one. */
const REWRITES = new Map<string, [outside: string, inside: string]>([
  ["^", ["\\^", "^"]],
  ["$", ["\\$", "$"]],
  ["\\-", ["-", "\\-"]],
  [".", ["[^\\n\\r]", "."]],
  ["\\d", ["\\p{Nd}", "\\p{Nd}"]],
  ["\\w", ["[\\p{L}\\p{M}\\p{N}\\p{S}]", "\\p{L}\\p{M}\\p{N}\\p{S}"]],
  ["\\W", ["[\\p{P}\\p{Z}\\p{C}]", "\\p{P}\\p{Z}\\p{C}"]],
]);

function matches(pattern: string, text: string): boolean {
  let depth = 0;
  const source = pattern.replace(/\\.|./gsu, (token) => {
    if (token === "[" || token === "]") depth += token === "[" ? 1 : -1;
    return REWRITES.get(token)?.[depth > 0 ? 1 : 0] ?? token;
  });
  try {
    return new RegExp(`^(?:${source})$`, "u").test(text);
  } catch {
    // Only XML Schema has this syntax, so the server judges.
    return true;
  }
}

const QUALIFIED = /^[a-z][a-z0-9.]*\/[a-z][a-z0-9.]*\/[a-z][a-z0-9]*\/v\d+(\/[a-z]+\/[a-z][a-z0-9]*)*$/i;

export function textDemand(constraints: Constraints, text: string) {
  const { limits, set } = constraints;
  const pattern = limits.get("Pattern");
  if (set && !set.includes(text)) return `be one of ${set.join(", ")}`;
  if (pattern !== undefined && !matches(pattern, text)) return `match the pattern ${pattern}`;
  if (limits.has("FullyQualifiedIdentifier") && !QUALIFIED.test(text)) return "be a fully qualified identifier";
  return sizeDemand(constraints, [...text].length, "characters");
}
