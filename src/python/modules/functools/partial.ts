import {
  asStr,
  builtinType,
  call,
  defineConstructor,
  defineMethods,
  defineProperties,
  dictOf,
  dictOfKeywords,
  instanceDict,
  isCallable,
  type Kwargs,
  None,
  nested,
  PyDict,
  PyObject,
  PyTuple,
  repr,
  showOnce,
  str,
  typeError,
  typeName,
  unwrap,
  type Value,
  variadic,
  variadicMethod,
} from "../../core/index.ts";
import { defineGeneric } from "../../types/generic-alias.ts";

class Partial extends PyObject {
  constructor(
    public fn: Value,
    public args: readonly Value[],
    public keywords: PyDict,
  ) {
    super();
  }

  keywordsWith(later: Kwargs | undefined): Kwargs | undefined {
    if (this.keywords.size === 0) return later;
    return new Map([
      ...[...this.keywords.map].map(([name, value]) => [asStr(name, "keywords"), value] as const),
      ...(later ?? []),
    ]);
  }
}

export const partialType = builtinType("functools.partial", Partial, { subclassable: true, hasDict: true });
partialType.members.set("__dict__", instanceDict);
defineGeneric(partialType);

defineConstructor(
  partialType,
  "partial(func, /, *args, **keywords)",
  variadic(([fn, ...args], kwargs) => {
    if (fn === undefined) throw typeError("type 'partial' takes at least one argument");
    if (!isCallable(fn)) throw typeError("the first argument must be callable");
    return fn instanceof Partial && !fn.dict
      ? new Partial(fn.fn, [...fn.args, ...args], dictOfKeywords(fn.keywordsWith(kwargs)))
      : new Partial(fn, args, dictOfKeywords(kwargs));
  }),
);
defineProperties<Partial>(partialType, {
  func: ({ fn }) => fn,
  args: ({ args }) => new PyTuple(args),
  keywords: ({ keywords }) => keywords,
});
defineMethods<Partial>(partialType, {
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) =>
    nested(() => call(self.fn, [...self.args, ...args], self.keywordsWith(kwargs))),
  ),
  "__repr__()": (self) =>
    showOnce(self, "...", () => {
      const keywords = [...self.keywords.map].map(([name, value]) => `${str(name)}=${repr(value)}`);
      const title = self.owner ? typeName(self.owner) : "functools.partial";
      return `${title}(${[...[self.fn, ...self.args].map(repr), ...keywords].join(", ")})`;
    }),
  "__reduce__()": (self) => {
    const whole = self.owner ?? self;
    const state = [self.fn, new PyTuple(self.args), self.keywords, dictOf(whole)];
    return new PyTuple([whole.cls, new PyTuple([self.fn]), new PyTuple(state)]);
  },
  "__setstate__(state, /)": (self, state) => {
    const fields = state instanceof PyTuple && state.items.length === 4 ? state.items : [None, None, None, None];
    const [args, keywords, attributes] = fields.slice(1).map(unwrap);
    if (!isCallable(fields[0]) || !(args instanceof PyTuple) || !(keywords === None || keywords instanceof PyDict))
      throw typeError("invalid partial state");
    instanceDict.set(self.owner ?? self, attributes === None ? undefined : attributes);
    [self.fn, self.args, self.keywords] = [
      fields[0],
      args.items,
      keywords instanceof PyDict ? keywords.copy() : new PyDict(),
    ];
    return None;
  },
});
