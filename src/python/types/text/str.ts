import {
  asStr,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  escapeCharacter,
  fullHash,
  itemsOf,
  NotImplemented,
  orderOfTexts,
  str,
  strType,
  unwrap,
} from "../../core/index.ts";

const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", " ": " " };

function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(
    /[\\\p{C}\p{Z}]/gu,
    (character) => SHORT_ESCAPES[character] ?? escapeCharacter(character),
  );
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

defineConstructor(strType, "str(object?)", (object = "") => str(object));
defineMethods<string>(strType, {
  ...comparisonMethods<string>((self, operand, { onNumbers }) => {
    const other = unwrap(operand);
    return typeof other === "string" ? onNumbers(orderOfTexts(self, other), 0) : NotImplemented;
  }),
  "__hash__()": (self) => fullHash(self),
  "__repr__()": quoted,
  "__str__()": (self) => self,
  "__len__()": (self) => [...self].length,
  "join(iterable, /)": (self, iterable) =>
    itemsOf(iterable)
      .map((item) => asStr(item, "sequence item"))
      .join(self),
});
