// `keys()`, `values()` and `items()`.
import {
  builtinType,
  callMethod,
  comparisonMethods,
  contains,
  defineMethods,
  isSameOrEqual,
  itemsOf,
  iteratorType,
  lengthOf,
  type MethodTable,
  None,
  NotImplemented,
  type PyDict,
  type PyIterator,
  PyObject,
  PySet,
  PyTuple,
  type PyType,
  setType,
  showOnce,
  unwrap,
  type Value,
} from "../core/index.ts";
import { joinReprs } from "./sequence.ts";
import { compareAsSets, setFrom } from "./set.ts";

class ViewKind<Item = unknown> {
  readonly type: PyType;
  private readonly iteratorType: PyType;

  constructor(
    name: string,
    private readonly walk: (dict: PyDict) => IterableIterator<Item>,
    private readonly toValue: (item: Item) => Value,
  ) {
    this.type = builtinType(`dict_${name}s`);
    this.iteratorType = iteratorType(`dict_${name}iterator`);
  }

  iterate(dict: PyDict): PyIterator {
    return dict.iterator(this.iteratorType, this.walk(dict), this.toValue);
  }

  iterateBackwards(dict: PyDict): PyIterator {
    return dict.iterator(this.iteratorType, [...this.walk(dict)].reverse().values(), this.toValue);
  }
}

export const KEYS = new ViewKind(
  "key",
  ({ map }) => map.keys(),
  (key) => key,
);
export const VALUES = new ViewKind(
  "value",
  ({ map }) => map.values(),
  (value) => value,
);
export const ITEMS = new ViewKind(
  "item",
  ({ map }) => map.entries(),
  (entry) => new PyTuple(entry),
);

export class DictView extends PyObject {
  constructor(
    readonly kind: Pick<ViewKind, "type" | "iterate" | "iterateBackwards">,
    readonly source: PyDict,
  ) {
    super();
    this.cls = kind.type;
  }
}

const isSetLike = (value: Value): boolean =>
  unwrap(value) instanceof PySet || (value instanceof DictView && value.kind !== VALUES);

function combined(left: Value, method: string, right: Value): Value {
  const result = setFrom(setType, left);
  callMethod(result, method, [right]);
  return result;
}

const setLikeMethods: MethodTable<DictView> = {
  ...comparisonMethods<DictView>((self, other, comparison) => {
    const isWithin = (a: Value, b: Value): boolean => itemsOf(a).every((item) => contains(b, item));
    return isSetLike(other)
      ? compareAsSets<Value>(comparison, self, other, (set) => Number(lengthOf(set)), isWithin)
      : NotImplemented;
  }),
  "isdisjoint(other, /)": (self, other) => !itemsOf(other).some((item) => contains(self, item)),
};
for (const [stem, method] of Object.entries({
  and: "intersection",
  or: "",
  sub: "difference",
  xor: "symmetric_difference",
})) {
  const update = method ? `${method}_update` : "update";
  setLikeMethods[`__${stem}__(other, /)`] = (self, other) => combined(self, update, other);
  setLikeMethods[`__r${stem}__(other, /)`] = (self, other) => combined(other, update, self);
}

for (const { type } of [KEYS, VALUES, ITEMS]) {
  defineMethods<DictView>(type, {
    ...(type === VALUES.type ? {} : setLikeMethods),
    "__len__()": (self) => self.source.size,
    "__iter__()": (self) => self.kind.iterate(self.source),
    "__reversed__()": (self) => self.kind.iterateBackwards(self.source),
    "__repr__()": (self) => showOnce(self, "...", () => `${type.name}([${joinReprs(itemsOf(self))}])`),
  });
  if (type !== VALUES.type) type.members.set("__hash__", None);
}

defineMethods<DictView>(KEYS.type, { "__contains__(key, /)": (self, key) => self.source.has(key) });
defineMethods<DictView>(ITEMS.type, {
  "__contains__(item, /)": (self, item) => {
    const pair = unwrap(item);
    if (!(pair instanceof PyTuple) || pair.items.length !== 2) return false;
    const value = self.source.get(pair.items[0]);
    return value !== undefined && isSameOrEqual(value, pair.items[1]);
  },
});
