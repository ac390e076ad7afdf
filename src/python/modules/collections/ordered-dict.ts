import {
  builtinType,
  call,
  callMember,
  callMethod,
  contains,
  defineClassMethods,
  defineConstructor,
  defineMethods,
  dictType,
  equals,
  findAttribute,
  forEachItem,
  getItem,
  instanceDict,
  isInstance,
  isMapping,
  isTrue,
  itemsOf,
  iteratorOf,
  NativeIterator,
  None,
  NotImplemented,
  PyDict,
  PyInstance,
  PyList,
  PyTuple,
  type PyType,
  pyError,
  repr,
  setItem,
  showOnce,
  typeError,
  typeName,
  typeOf,
  unwrap,
  updateDict,
  type Value,
  variadic,
  variadicMethod,
} from "../../core/index.ts";
import { DictView, ITEMS, KEYS, VALUES, ViewKind } from "../../types/dict-views.ts";
import { outer, recipeFor } from "./rebuilding.ts";

/** It reads and stores exactly as a dict does, so the fast paths for a dict hold for it too. */
class OrderedDict extends PyDict {
  /** Counts the changes of order that leave the size as it was. */
  private moves = 0;
  /** Stays just past `first`, so that emptying from the front does not walk the gaps again and again. */
  private front: Iterator<Value> | undefined = undefined;
  private first: Value | undefined = undefined;

  move(key: Value, isLast: boolean): void {
    const atEnd = this.size === 0 ? undefined : isLast ? this.lastKey() : this.firstKey();
    if (key === atEnd) return;
    const moved = this.moveToEnd(key, isLast);
    if (moved === undefined) throw pyError("KeyError", key);
    if (moved !== atEnd) this.moves++;
    if (moved === this.first) this.first = undefined;
    if (!isLast) this.first = this.front = undefined;
  }

  popFirst(): [Value, Value] | undefined {
    const key = this.size === 0 ? undefined : this.firstKey();
    return key === undefined ? undefined : [key, this.remove(key) ?? None];
  }

  *keysForwards(): Generator<Value> {
    yield this.firstKey();
    const rest = this.map.keys();
    rest.next();
    yield* rest;
  }

  override clear(): void {
    super.clear();
    this.first = this.front = undefined;
  }

  override iterator<Item>(type: PyType, items: Iterator<Item>, toValue: (item: Item) => Value): NativeIterator {
    const { size, moves } = this;
    let left = size;
    return new NativeIterator(type, () => {
      if (left-- === 0) return undefined;
      const step = this.size === size && this.moves === moves ? items.next() : undefined;
      if (!step || step.done) throw pyError("RuntimeError", "OrderedDict mutated during iteration");
      return toValue(step.value);
    });
  }

  protected override remove(stored: Value): Value | undefined {
    const value = super.remove(stored);
    if (stored === this.first) this.first = undefined;
    return value;
  }

  /** There must be one. */
  private firstKey(): Value {
    this.front ??= this.map.keys();
    this.first ??= this.front.next().value;
    return this.first ?? None;
  }
}

export const orderedDictType = builtinType("collections.OrderedDict", OrderedDict, {
  base: dictType,
  subclassable: true,
  hasDict: true,
});

const [keys, values, items] = [
  new ViewKind(builtinType("odict_keys", undefined, { base: KEYS.type }), "keys"),
  new ViewKind(builtinType("odict_values", undefined, { base: VALUES.type }), "values"),
  new ViewKind(builtinType("odict_items", undefined, { base: ITEMS.type }), "entries"),
];

/** Unlike a dict, it stores through a subclass's `__setitem__`. */
function addEntries(target: Value, source: Value): Value {
  const store = (key: Value, value: Value): void => setItem(target, key, value);
  const pairs = isMapping(source) ? undefined : findAttribute(source, "items");
  if (source instanceof PyInstance && isMapping(source))
    for (const key of itemsOf(callMethod(source, "keys"))) store(key, getItem(source, key));
  else updateDict({ set: store }, pairs === undefined ? source : call(pairs));
  return target;
}

const update = variadicMethod<OrderedDict>((self, args, kwargs) => {
  if (args.length > 1) throw typeError(`expected at most 1 argument, got ${args.length}`);
  if (args.length > 0) addEntries(outer(self), args[0]);
  for (const [name, value] of kwargs ?? []) setItem(outer(self), name, value);
  return None;
});

function isEqual(self: OrderedDict, operand: Value): Value {
  const [other, asDicts] = [unwrap(operand), callMember(dictType.lookup("__eq__") ?? None, self, [operand])];
  if (asDicts !== true || !(other instanceof OrderedDict)) return asDicts;
  return equals(new PyList([...self.map.keys()]), new PyList([...other.map.keys()]));
}

function merged(self: OrderedDict, left: Value, right: Value): Value {
  if (!isInstance(left, dictType) || !isInstance(right, dictType)) return NotImplemented;
  return addEntries(call(typeOf(outer(self)), [left]), right);
}

defineConstructor(
  orderedDictType,
  "OrderedDict(*args, **kwargs)",
  variadic(() => new OrderedDict()),
);
orderedDictType.members.set("__dict__", instanceDict);
defineMethods<OrderedDict>(orderedDictType, {
  "__init__(source?, /, **kwargs)": update,
  "update(source?, /, **kwargs)": update,
  "__eq__(other, /)": isEqual,
  "__ne__(other, /)": (self, other) => {
    const answer = isEqual(self, other);
    return answer === NotImplemented ? answer : !answer;
  },
  // Its own, so that `dict(instance)` reads through a subclass's `__getitem__`, as in CPython.
  "__iter__()": (self) => keys.iterateOver(self, self.keysForwards()),
  "__repr__()": (self) => {
    const name = typeName(outer(self));
    if (self.size === 0) return `${name}()`;
    return showOnce(self, "...", () => `${name}(${repr(new PyList(itemsOf(callMethod(outer(self), "items"))))})`);
  },
  "__or__(other, /)": (self, other) => merged(self, outer(self), other),
  "__ror__(other, /)": (self, other) => merged(self, other, outer(self)),
  "__ior__(other, /)": (self, other) => addEntries(outer(self), other),
  "__reduce__()": (self) => recipeFor(self, [], None, iteratorOf(callMethod(outer(self), "items"))),
  "copy()": (self) => (self.owner ? addEntries(call(self.owner.cls), self.owner) : self.copyInto(new OrderedDict())),
  "keys()": (self) => new DictView(keys, self),
  "values()": (self) => new DictView(values, self),
  "items()": (self) => new DictView(items, self),
  "move_to_end(key, last?)": (self, key, last = true) => {
    self.move(key, isTrue(last));
    return None;
  },
  "pop(key, default?)": (self, key, fallback?: Value) => {
    const value = self.delete(key) ?? fallback;
    if (value === undefined) throw pyError("KeyError", key);
    return value;
  },
  "popitem(last?)": (self, last = true) => {
    const entry = isTrue(last) ? self.popLast() : self.popFirst();
    if (!entry) throw pyError("KeyError", "dictionary is empty");
    return new PyTuple(entry);
  },
  "setdefault(key, default?)": (self, key, fallback = None) => {
    if (contains(outer(self), key)) return getItem(outer(self), key);
    setItem(outer(self), key, fallback);
    return fallback;
  },
});
defineClassMethods(orderedDictType, {
  "fromkeys(iterable, value?)": (type, iterable, value = None) => {
    const dict = call(type);
    forEachItem(iterable, (key) => setItem(dict, key, value));
    return dict;
  },
});
