import {
  asSize,
  builtinType,
  call,
  charge,
  defineMethods,
  defineProperties,
  fullHash,
  isCallable,
  iteratorType,
  NativeIterator,
  None,
  NotImplemented,
  PyDict,
  PyList,
  PyObject,
  PyTuple,
  repr,
  tick,
  typeError,
  typeName,
  type Value,
} from "../../core/index.ts";
import { defineGeneric } from "../../types/generic-alias.ts";
import { MappingProxy } from "../../types/mapping-proxy.ts";
import { joinTexts, sliceCharacters } from "../../types/text/code-points.ts";
import { describeFlags, UNICODE } from "./flags.ts";
import { Match, type Region } from "./match.ts";
import { findMatch, type Mode } from "./matcher.ts";
import { parsePattern } from "./parse.ts";
import { compileTree, type Program } from "./program.ts";
import { findSubject, type Subject, subjectOf } from "./subject.ts";
import { parseTemplate, type Template } from "./template.ts";
import type { Tree } from "./tree.ts";

const matchIteratorType = iteratorType("callable_iterator");

export class Pattern extends PyObject {
  readonly tree: Tree;
  private readonly program: Program;
  private lastTemplate: { text: string; template: Template } | undefined = undefined;

  constructor(
    readonly source: Subject,
    flags: number,
  ) {
    super();
    this.tree = parsePattern(source, flags);
    this.program = compileTree(this.tree);
  }

  find(mode: Mode, string: Value, pos?: Value, endpos?: Value): Value {
    const region = this.region(string, pos, endpos);
    const marks = findMatch(this.program, region.subject, mode, region.start, region.end, false);
    return marks ? new Match(this, region, marks) : None;
  }

  findIterator(string: Value, pos?: Value, endpos?: Value): Value {
    return new NativeIterator(matchIteratorType, this.matches(this.region(string, pos, endpos)));
  }

  findAll(string: Value, pos?: Value, endpos?: Value): Value {
    const region = this.region(string, pos, endpos);
    const [next, empty, { groupCount }] = [this.matches(region), region.subject.alike(""), this.tree];
    const found: Value[] = [];
    for (let match = next(); match; match = next())
      found.push(groupCount > 1 ? new PyTuple(match.groups(empty)) : match.group(groupCount, empty));
    return new PyList(found);
  }

  split(string: Value, most: Value = 0): Value {
    const region = this.region(string);
    const { subject } = region;
    const next = this.matches(region, asSize(most));
    const pieces: Value[] = [];
    let done = 0;
    for (let match = next(); match; match = next()) {
      pieces.push(subject.alike(subject.slice(done, match.marks[0])));
      for (const group of match.groups()) pieces.push(group);
      done = match.marks[1];
    }
    pieces.push(subject.alike(subject.slice(done, subject.length)));
    return new PyList(pieces);
  }

  /** The new text, and the number of replacements. */
  substitute(replacement: Value, string: Value, most: Value = 0): [Value, number] {
    const replace = this.replacer(replacement);
    const region = this.region(string);
    const { subject } = region;
    const next = this.matches(region, asSize(most));
    const pieces: string[] = [];
    let done = 0;
    for (let match = next(); match; match = next()) {
      pieces.push(subject.slice(done, match.marks[0]), replace(match));
      done = match.marks[1];
    }
    pieces.push(subject.slice(done, subject.length));
    return [subject.alike(joinTexts(pieces, "")), pieces.length >> 1];
  }

  template(value: Value): Template {
    const source = this.replacementText(value);
    if (this.lastTemplate?.text !== source.text)
      this.lastTemplate = { text: source.text, template: parseTemplate(source, this.tree) };
    return this.lastTemplate.template;
  }

  private replacer(replacement: Value): (match: Match) => string {
    if (isCallable(replacement)) {
      return (match) => {
        const result = call(replacement, [match]);
        return result === None ? "" : this.replacementText(result).text;
      };
    }
    const template = this.template(replacement);
    return (match) => {
      charge(template.length - 1);
      return match.expand(template);
    };
  }

  private replacementText(value: Value): Subject {
    const [text, { isBytes }] = [findSubject(value), this.source];
    if (text?.isBytes === isBytes) return text;
    throw typeError(`expected ${isBytes ? "a bytes-like object" : "str instance"}, ${typeName(value)} found`);
  }

  private region(string: Value, pos?: Value, endpos?: Value): Region {
    const subject = subjectOf(string);
    if (subject.isBytes !== this.source.isBytes) {
      throw typeError(
        subject.isBytes
          ? "cannot use a string pattern on a bytes-like object"
          : "cannot use a bytes pattern on a string-like object",
      );
    }
    return { subject, start: positionOr(0, pos, subject), end: positionOr(subject.length, endpos, subject) };
  }

  /** Gives one match after another, up to `most` unless that is 0. */
  private matches(region: Region, most = 0): () => Match | undefined {
    let [position, wasEmpty, count] = [region.start, false, 0];
    return () => {
      tick();
      if (most !== 0 && count++ >= most) return undefined;
      const marks = findMatch(this.program, region.subject, "search", position, region.end, wasEmpty);
      if (!marks) return undefined;
      position = marks[1];
      wasEmpty = marks[0] === position;
      return new Match(this, region, marks);
    };
  }
}

const positionOr = (usual: number, given: Value | undefined, { length }: Subject): number =>
  given === undefined ? usual : Math.max(0, Math.min(asSize(given), length));

export const patternType = builtinType("re.Pattern", Pattern);

defineGeneric(patternType);
defineMethods<Pattern>(patternType, {
  "search(string, pos?, endpos?)": (self, string, pos, endpos) => self.find("search", string, pos, endpos),
  "match(string, pos?, endpos?)": (self, string, pos, endpos) => self.find("match", string, pos, endpos),
  "fullmatch(string, pos?, endpos?)": (self, string, pos, endpos) => self.find("fullmatch", string, pos, endpos),
  "findall(string, pos?, endpos?)": (self, string, pos, endpos) => self.findAll(string, pos, endpos),
  "finditer(string, pos?, endpos?)": (self, string, pos, endpos) => self.findIterator(string, pos, endpos),
  "split(string, maxsplit?)": (self, string, most) => self.split(string, most),
  "sub(repl, string, count?)": (self, replacement, string, most) => self.substitute(replacement, string, most)[0],
  "subn(repl, string, count?)": (self, replacement, string, most) =>
    new PyTuple(self.substitute(replacement, string, most)),
  "__repr__()": ({ source, tree }) => {
    const flags = describeFlags(tree.flags & ~UNICODE);
    return `re.compile(${sliceCharacters(repr(source.value), 0, 200)}${flags && `, ${flags}`})`;
  },
  "__eq__(other, /)": ({ source, tree }, other) =>
    other instanceof Pattern
      ? source.text === other.source.text && source.isBytes === other.source.isBytes && tree.flags === other.tree.flags
      : NotImplemented,
  "__hash__()": ({ source, tree }) => fullHash(new PyTuple([source.text, tree.flags])),
  "__copy__()": (self) => self,
  "__deepcopy__(memo, /)": (self) => self,
});

defineProperties<Pattern>(patternType, {
  pattern: (self) => self.source.value,
  flags: (self) => self.tree.flags,
  groups: (self) => self.tree.groupCount,
  groupindex: ({ tree }) => {
    const names = PyDict.from(tree.groupNames);
    return names.size > 0 ? new MappingProxy(() => names) : names;
  },
});
