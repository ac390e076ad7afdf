import {
  builtinType,
  defineMethods,
  defineProperties,
  indexValue,
  None,
  PyDict,
  PyObject,
  PyTuple,
  pyError,
  repr,
  reserve,
  takeKeywords,
  unwrap,
  type Value,
  variadicMethod,
} from "../../core/index.ts";
import { defineGeneric } from "../../types/generic-alias.ts";
import { sliceCharacters } from "../../types/text/code-points.ts";
import type { Pattern } from "./pattern.ts";
import type { Subject } from "./subject.ts";
import type { Template } from "./template.ts";

const LONG_TEXT = 2 ** 20;

/** The part of a text that is searched. */
export interface Region {
  readonly subject: Subject;
  readonly start: number;
  readonly end: number;
}

export class Match extends PyObject {
  constructor(
    readonly pattern: Pattern,
    readonly region: Region,
    /** As `findMatch` gives them. */
    readonly marks: readonly number[],
  ) {
    super();
  }

  text(group: number): string {
    const start = this.marks[2 * group];
    return start < 0 ? "" : this.region.subject.slice(start, this.marks[2 * group + 1]);
  }

  group(group: number, absent: Value = None): Value {
    return this.marks[2 * group] < 0 ? absent : this.region.subject.alike(this.text(group));
  }

  groups(absent: Value = None): Value[] {
    const groups: Value[] = [];
    for (let group = 1; group <= this.pattern.tree.groupCount; group++) groups.push(this.group(group, absent));
    return groups;
  }

  expand(template: Template): string {
    let text = "";
    for (const part of template) {
      text += typeof part === "string" ? part : this.text(part);
      if (text.length > LONG_TEXT) reserve(text.length);
    }
    return text;
  }
}

export const matchType = builtinType("re.Match", Match);

function numberOf({ pattern: { tree } }: Match, key: Value = 0): number {
  const name = unwrap(key);
  const group = typeof name === "string" ? tree.groupNames.get(name) : indexValue(key);
  if (group === undefined || group < 0 || group > tree.groupCount) throw pyError("IndexError", "no such group");
  return Number(group);
}

const groupAt = (match: Match, key: Value): Value => match.group(numberOf(match, key));
const spanOf = ({ marks }: Match, group: number): PyTuple => new PyTuple(marks.slice(2 * group, 2 * group + 2));
const lastGroup = ({ marks }: Match): number => marks[marks.length - 1];

defineGeneric(matchType);
defineMethods<Match>(matchType, {
  "group(*groups)": variadicMethod((self, keys, kwargs) => {
    takeKeywords("group", kwargs);
    return keys.length > 1 ? new PyTuple(keys.map((key) => groupAt(self, key))) : groupAt(self, keys[0]);
  }),
  "__getitem__(group, /)": groupAt,
  "groups(default?)": (self, absent) => new PyTuple(self.groups(absent)),
  "groupdict(default?)": (self, absent) =>
    PyDict.from([...self.pattern.tree.groupNames].map(([name, group]) => [name, self.group(group, absent)])),
  "start(group?, /)": (self, key) => self.marks[2 * numberOf(self, key)],
  "end(group?, /)": (self, key) => self.marks[2 * numberOf(self, key) + 1],
  "span(group?, /)": (self, key) => spanOf(self, numberOf(self, key)),
  "expand(template)": (self, template) => self.region.subject.alike(self.expand(self.pattern.template(template))),
  "__repr__()": (self) =>
    `<re.Match object; span=${repr(spanOf(self, 0))}, match=${sliceCharacters(repr(self.group(0)), 0, 50)}>`,
  "__copy__()": (self) => self,
  "__deepcopy__(memo, /)": (self) => self,
});

defineProperties<Match>(matchType, {
  re: (self) => self.pattern,
  string: (self) => self.region.subject.value,
  pos: (self) => self.region.start,
  endpos: (self) => self.region.end,
  lastindex: (self) => (lastGroup(self) < 0 ? None : lastGroup(self)),
  lastgroup: (self) => [...self.pattern.tree.groupNames].find(([, group]) => group === lastGroup(self))?.[0] ?? None,
  regs: (self) =>
    new PyTuple(Array.from({ length: self.pattern.tree.groupCount + 1 }, (_, group) => spanOf(self, group))),
});
