import {
  defineConstructor,
  defineMethods,
  EMPTY_TUPLE,
  fullHash,
  itemsOf,
  PyTuple,
  showOnce,
  tupleType,
  type Value,
} from "../core/index.ts";
import { joinReprs, sequenceMethods } from "./sequence.ts";

defineConstructor(tupleType, "tuple(iterable?, /)", (iterable: Value = EMPTY_TUPLE) =>
  iterable instanceof PyTuple ? iterable : new PyTuple(itemsOf(iterable)),
);

defineMethods<PyTuple>(tupleType, {
  ...sequenceMethods("tuple", PyTuple),
  "__hash__()": (self) => fullHash(self),
  "__repr__()": (self) =>
    showOnce(self, "(...)", () => `(${joinReprs(self.items)}${self.items.length === 1 ? "," : ""})`),
});
