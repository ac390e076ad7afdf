// Bringing text to a width, for str and bytes.
import { asSize, type MethodTable, typeError, type Value } from "../../core/index.ts";
import { countCharacters, repeatText, replaceMatches } from "./code-points.ts";
import type { TextKind } from "./kinds.ts";

function expandTabs(text: string, size: number): string {
  // A tab stop is as good as the start of a line for finding the next one.
  let lastStop = 0;
  return replaceMatches(text, /[\t\n\r]/g, (character, offset) => {
    const before = text.slice(lastStop, offset);
    lastStop = offset + 1;
    if (character !== "\t") return character;
    return size > 0 ? repeatText(" ", size - (countCharacters(before) % size)) : "";
  });
}

export function paddingMethods<Self extends Value>({ name, textOf, make, match }: TextKind<Self>): MethodTable<Self> {
  const padding =
    (shareOfLeft: (missing: number, width: number) => number) =>
    (self: Self, widthValue: Value, fillValue?: Value): Self => {
      const width = asSize(widthValue);
      const fill = fillValue === undefined ? " " : match(fillValue);
      if (fill === undefined || countCharacters(fill) !== 1)
        throw typeError(`The fill character must be exactly one ${name === "str" ? "character" : "byte"} long`);
      const text = textOf(self);
      const missing = Math.max(0, width - countCharacters(text));
      const left = shareOfLeft(missing, width);
      return make(repeatText(fill, left) + text + repeatText(fill, missing - left));
    };

  return {
    "ljust(width, fillchar?, /)": padding(() => 0),
    "rjust(width, fillchar?, /)": padding((missing) => missing),
    "center(width, fillchar?, /)": padding((missing, width) => (width % 2 ? Math.ceil : Math.floor)(missing / 2)),
    "zfill(width, /)": (self, width) => {
      const text = textOf(self);
      const zeros = repeatText("0", asSize(width) - countCharacters(text));
      return make(text[0] === "+" || text[0] === "-" ? text[0] + zeros + text.slice(1) : zeros + text);
    },
    "expandtabs(tabsize?)": (self, size = 8) => make(expandTabs(textOf(self), asSize(size))),
  };
}
