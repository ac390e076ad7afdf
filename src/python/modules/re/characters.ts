// Sets of characters, and what "the same letter" means when case is ignored.
import { charge } from "../../core/index.ts";
import { IGNORECASE, UNICODE } from "./flags.ts";

const [UNKNOWN, OUTSIDE, INSIDE] = [0, 1, 2];
const MOST_REMEMBERED = 8192;
const LAST_CASED_CHARACTER = 0x1e943;

/** Works out whether a character belongs only when it first meets it. */
export class CharacterSet {
  private readonly latin1 = new Uint8Array(256);
  private others: Map<number, boolean> | undefined = undefined;

  constructor(private readonly includes: (code: number) => boolean) {}

  has(code: number): boolean {
    const known = code < 256 ? this.latin1[code] : UNKNOWN;
    return known === UNKNOWN ? this.learn(code) : known === INSIDE;
  }

  private learn(code: number): boolean {
    let answer = this.others?.get(code);
    if (answer !== undefined) return answer;
    answer = this.includes(code);
    if (code < 256) this.latin1[code] = answer ? INSIDE : OUTSIDE;
    else {
      if (!this.others || this.others.size > MOST_REMEMBERED) this.others = new Map();
      this.others.set(code, answer);
    }
    return answer;
  }
}

export const ANYTHING = new CharacterSet(() => true);
export const ALL_BUT_NEWLINE = new CharacterSet((code) => code !== 10);

export const unionOf = (sets: CharacterSet[]): CharacterSet =>
  sets.length === 1
    ? sets[0]
    : new CharacterSet((code) => {
        charge(sets.length / 8);
        return sets.some((set) => set.has(code));
      });

/** In ASCII, then in Unicode. */
const CATEGORIES: Record<string, [RegExp, RegExp]> = {
  d: [/\d/, /\p{Nd}/u],
  w: [/\w/, /[\p{L}\p{N}_]/u],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python counts these four separators as space.
  s: [/[\t-\r ]/, /[\p{White_Space}\x1c-\x1f]/u],
};

const categories = new Map<string, CharacterSet>();

/** `\d`, `\s` or `\w`; a capital letter means the opposite. */
export function category(letter: string, flags: number): CharacterSet {
  const alphabet = flags & UNICODE ? 1 : 0;
  let set = categories.get(letter + alphabet);
  if (!set) {
    const small = letter.toLowerCase();
    set = new CharacterSet(
      (code) => CATEGORIES[small][alphabet].test(String.fromCodePoint(code)) === (letter === small),
    );
    categories.set(letter + alphabet, set);
  }
  return set;
}

export function lowerCase(code: number, flags: number): number {
  if (code < 128 || !(flags & UNICODE)) return code >= 65 && code <= 90 ? code + 32 : code;
  return String.fromCodePoint(code).toLowerCase().codePointAt(0) ?? code;
}

/** The same for all forms of a letter, also where it has several small ones, as s and ſ or µ and μ. */
function caseless(code: number, flags: number): string {
  const small = String.fromCodePoint(lowerCase(code, flags));
  return flags & UNICODE ? small.toUpperCase() : small;
}

/** From the first code to the second, both included. */
export type Range = readonly [number, number];

function caselessForms(ranges: Range[], flags: number): Set<string> {
  const forms = new Set<string>();
  for (const [first, last] of ranges) {
    const end = Math.min(last, flags & UNICODE ? LAST_CASED_CHARACTER : 127);
    charge(4 * Math.max(0, end - first));
    for (let code = first; code <= end; code++) forms.add(caseless(code, flags));
  }
  return forms;
}

/** What `[...]` matches. */
export function characterClass(ranges: Range[], sets: CharacterSet[], isNegated: boolean, flags: number): CharacterSet {
  let forms: Set<string> | undefined;
  return new CharacterSet((code) => {
    charge((ranges.length + sets.length) / 8);
    if (ranges.some(([first, last]) => code >= first && code <= last) || sets.some((set) => set.has(code)))
      return !isNegated;
    if (!(flags & IGNORECASE)) return isNegated;
    forms ??= caselessForms(ranges, flags);
    return forms.has(caseless(code, flags)) !== isNegated;
  });
}

const singletons = new Map<number, CharacterSet>();

/** One character, in each case that `flags` allow. */
export function singleton(code: number, flags: number): CharacterSet {
  const key = code * 64 + (flags & (IGNORECASE | UNICODE));
  let set = singletons.get(key);
  if (!set) {
    set = characterClass([[code, code]], [], false, flags);
    singletons.set(key, set);
  }
  return set;
}
