import {
  call,
  callMethod,
  copyOfItems,
  dictType,
  Ellipsis,
  exceptions,
  exceptionType,
  findAttribute,
  forEachEntry,
  frozensetType,
  getAttribute,
  identityOf,
  itemsOf,
  None,
  NotImplemented,
  nativeFunctions,
  nested,
  Property,
  PyBuiltin,
  PyBytes,
  PyDict,
  PyFloat,
  PyFunction,
  PyInstance,
  PyList,
  PyMethod,
  PySet,
  PySlice,
  PyTuple,
  PyType,
  rangeType,
  reserveItems,
  setAttribute,
  setItem,
  setOwnAttribute,
  str,
  tick,
  typeError,
  typeOf,
  unwrap,
  type Value,
  valueError,
} from "../../core/index.ts";
import { GenericAlias, Union } from "../../types/generic-alias.ts";
import { defaultParts, type Parts, partsFromReduction } from "./parts.ts";

const CopyError = exceptionType("copy.Error", exceptions.Exception);

const UNCHANGING = [PyFloat, PyBytes, PyType, PyFunction, PyBuiltin, Property, GenericAlias, Union];

function isItsOwnCopy(value: Value): boolean {
  if (typeof value !== "object" || value === None || value === NotImplemented || value === Ellipsis) return true;
  const { cls } = value;
  const isOfTyping = cls.isBuiltin && cls.members.get("__module__") === "typing";
  return cls === rangeType || isOfTyping || UNCHANGING.some((holder) => value instanceof holder);
}

function partsOf(object: Value): Parts | undefined {
  const type = typeOf(object);
  if (type.lookup("__reduce_ex__") !== undefined) return partsFromReduction(callMethod(object, "__reduce_ex__", [4]));
  if (type.lookup("__reduce__") !== undefined) return partsFromReduction(callMethod(object, "__reduce__"));
  return defaultParts(object);
}

function restoreState(target: Value, state: Value): void {
  const restore = findAttribute(target, "__setstate__");
  if (restore !== undefined) {
    call(restore, [state]);
    return;
  }
  const [attributes, slots] = state instanceof PyTuple && state.items.length === 2 ? state.items : [state, None];
  if (attributes !== None) {
    forEachEntry(attributes, (name, value) => {
      if (target instanceof PyInstance && target.cls.hasDict && typeof name === "string")
        setOwnAttribute(target, name, value);
      else setItem(getAttribute(target, "__dict__"), name, value);
    });
  }
  if (slots !== None) forEachEntry(slots, (name, value) => setAttribute(target, str(name), value));
}

/** `onMade` hears of the new object before anything inside it is copied, since that may lead back to it. */
function rebuild(object: Value, copyPart: (part: Value) => Value, onMade?: (made: Value) => void): Value {
  const parts = partsOf(object);
  if (!parts) return object;
  const keywords = parts.keywords && new Map([...parts.keywords].map(([name, value]) => [name, copyPart(value)]));
  const made = call(parts.make, parts.args.map(copyPart), keywords);
  onMade?.(made);
  if (parts.state !== None) restoreState(made, copyPart(parts.state));
  for (const item of parts.items ?? []) callMethod(made, "append", [copyPart(item)]);
  for (const entry of parts.entries ?? []) {
    const pair = itemsOf(entry);
    if (pair.length !== 2) throw valueError("__reduce__ must give a dict's items as pairs");
    setItem(made, copyPart(pair[0]), copyPart(pair[1]));
  }
  return made;
}

function copy(value: Value): Value {
  if (isItsOwnCopy(value) || value instanceof PyTuple || value instanceof PySlice || typeOf(value) === frozensetType)
    return value;
  if (value instanceof PyList) return new PyList(copyOfItems(value.items));
  if (value instanceof PyDict || value instanceof PySet) return callMethod(value, "copy");
  if (value instanceof PyMethod) return new PyMethod(value.fn, value.self);
  const custom = findAttribute(typeOf(value), "__copy__") ?? None;
  return custom === None ? rebuild(value, (part) => part) : call(custom, [value]);
}

/** The same number as `id`, because a `__deepcopy__` files its own result under that. */
const memoKey = (value: Value): number => (typeof value === "object" ? identityOf(value) * 16 : 0);

function copyContents(value: Value, memo: PyDict): Value {
  const inner = (part: Value): Value => deepCopy(part, memo);
  const remember = <Made extends Value>(made: Made): Made => {
    memo.set(memoKey(value), made);
    return made;
  };
  if (value instanceof PyList) {
    reserveItems(value.items.length);
    const list = remember(new PyList([]));
    for (const item of value.items) list.items.push(inner(item));
    return list;
  }
  if (value instanceof PyDict && value.cls === dictType) {
    const dict = remember(new PyDict());
    forEachEntry(value, (key, item) => dict.set(inner(key), inner(item)));
    return dict;
  }
  if (value instanceof PyTuple) {
    reserveItems(value.items.length);
    const items = value.items.map(inner);
    // A tuple that leads back to itself was copied along with its items.
    return (
      memo.get(memoKey(value)) ?? (items.every((item, at) => item === value.items[at]) ? value : new PyTuple(items))
    );
  }
  if (value instanceof PyMethod) return new PyMethod(value.fn, inner(value.self));
  const custom = findAttribute(value, "__deepcopy__") ?? None;
  return custom === None ? rebuild(value, inner, remember) : call(custom, [memo]);
}

function deepCopy(value: Value, memo: PyDict): Value {
  tick();
  if (isItsOwnCopy(value)) return value;
  const known = memo.get(memoKey(value));
  if (known !== undefined) return known;
  const made = nested(() => copyContents(value, memo));
  if (made !== value) memo.set(memoKey(value), made);
  return made;
}

export default (): Record<string, Value> => ({
  Error: CopyError,
  error: CopyError,
  ...nativeFunctions({
    "copy(x)": copy,
    "deepcopy(x, memo?)": (value, given = None) => {
      const memo = given === None ? new PyDict() : unwrap(given);
      if (!(memo instanceof PyDict)) throw typeError("deepcopy() memo must be a dict");
      return deepCopy(value, memo);
    },
  }),
});
