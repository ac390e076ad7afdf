import {
  call,
  forEachItem,
  isIterable,
  None,
  nativeFunction,
  nativeFunctions,
  typeError,
  type Value,
} from "../../core/index.ts";
import { withDeferred } from "../../imports/deferred.ts";
import { ComparisonKey, totalOrdering } from "./ordering.ts";
import { partialType } from "./partial.ts";
import { lruCache, updateWrapper, WRAPPER_ASSIGNMENTS, WRAPPER_UPDATES } from "./wrappers.ts";

function reduce(combine: Value, iterable: Value, initial?: Value): Value {
  if (!isIterable(iterable)) throw typeError("reduce() arg 2 must support iteration");
  let result = initial;
  forEachItem(iterable, (item) => {
    result = result === undefined ? item : call(combine, [result, item]);
  });
  if (result === undefined) throw typeError("reduce() of empty iterable with no initial value");
  return result;
}

export default (): Record<string, Value> =>
  withDeferred(
    "functools",
    {
      partial: partialType,
      WRAPPER_ASSIGNMENTS,
      WRAPPER_UPDATES,
      ...nativeFunctions({
        "reduce(function, iterable, initial?, /)": reduce,
        "update_wrapper(wrapper, wrapped, assigned?, updated?)": updateWrapper,
        "wraps(wrapped, assigned?, updated?)": (wrapped, assigned?: Value, updated?: Value) =>
          nativeFunction("update_wrapper(wrapper)", (wrapper) => updateWrapper(wrapper, wrapped, assigned, updated)),
        "lru_cache(maxsize?, typed?)": lruCache,
        "cache(user_function, /)": (fn) => call(lruCache(None), [fn]),
        "cmp_to_key(mycmp)": (comparer) => new ComparisonKey(comparer),
        "total_ordering(cls)": totalOrdering,
      }),
    },
    {
      "_functools.descriptors": "cached_property partialmethod",
      "_functools.dispatch": "singledispatch singledispatchmethod",
    },
  );
