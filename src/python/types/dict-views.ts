// `keys()`, `values()` and `items()`.
import {
  builtinType,
  callMethod,
  comparisonMethods,
  contains,
  defineMethods,
  defineProperties,
  dictType,
  forEachItem,
  isInstance,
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
import { MappingProxy } from "./mapping-proxy.ts";
import { joinReprs } from "./sequence.ts";
import { compareAsSets, setFrom } from "./set.ts";

export class ViewKind {
  private readonly iteratorType: PyType;

  constructor(
    readonly type: PyType,
    private readonly part: "keys" | "values" | "entries",
  ) {
    this.iteratorType = iteratorType(`${type.name.slice(0, -1)}iterator`);
  }

  iterate(dict: PyDict): PyIterator {
    return this.part === "entries"
      ? dict.iterator(this.iteratorType, dict.map.entries(), (entry) => new PyTuple(entry))
      : dict.iterator(this.iteratorType, dict.map[this.part](), (item) => item);
  }

  iterateBackwards(dict: PyDict): PyIterator {
    return this.iterateOver(dict, dict.keysBackwards());
  }

  iterateOver(dict: PyDict, keys: Iterator<Value>): PyIterator {
    return dict.iterator(this.iteratorType, keys, (key) => {
      if (this.part === "keys") return key;
      const value = dict.map.get(key) ?? None;
      return this.part === "values" ? value : new PyTuple([key, value]);
    });
  }
}

export const KEYS = new ViewKind(builtinType("dict_keys"), "keys");
export const VALUES = new ViewKind(builtinType("dict_values"), "values");
export const ITEMS = new ViewKind(builtinType("dict_items"), "entries");

export class DictView extends PyObject {
  constructor(
    readonly kind: ViewKind,
    readonly source: PyDict,
  ) {
    super();
    this.cls = kind.type;
  }
}

const isSetLike = (value: Value): boolean =>
  unwrap(value) instanceof PySet || (value instanceof DictView && !isInstance(value, VALUES.type));

/** A set is sized in advance for a dict, which can change its order; the keys of one count as the dict. */
const setOfOperand = (operand: Value): PySet =>
  setFrom(
    setType,
    operand instanceof DictView && operand.kind === KEYS && !operand.source.owner && operand.source.cls === dictType
      ? operand.source
      : operand,
  );

function combined(left: Value, method: string, right: Value): Value {
  const result = setOfOperand(left);
  callMethod(result, method, [right]);
  return result;
}

/** Walks the shorter operand, as CPython does. */
function intersection(self: DictView, other: Value): Value {
  if (other instanceof PySet && other.cls === setType && self.source.size <= other.size)
    return callMethod(other, "intersection", [self]);
  const isOtherLonger = other instanceof DictView && isSetLike(other) && other.source.size > self.source.size;
  const [walked, searched] = isOtherLonger ? [self, other] : [other, self];
  const result = new PySet(setType);
  forEachItem(walked, (item) => contains(searched, item) && result.add(item));
  return result;
}

/** Pairs that both have are left out first, so their values need not be hashable. */
function differingItems(left: DictView, right: DictView): Value {
  const [result, onlyLeft] = [new PySet(setType), left.source.copy()];
  forEachItem(right, (pair) => {
    if (pair instanceof PyTuple && contains(left, pair)) onlyLeft.delete(pair.items[0]);
    else result.add(pair);
  });
  forEachItem(ITEMS.iterate(onlyLeft), (pair) => result.add(pair));
  return result;
}

const isItems = (value: Value): value is DictView => isInstance(value, ITEMS.type);

const symmetricDifference = (left: Value, right: Value): Value =>
  isItems(left) && isItems(right) ? differingItems(left, right) : combined(left, "symmetric_difference_update", right);

const setLikeMethods: MethodTable<DictView> = {
  ...comparisonMethods<DictView>((self, other, comparison) => {
    const isWithin = (a: Value, b: Value): boolean => itemsOf(a).every((item) => contains(b, item));
    return isSetLike(other)
      ? compareAsSets<Value>(comparison, self, other, (set) => Number(lengthOf(set)), isWithin)
      : NotImplemented;
  }),
  "isdisjoint(other, /)": (self, other) => !itemsOf(other).some((item) => contains(self, item)),
  "__and__(other, /)": intersection,
  "__rand__(other, /)": intersection,
  "__or__(other, /)": (self, other) => combined(self, "update", other),
  "__ror__(other, /)": (self, other) => combined(other, "update", self),
  "__sub__(other, /)": (self, other) => combined(self, "difference_update", other),
  "__rsub__(other, /)": (self, other) => combined(other, "difference_update", self),
  "__xor__(other, /)": symmetricDifference,
  "__rxor__(other, /)": (self, other) => symmetricDifference(other, self),
};

for (const { type } of [KEYS, VALUES, ITEMS]) {
  defineMethods<DictView>(type, {
    ...(type === VALUES.type ? {} : setLikeMethods),
    "__len__()": (self) => self.source.size,
    "__iter__()": (self) => self.kind.iterate(self.source),
    "__reversed__()": (self) => self.kind.iterateBackwards(self.source),
    "__repr__()": (self) => showOnce(self, "...", () => `${self.cls.name}([${joinReprs(itemsOf(self))}])`),
  });
  defineProperties<DictView>(type, { mapping: ({ source }) => new MappingProxy(() => source.owner ?? source) });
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
