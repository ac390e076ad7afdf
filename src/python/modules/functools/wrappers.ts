// `wraps` and `lru_cache`.
import {
  asStr,
  builtinType,
  call,
  callMethod,
  defineMethods,
  findAttribute,
  getAttribute,
  instanceDict,
  intValue,
  isCallable,
  isTrue,
  itemsOf,
  type Kwargs,
  None,
  nativeFunction,
  objectType,
  PyDict,
  PyInstance,
  PyMethod,
  PyObject,
  PyTuple,
  setAttribute,
  typeError,
  typeOf,
  type Value,
  variadicMethod,
} from "../../core/index.ts";
import { importer } from "../../imports/importer.ts";

export const WRAPPER_ASSIGNMENTS = new PyTuple([
  "__module__",
  "__name__",
  "__qualname__",
  "__doc__",
  "__annotations__",
]);
export const WRAPPER_UPDATES = new PyTuple(["__dict__"]);

const namesIn = (names: Value): string[] => itemsOf(names).map((name) => asStr(name, "attribute name"));

export function updateWrapper(
  wrapper: Value,
  wrapped: Value,
  assigned: Value = WRAPPER_ASSIGNMENTS,
  updated: Value = WRAPPER_UPDATES,
): Value {
  for (const name of namesIn(assigned)) {
    const value = findAttribute(wrapped, name);
    if (value !== undefined) setAttribute(wrapper, name, value);
  }
  for (const name of namesIn(updated))
    callMethod(getAttribute(wrapper, name), "update", [findAttribute(wrapped, name) ?? new PyDict()]);
  setAttribute(wrapper, "__wrapped__", wrapped);
  return wrapper;
}

const BEFORE_KEYWORDS = new PyInstance(objectType);

class Cached extends PyObject {
  /** Least recently used first. */
  readonly results = new PyDict();
  hits = 0;
  misses = 0;

  constructor(
    private readonly fn: Value,
    readonly capacity: number | undefined,
    readonly isTyped: boolean,
  ) {
    super();
  }

  resultFor(args: Value[], kwargs: Kwargs | undefined): Value {
    const { results, capacity } = this;
    const key = this.keyFor(args, kwargs);
    const known = capacity === 0 ? undefined : results.get(key);
    if (known !== undefined) {
      this.hits++;
      if (capacity !== undefined && results.delete(key) !== undefined) results.set(key, known);
      return known;
    }
    this.misses++;
    const result = call(this.fn, args, kwargs);
    if (capacity === 0) return result;
    results.set(key, result);
    if (capacity !== undefined && results.size > capacity) results.delete(results.map.keys().next().value ?? None);
    return result;
  }

  private keyFor(args: readonly Value[], kwargs: Kwargs | undefined): Value {
    const [first] = args;
    if (args.length === 1 && !kwargs && typeof first !== "object" && typeof first !== "boolean") return first;
    const parts = kwargs ? [...args, BEFORE_KEYWORDS, ...[...kwargs].flat()] : [...args];
    return new PyTuple(this.isTyped ? [...parts, ...parts.map(typeOf)] : parts);
  }
}

const cachedType = builtinType("functools._lru_cache_wrapper", Cached, { hasDict: true });
cachedType.members.set("__dict__", instanceDict);

let cacheInfo: Value | undefined;

defineMethods<Cached>(cachedType, {
  "__call__(*args, **kwargs)": variadicMethod((self, args, kwargs) => self.resultFor(args, kwargs)),
  "__get__(instance, owner?, /)": (self, instance) => (instance === None ? self : new PyMethod(self, instance)),
  "__reduce__()": () => "__qualname__",
  "cache_info()": ({ hits, misses, capacity, results }) => {
    cacheInfo ??= callMethod(importer.load("collections"), "namedtuple", ["CacheInfo", "hits misses maxsize currsize"]);
    return call(cacheInfo, [hits, misses, capacity ?? None, results.size]);
  },
  "cache_parameters()": ({ capacity, isTyped }) =>
    PyDict.from([
      ["maxsize", capacity ?? None],
      ["typed", isTyped],
    ]),
  "cache_clear()": (self) => {
    self.results.clear();
    self.hits = self.misses = 0;
    return None;
  },
});

const DEFAULT_CAPACITY = 128;

export function lruCache(maxsize: Value = DEFAULT_CAPACITY, typed: Value = false): Value {
  const size = intValue(maxsize);
  if (size === undefined && maxsize !== None) {
    if (!isCallable(maxsize)) throw typeError("Expected first argument to be an integer, a callable, or None");
    return call(lruCache(DEFAULT_CAPACITY, typed), [maxsize]);
  }
  return nativeFunction("decorating_function(user_function)", (fn) => {
    if (!isCallable(fn)) throw typeError("the first argument must be callable");
    return updateWrapper(new Cached(fn, size === undefined ? size : Math.max(0, Number(size)), isTrue(typed)), fn);
  });
}
