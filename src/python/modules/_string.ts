// The parser of `str.format`, for `string.Formatter`.
import { asStr, iteratorType, NativeIterator, None, nativeFunctions, PyTuple, type Value } from "../core/index.ts";
import { accessorsOf, piecesOf, splitName } from "../types/text/formatting/template.ts";

export default (): Record<string, Value> => {
  const type = iteratorType("formatteriterator");
  const tuplesOf = <Item>(items: Iterator<Item, undefined>, partsOf: (item: Item) => Value[]): Value =>
    new NativeIterator(type, () => {
      const step = items.next();
      return step.done ? undefined : new PyTuple(partsOf(step.value));
    });

  return nativeFunctions({
    "formatter_parser(template, /)": (template) =>
      tuplesOf(piecesOf(asStr(template, "the template")), ({ literal, field }) => [
        literal,
        field?.name ?? None,
        field?.spec ?? None,
        field?.conversion ?? None,
      ]),
    "formatter_field_name_split(name, /)": (name) => {
      const [first, rest] = splitName(asStr(name, "the field name"));
      return new PyTuple([first, tuplesOf(accessorsOf(rest), ({ isAttribute, key }) => [isAttribute, key])]);
    },
  });
};
