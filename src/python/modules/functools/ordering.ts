// `cmp_to_key` and `total_ordering`.
import {
  builtinType,
  COMPARISONS,
  call,
  callSpecial,
  compare,
  comparisonMethods,
  defineMethods,
  defineProperties,
  findAttribute,
  getAttribute,
  isTrue,
  None,
  NotImplemented,
  nativeFunction,
  objectType,
  PyBuiltin,
  PyObject,
  setAttribute,
  typeError,
  type Value,
  valueError,
} from "../../core/index.ts";

export class ComparisonKey extends PyObject {
  constructor(
    readonly comparer: Value,
    readonly object: Value = None,
  ) {
    super();
  }
}

const keyType = builtinType("functools.KeyWrapper", ComparisonKey);
keyType.members.set("__hash__", None);
defineProperties<ComparisonKey>(keyType, { obj: ({ object }) => object });
defineMethods<ComparisonKey>(keyType, {
  "__call__(obj)": ({ comparer }, object) => new ComparisonKey(comparer, object),
  ...comparisonMethods<ComparisonKey>((self, other, comparison) => {
    if (!(other instanceof ComparisonKey)) throw typeError("other argument must be K instance");
    return compare(comparison, call(self.comparer, [self.object, other.object]), 0);
  }),
});

/** In the order in which one is chosen to derive the others from. */
const ORDERINGS = [
  { name: "__lt__", isLess: true, allowsEqual: false },
  { name: "__le__", isLess: true, allowsEqual: true },
  { name: "__gt__", isLess: false, allowsEqual: false },
  { name: "__ge__", isLess: false, allowsEqual: true },
];
type Ordering = (typeof ORDERINGS)[number];

function derived(wanted: Ordering, known: Ordering): Value {
  const flips = wanted.isLess !== known.isLess;
  // Flipping an answer also flips what it says of equal values.
  const includesEqual = known.allowsEqual !== flips;
  const { direct, general } = nativeFunction(`${wanted.name}(self, other)`, (self, other) => {
    const answer = callSpecial(self, known.name, other) ?? NotImplemented;
    if (answer === NotImplemented) return answer;
    const holds = isTrue(answer) !== flips;
    if (includesEqual === wanted.allowsEqual || holds === wanted.allowsEqual) return holds;
    return compare(COMPARISONS[wanted.allowsEqual ? "==" : "!="], self, other);
  });
  return new PyBuiltin(wanted.name, objectType, direct, general);
}

export function totalOrdering(type: Value): Value {
  const defined = ORDERINGS.filter(({ name }) => findAttribute(type, name) !== getAttribute(objectType, name));
  if (defined.length === 0) throw valueError("must define at least one ordering operation: < > <= >=");
  for (const wanted of ORDERINGS)
    if (!defined.includes(wanted)) setAttribute(type, wanted.name, derived(wanted, defined[0]));
  return type;
}
