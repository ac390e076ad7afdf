import {
  callMethod,
  findAttribute,
  isTrue,
  None,
  type PyObject,
  PyTuple,
  typeOf,
  type Value,
} from "../../core/index.ts";

/** The value as the protocol knows it: for a subclass, the instance and not its payload. */
export const outer = (self: PyObject): Value => self.owner ?? self;

/** What `__reduce__` gives, from which `copy` builds a container again. */
export function recipeFor(self: PyObject, args: Value[], items: Value, entries: Value): Value {
  const attributes = findAttribute(outer(self), "__dict__");
  const state = attributes !== undefined && isTrue(attributes) ? callMethod(attributes, "copy") : None;
  return new PyTuple([typeOf(outer(self)), new PyTuple(args), state, items, entries]);
}
