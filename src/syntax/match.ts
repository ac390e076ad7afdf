// A match statement is read as the `if` that does the same, so nothing after the parser knows of patterns.
// The parts of the subject are kept in variables that no protocol can name. src/python/library/_match.py takes it apart.
import type { Expression, If, MatchHelper, Name, Statement } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { readExpression } from "./expressions.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";
import type { Span } from "./source.ts";
import { checkBindable } from "./targets.ts";

const spanOf = ({ from, to }: Span): Span => ({ from, to });
const hidden = (at: Span, label: string): Name => ({ kind: "Name", ...spanOf(at), id: `_.${label}` });
const constant = (at: Span, value: null | boolean | number | string): Expression => ({
  kind: "Constant",
  ...spanOf(at),
  value,
});
const helper = (at: Span, name: MatchHelper["name"], args: Expression[]): Expression => ({
  kind: "Call",
  ...spanOf(at),
  callee: { kind: "MatchHelper", ...spanOf(at), name },
  args,
  keywords: [],
});
const joined = (at: Span, operator: "and" | "or", operands: Expression[]): Expression =>
  operands.length > 1 ? { kind: "Logic", ...spanOf(at), operator, operands } : (operands[0] ?? constant(at, true));

/** It is always true. */
function binding(target: Name, value: Expression): Expression {
  const at = { from: Math.min(target.from, value.from), to: Math.max(target.to, value.to) };
  return { kind: "Tuple", ...at, items: [{ kind: "Walrus", ...at, target, value }] };
}

class CaseReader {
  /** They are bound only once the whole pattern has matched. */
  captures = new Map<string, Name>();
  private wholes = 0;

  constructor(private readonly reader: Reader) {}

  /** The tests that must all hold. None, or only bindings, for a pattern that matches anything. */
  read(pattern: Branch, subject: Expression): Expression[] {
    const { rule, children } = pattern;
    switch (rule) {
      case "AsPattern":
        return [...this.read(children[0], subject), ...this.capture(children[1], subject)];
      case "OrPattern":
        return [this.readAlternatives(pattern, subject)];
      case "GroupPattern":
        return this.read(children[0], subject);
      case "SequencePattern":
        return this.readSequence(pattern, subject);
      case "MappingPattern":
        return this.readMapping(pattern, subject);
      case "ClassPattern":
        return this.readClass(pattern, subject);
      case "None":
      case "True":
      case "False":
        return [{ kind: "Compare", ...spanOf(pattern), operators: ["is"], operands: [subject, this.valueOf(pattern)] }];
      default:
        if (rule === "DottedName" && children.length === 1) return this.capture(children[0], subject);
        return [{ kind: "Compare", ...spanOf(pattern), operators: ["=="], operands: [subject, this.valueOf(pattern)] }];
    }
  }

  private valueOf(pattern: Branch): Expression {
    const [{ rule, children }, { reader }, at] = [pattern, this, spanOf(pattern)];
    if (rule === "DottedName") {
      const [first, ...names] = children.map((name) => reader.name(name));
      return names.reduce<Expression>(
        (object, name) => ({ kind: "Attribute", from: at.from, to: name.to, object, name }),
        first,
      );
    }
    if (rule !== "NumberPattern") return readExpression(reader, pattern);
    const text = reader.textOf(pattern);
    const [real, imaginary] = children.map((number) => readExpression(reader, number));
    const left: Expression = text.startsWith("-") ? { kind: "Unary", ...at, operator: "-", value: real } : real;
    if (!imaginary) return left;
    if (real.kind === "Imaginary" || imaginary.kind !== "Imaginary")
      throw new SyntaxFault("a pattern cannot calculate; a sum must be a complex number, such as 1 + 2j", pattern);
    const operator = reader.textOf({ from: real.to, to: imaginary.from }).includes("-") ? "-" : "+";
    return { kind: "Binary", ...at, operator, left, right: imaginary };
  }

  private capture(branch: Branch, subject: Expression): Expression[] {
    const name = checkBindable(this.reader.name(branch));
    if (name.id === "_") return [];
    if (this.captures.has(name.id)) throw new SyntaxFault(`this pattern binds '${name.id}' twice`, name);
    this.captures.set(name.id, name);
    return [binding(hidden(name, name.id), { ...subject, ...spanOf(name) })];
  }

  private readAlternatives(pattern: Branch, subject: Expression): Expression {
    const before = this.captures;
    let names: string | undefined;
    const tests = pattern.children.map((alternative, index) => {
      if (index < pattern.children.length - 1) refuseCatchAll(this.reader, alternative, "alternatives");
      this.captures = new Map(before);
      const test = joined(alternative, "and", this.read(alternative, subject));
      const bound = [...this.captures.keys()].sort().join();
      if ((names ?? bound) !== bound)
        throw new SyntaxFault("each alternative of a pattern must bind the same names", alternative);
      names = bound;
      return test;
    });
    return joined(pattern, "or", tests);
  }

  /** `parts` gives None, or a value for each of `patterns`. A name among those captures its value. */
  private readParts(at: Branch, parts: Expression, patterns: readonly Branch[]): Expression[] {
    const whole = hidden(at, String(this.wholes++));
    const taken: Expression = { kind: "Walrus", ...spanOf(at), target: whole, value: parts };
    const fits: Expression = {
      kind: "Compare",
      ...spanOf(at),
      operators: ["is not"],
      operands: [taken, constant(at, null)],
    };
    const tests = patterns.flatMap((pattern, index) => {
      const part: Expression = {
        kind: "Subscript",
        ...spanOf(pattern),
        object: whole,
        index: constant(pattern, index),
      };
      return pattern.rule === "Name" ? this.capture(pattern, part) : this.read(pattern, part);
    });
    return [fits, ...tests];
  }

  private readSequence(pattern: Branch, subject: Expression): Expression[] {
    const { children } = pattern;
    const stars = children.filter(({ rule }) => rule === "StarPattern");
    if (stars.length > 1) throw new SyntaxFault("a pattern can have only one starred name", stars[1]);
    const shape = [children.length, children.indexOf(stars[0])].map((number) => constant(pattern, number));
    const items = children.map((item) => (item.rule === "StarPattern" ? item.children[0] : item));
    return this.readParts(pattern, helper(pattern, "items", [subject, ...shape]), items);
  }

  private readMapping(pattern: Branch, subject: Expression): Expression[] {
    const { children } = pattern;
    const early = children.slice(0, -1).find(({ rule }) => rule === "RestPattern");
    if (early) throw new SyntaxFault("'**' must come last in a pattern", early);
    const keys = children.flatMap(({ rule, children: [key] }) => {
      if (rule === "RestPattern") return [];
      if (key.rule === "DottedName" && key.children.length === 1)
        throw new SyntaxFault("a key in a pattern must be a literal or a dotted name", key);
      return [this.valueOf(key)];
    });
    const parts = helper(pattern, "values", [subject, constant(pattern, keys.length < children.length), ...keys]);
    return this.readParts(
      pattern,
      parts,
      children.flatMap((entry) => entry.children.slice(-1)),
    );
  }

  private readClass(pattern: Branch, subject: Expression): Expression[] {
    const [type, ...given] = pattern.children;
    const keywords = given.filter(({ rule }) => rule === "KeywordPattern");
    const late = given.slice(given.length - keywords.length).find(({ rule }) => rule !== "KeywordPattern");
    if (late) throw new SyntaxFault("a positional pattern cannot follow one with a keyword", late);
    const names = keywords.map(({ children: [name] }) => constant(name, this.reader.name(name).id));
    const parts = helper(pattern, "attributes", [
      subject,
      this.valueOf(type),
      constant(pattern, given.length - names.length),
      ...names,
    ]);
    return this.readParts(
      pattern,
      parts,
      given.map((one) => (one.rule === "KeywordPattern" ? one.children[1] : one)),
    );
  }
}

/** `case LOW:` is the commonest slip: it does not compare with LOW, but takes anything and names it so. */
function refuseCatchAll(reader: Reader, pattern: Branch, others: string): void {
  const { rule, children } = pattern;
  if (rule === "AsPattern" || rule === "GroupPattern") refuseCatchAll(reader, children[0], others);
  if (rule === "OrPattern") refuseCatchAll(reader, children[children.length - 1], others);
  if (rule === "DottedName" && children.length === 1)
    throw new SyntaxFault(
      `'${reader.textOf(pattern)}' matches anything, so the ${others} after it can never be reached`,
      pattern,
    );
}

export function readMatch(reader: Reader, match: Branch, readBody: (reader: Reader, body: Branch) => Statement[]): If {
  const [written, ...cases] = match.children;
  reader.needs("3.10", "the match statement", { from: match.from, to: written.to });
  const start = binding(hidden(written, "subject"), readExpression(reader, written));
  const branches = cases.map(({ children }, index) => {
    const [[pattern, guard], own] = [children.slice(0, -1), new CaseReader(reader)];
    if (!guard && index < cases.length - 1) refuseCatchAll(reader, pattern, "cases");
    const tests = [
      ...(index === 0 ? [start] : []),
      ...own.read(pattern, hidden(pattern, "subject")),
      ...[...own.captures.values()].map((name) => binding(name, hidden(name, name.id))),
      ...(guard ? [readExpression(reader, guard.children[0])] : []),
    ];
    const at = { from: index === 0 ? written.from : pattern.from, to: (guard ?? pattern).to };
    return { test: joined(at, "and", tests), body: readBody(reader, children[children.length - 1]) };
  });
  return { kind: "If", ...spanOf(match), branches, orElse: [] };
}
