// The classes that most protocols want are native. The rest are written in Python, and loaded when first named.
import {
  asStr,
  binaryOperation,
  callMethod,
  dictType,
  forEachItem,
  getAttribute,
  None,
  nativeFunction,
  noAttributeError,
  OPERATORS,
  PyDict,
  PyList,
  setItem,
  typeOf,
  unwrap,
  type Value,
} from "../../core/index.ts";
import { importer, LIBRARY_FOLDER } from "../../imports/importer.ts";
import { defaultDictType } from "./default-dict.ts";
import { dequeType } from "./deque.ts";
import { namedtuple } from "./named-tuple.ts";
import { orderedDictType } from "./ordered-dict.ts";

const NATIVE = { defaultdict: defaultDictType, deque: dequeType, namedtuple, OrderedDict: orderedDictType };

const NAMES_BY_SUBMODULE = {
  _counter: "Counter",
  _chain_map: "ChainMap",
  _wrappers: "UserDict UserList UserString",
  // Python 3.6 offered these here too.
  abc: `AsyncGenerator AsyncIterable AsyncIterator Awaitable ByteString Callable Collection Container Coroutine Generator
    Hashable ItemsView Iterable Iterator KeysView Mapping MappingView MutableMapping MutableSequence MutableSet Reversible
    Sequence Set Sized ValuesView`,
};

const submoduleOf = new Map(
  Object.entries(NAMES_BY_SUBMODULE).flatMap(([submodule, names]) =>
    names.split(/\s+/).map((name) => [name, submodule]),
  ),
);

function loadMember(wanted: Value): Value {
  const name = asStr(wanted, "attribute name");
  if (name === "abc") return importer.load("collections.abc");
  const [module, submodule] = [importer.load("collections"), submoduleOf.get(name)];
  if (submodule === undefined) throw noAttributeError(module, name);
  return getAttribute(importer.load(`collections.${submodule}`), name);
}

/** The inner loop of `Counter`. */
const countElements = nativeFunction("_count_elements(mapping, iterable, /)", (counts, iterable) => {
  const dict = unwrap(counts);
  const isUnchanged = (name: string): boolean => typeOf(counts).lookup(name) === dictType.lookup(name);
  const plusOne = (count: Value): Value => binaryOperation(OPERATORS["+"], count, 1);
  if (dict instanceof PyDict && isUnchanged("get") && isUnchanged("__setitem__"))
    forEachItem(iterable, (key) => dict.set(key, plusOne(dict.get(key) ?? 0)));
  else forEachItem(iterable, (key) => setItem(counts, key, plusOne(callMethod(counts, "get", [key, 0]))));
  return None;
});

export default (): Record<string, Value> => ({
  ...NATIVE,
  _count_elements: countElements,
  __all__: new PyList([
    ...Object.keys(NATIVE),
    ...[...submoduleOf.keys()].filter((name) => submoduleOf.get(name) !== "abc"),
  ]),
  __path__: new PyList([`${LIBRARY_FOLDER}/collections`]),
  __getattr__: nativeFunction("__getattr__(name, /)", loadMember),
});
