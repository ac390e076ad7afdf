// From a pattern's text to its tree.
import { nested, pyError, repr } from "../../core/index.ts";
import { ALL_BUT_NEWLINE, ANYTHING, category, singleton, unionOf } from "./characters.ts";
import { patternError } from "./error.ts";
import { ALPHABETS, DOTALL, FLAG_OF_LETTER, IGNORECASE, MULTILINE, VERBOSE } from "./flags.ts";
import { CATEGORY_LETTER, parseClass } from "./parse-class.ts";
import { checkAlphabet, parseInlineFlags, withAlphabet } from "./parse-flags.ts";
import { codeOf, DIGIT, isIdentifier, Reader } from "./reader.ts";
import type { Subject } from "./subject.ts";
import { Anchor, type Greed, type Node, type Tree, widthOf } from "./tree.ts";

type Counts = readonly [min: number, max: number];

const QUANTIFIERS = new Map<string, Counts>([
  ["*", [0, Infinity]],
  ["+", [1, Infinity]],
  ["?", [0, 1]],
]);
const ANCHOR_ESCAPES = new Map(
  Object.entries({ A: Anchor.start, Z: Anchor.end, b: Anchor.boundary, B: Anchor.inside }),
);
const MOST_REPEATS = 2 ** 32 - 2;
const NOTHING: Node = { kind: "sequence", items: [] };

const literal = (code: number, flags: number): Node => ({
  kind: "character",
  set: singleton(code, flags),
  code: flags & IGNORECASE ? undefined : code,
});

const anchor = (anchor: number, flags: number): Node => ({ kind: "anchor", anchor, word: category("w", flags) });

class Parser {
  /** By number. One that is still open is undefined. */
  readonly groups: (Node | undefined)[] = [undefined];
  readonly groupNames = new Map<string, number>();
  /** A condition may name a group that comes later, so these are checked at the end. */
  private readonly conditions: { group: number; position: number }[] = [];
  private firstGroupInLookBehind = Infinity;

  constructor(
    private readonly reader: Reader,
    public globalFlags: number,
  ) {}

  pattern(): Node {
    const { reader, globalFlags } = this;
    const root = this.choice(withAlphabet(globalFlags, reader.isBytes));
    checkAlphabet(this.globalFlags, reader.isBytes);
    if (reader.next) throw reader.error("unbalanced parenthesis");
    for (const { group, position } of this.conditions)
      if (group >= this.groups.length) throw reader.error(`invalid group reference ${group}`, position);
    return root;
  }

  private choice(flags: number): Node {
    const branches = [this.sequence(flags)];
    while (this.reader.skip("|")) branches.push(this.sequence(flags));
    if (branches.length === 1) return branches[0];
    return branches.every((branch) => branch.kind === "character")
      ? { kind: "character", set: unionOf(branches.map(({ set }) => set)) }
      : { kind: "choice", branches };
  }

  private sequence(flags: number): Node {
    const { reader } = this;
    const items: Node[] = [];
    let refusal: string | undefined = "nothing to repeat";
    while (reader.next && reader.next !== "|" && reader.next !== ")") {
      const start = reader.position;
      const token = reader.take();
      if (flags & VERBOSE && this.skipLayout(token)) continue;
      const counts = token === "{" ? this.counts() : QUANTIFIERS.get(token);
      if (counts) {
        if (refusal) throw reader.error(refusal, start);
        const greed: Greed = reader.skip("?") ? "lazy" : reader.skip("+") ? "possessive" : "greedy";
        items.push({ kind: "repeat", body: items.pop() ?? NOTHING, min: counts[0], max: counts[1], greed });
        refusal = "multiple repeat";
        continue;
      }
      const item = token === "(" ? nested(() => this.bracket(flags, start)) : this.atom(token, flags, start);
      if (!item) continue;
      items.push(item);
      refusal = item.kind === "anchor" && token !== "(" ? "nothing to repeat" : undefined;
    }
    return items.length === 1 ? items[0] : { kind: "sequence", items };
  }

  private skipLayout(token: string): boolean {
    if (token !== "#") return /^[\t-\r ]$/.test(token);
    while (this.reader.next && this.reader.next !== "\n") this.reader.take();
    return true;
  }

  /** After `{`. Undefined if that is only a brace. */
  private counts(): Counts | undefined {
    const { reader } = this;
    const start = reader.position;
    const low = reader.takeWhile(DIGIT);
    const high = reader.skip(",") ? reader.takeWhile(DIGIT) : low;
    if (reader.position === start || !reader.skip("}")) {
      reader.moveTo(start);
      return undefined;
    }
    if (Math.max(Number(low), Number(high)) > MOST_REPEATS)
      throw pyError("OverflowError", "the repetition number is too large");
    const [min, max] = [Number(low), high ? Number(high) : Infinity];
    if (max < min) throw reader.error("min repeat greater than max repeat", start);
    return [min, max];
  }

  private atom(token: string, flags: number, start: number): Node {
    if (token === ".") return { kind: "character", set: flags & DOTALL ? ANYTHING : ALL_BUT_NEWLINE };
    if (token === "[") return { kind: "character", set: parseClass(this.reader, flags, start) };
    if (token === "^") return anchor(flags & MULTILINE ? Anchor.lineStart : Anchor.start, flags);
    if (token === "$") return anchor(flags & MULTILINE ? Anchor.lineEnd : Anchor.lastLineEnd, flags);
    return token[0] === "\\" ? this.escape(token.slice(1), flags, start) : literal(codeOf(token), flags);
  }

  private escape(letter: string, flags: number, start: number): Node {
    const { reader } = this;
    const place = ANCHOR_ESCAPES.get(letter);
    if (place !== undefined) return anchor(place, flags);
    if (CATEGORY_LETTER.test(letter)) return { kind: "character", set: category(letter, flags) };
    if (!DIGIT.test(letter)) return literal(reader.characterEscape(letter, start), flags);
    const meaning = reader.numericEscape(letter, start);
    if ("code" in meaning) return literal(meaning.code, flags);
    if (meaning.group >= this.groups.length) throw reader.error(`invalid group reference ${meaning.group}`, start + 1);
    return this.reference(meaning.group, flags, start);
  }

  private reference(group: number, flags: number, start: number): Node {
    const body = this.groups[group];
    if (!body) throw this.reader.error("cannot refer to an open group", start);
    this.checkUseInLookBehind(group);
    return { kind: "reference", group, flags, width: widthOf(body) };
  }

  private checkUseInLookBehind(group: number): void {
    if (this.firstGroupInLookBehind === Infinity) return;
    if (!this.groups[group]) throw this.reader.error("cannot refer to an open group");
    if (group >= this.firstGroupInLookBehind)
      throw this.reader.error("cannot refer to group defined in the same lookbehind subpattern");
  }

  /** After the `(` at `start`. Undefined for a comment or for global flags. */
  private bracket(flags: number, start: number): Node | undefined {
    const { reader } = this;
    if (!reader.skip("?")) return this.group(flags, start);
    let opener = reader.require();
    if (opener === "P" || opener === "<") opener += reader.require();
    switch (opener) {
      case ":":
        return this.body(flags, start);
      case ">":
        return { kind: "atomic", body: this.body(flags, start) };
      case "=":
      case "!":
      case "<=":
      case "<!":
        return this.look(opener, flags, start);
      case "P<":
        return this.namedGroup(flags, start);
      case "P=":
        return this.reference(this.groupNamed(this.identifier(")"), start + 4), flags, start + 4);
      case "(":
        return this.conditional(flags, start);
      case "#":
        while (!reader.skip(")")) reader.require("missing ), unterminated comment", start);
        return undefined;
    }
    if (opener !== "-" && !FLAG_OF_LETTER.has(opener)) throw reader.error(`unknown extension ?${opener}`, start + 1);
    const { added, removed, areGlobal } = parseInlineFlags(reader, opener);
    if (!areGlobal) return this.body(((added & ALPHABETS ? flags & ~ALPHABETS : flags) | added) & ~removed, start);
    if (added & ~this.globalFlags) {
      this.globalFlags |= added;
      throw RESTART;
    }
    return undefined;
  }

  private close(start: number): void {
    if (!this.reader.skip(")")) throw this.reader.error("missing ), unterminated subpattern", start);
  }

  private body(flags: number, start: number): Node {
    const body = this.choice(flags);
    this.close(start);
    return body;
  }

  private group(flags: number, start: number): Node {
    const group = this.groups.push(undefined) - 1;
    const body = this.body(flags, start);
    this.groups[group] = body;
    return { kind: "group", group, body };
  }

  private identifier(closer: string): string {
    const start = this.reader.position;
    const name = this.reader.name(closer);
    if (!isIdentifier(name)) throw this.reader.badName(name, start);
    return name;
  }

  private namedGroup(flags: number, start: number): Node {
    const name = this.identifier(">");
    const [earlier, group] = [this.groupNames.get(name), this.groups.length];
    if (earlier)
      throw this.reader.error(
        `redefinition of group name ${repr(name)} as group ${group}; was group ${earlier}`,
        start + 4,
      );
    this.groupNames.set(name, group);
    return this.group(flags, start);
  }

  private groupNamed(name: string, position: number): number {
    const group = this.groupNames.get(name);
    if (group === undefined) throw this.reader.error(`unknown group name ${repr(name)}`, position);
    return group;
  }

  private look(opener: string, flags: number, start: number): Node {
    const [isBehind, outer] = [opener[0] === "<", this.firstGroupInLookBehind];
    if (isBehind) this.firstGroupInLookBehind = Math.min(outer, this.groups.length);
    const body = this.body(flags, start);
    this.firstGroupInLookBehind = outer;
    return { kind: "look", body, isBehind, isNegated: opener.endsWith("!") };
  }

  private conditional(flags: number, start: number): Node {
    const { reader } = this;
    const position = reader.position;
    const name = reader.name(")");
    const group = isIdentifier(name) ? this.groupNamed(name, position) : reader.groupNumber(name, position);
    if (group === 0) throw reader.error("bad group number", position);
    this.conditions.push({ group, position });
    this.checkUseInLookBehind(group);
    const branches: [Node, Node] = [this.sequence(flags), reader.skip("|") ? this.sequence(flags) : NOTHING];
    if (reader.next === "|") throw reader.error("conditional backref with more than two branches");
    this.close(start);
    return { kind: "conditional", group, branches };
  }
}

/** Thrown at a new global flag, which also holds for what was read before it. `nested` unwinds only for exceptions. */
const RESTART = patternError("the flags have changed");

export function parsePattern(source: Subject, flags: number): Tree {
  const parser = new Parser(new Reader(source), flags);
  try {
    const root = parser.pattern();
    const { groups, groupNames } = parser;
    return { root, flags: withAlphabet(flags, source.isBytes), groupCount: groups.length - 1, groupNames };
  } catch (thrown) {
    if (thrown !== RESTART) throw thrown;
    return parsePattern(source, parser.globalFlags);
  }
}
