// Reading any mapping, as `dict(x)`, `update` and `**x` do.
import { callMethod, findAttribute } from "./attributes.ts";
import { dictType, PyDict } from "./dict.ts";
import { pyError, typeError, valueError } from "./errors.ts";
import { getItem } from "./items.ts";
import { forEachItem, isIterable, itemsOf } from "./iteration.ts";
import { reserveItems } from "./thread.ts";
import { typeOf, unwrap, type Value } from "./values.ts";

export const isMapping = (value: Value): boolean =>
  value instanceof PyDict || findAttribute(value, "keys") !== undefined;

export function forEachEntry(mapping: Value, visit: (key: Value, value: Value) => void): void {
  const dict = unwrap(mapping);
  if (dict instanceof PyDict && typeOf(mapping).lookup("__iter__") === dictType.lookup("__iter__")) {
    const { size } = dict;
    reserveItems(size * 4);
    for (const [key, value] of dict.map) {
      visit(key, value);
      if (dict.size !== size) throw pyError("RuntimeError", "dict mutated during update");
    }
  } else {
    for (const key of itemsOf(callMethod(mapping, "keys"))) visit(key, getItem(mapping, key));
  }
}

/** From a mapping, or from an iterable of pairs. */
export function updateDict(dict: Pick<PyDict, "set">, source: Value): void {
  if (isMapping(source)) {
    forEachEntry(source, (key, value) => dict.set(key, value));
    return;
  }
  let position = 0;
  forEachItem(source, (entry) => {
    if (!isIterable(entry))
      throw typeError(`cannot convert dictionary update sequence element #${position} to a sequence`);
    const pair = itemsOf(entry);
    if (pair.length !== 2)
      throw valueError(`dictionary update sequence element #${position} has length ${pair.length}; 2 is required`);
    dict.set(pair[0], pair[1]);
    position++;
  });
}
