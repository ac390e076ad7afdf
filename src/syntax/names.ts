import { SyntaxFault } from "./faults.ts";

/** Characters that word processors put in place of the ones that were typed: their name, and what was meant. */
const LOOKALIKES: Record<string, [name: string, meant: string]> = {
  "\u00a0": ["non-breaking space", "an ordinary space"],
  "\u202f": ["narrow non-breaking space", "an ordinary space"],
  "\u2009": ["thin space", "an ordinary space"],
  "\u3000": ["ideographic space", "an ordinary space"],
  "\u200b": ["zero-width space", "nothing"],
  "\ufeff": ["byte-order mark", "nothing"],
  "\u00ad": ["soft hyphen", "nothing"],
  "\u2018": ["left curly single quote", "a straight quote (')"],
  "\u2019": ["right curly single quote", "a straight quote (')"],
  "\u201c": ["left curly double quote", 'a straight quote (")'],
  "\u201d": ["right curly double quote", 'a straight quote (")'],
  "\u201e": ["low curly double quote", 'a straight quote (")'],
  "\u2013": ["en dash", "a hyphen (-)"],
  "\u2014": ["em dash", "a hyphen (-)"],
  "\u2212": ["minus sign", "a hyphen (-)"],
  "\u00d7": ["multiplication sign", "an asterisk (*)"],
  "\u00b0": ["°", "a unit, as in 37 * degC"],
  "\u2026": ["ellipsis", "three dots (...)"],
  "\u2264": ["less-than-or-equal sign", "<="],
  "\u2265": ["greater-than-or-equal sign", ">="],
};

export const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if import
  in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

const NON_ASCII = /[\x80-\uffff]/;

export function describeCharacter(character: string): string {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const lookalike = LOOKALIKES[character];
  if (lookalike) return `${code} (${lookalike[0]}); replace it with ${lookalike[1]}`;
  return /[\p{C}\p{Z}]/u.test(character) ? code : `${code} (${character})`;
}

/** The fault in `word`, which stands at `from`, if it holds a character that no name may hold. */
export function firstForeignCharacter(word: string, from: number): SyntaxFault | undefined {
  const foreign = NON_ASCII.test(word) ? /^[^\p{XID_Start}\p{ASCII}]|\P{XID_Continue}/u.exec(word) : null;
  if (!foreign) return undefined;
  const at = from + foreign.index;
  return new SyntaxFault(`invalid character ${describeCharacter(foreign[0])}`, {
    from: at,
    to: at + foreign[0].length,
  });
}

/** Python compares names in NFKC form, so the micro sign and Greek mu are the same name. */
export function normalizeName(word: string, from: number): string {
  if (!NON_ASCII.test(word)) return word;
  const fault = firstForeignCharacter(word, from);
  if (fault) throw fault;
  return word.normalize("NFKC");
}
