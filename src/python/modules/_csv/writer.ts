import {
  builtinType,
  call,
  defineMethods,
  defineProperties,
  forEachItem,
  isIterable,
  None,
  PyObject,
  str,
  typeName,
  typeOf,
  unwrap,
  type Value,
} from "../../core/index.ts";
import { joinTexts, replaceMatches } from "../../types/text/code-points.ts";
import { csvError, type Dialect, QUOTING } from "./dialect.ts";

const isNumber = (value: Value): boolean =>
  ["__index__", "__int__", "__float__"].some((method) => typeOf(value).lookup(method) !== undefined);

export class Writer extends PyObject {
  /** The characters that a field cannot hold as they are. */
  private readonly special: RegExp;

  constructor(
    private readonly write: Value,
    readonly dialect: Dialect,
  ) {
    super();
    const { delimiter, escapechar = "", quotechar = "", lineterminator } = dialect;
    const characters = [...new Set(delimiter + escapechar + quotechar + lineterminator)];
    this.special = new RegExp(
      `[${characters.map((one) => `\\u{${one.codePointAt(0)?.toString(16)}}`).join("")}]`,
      "gu",
    );
  }

  writeRow(row: Value): Value {
    if (!isIterable(row)) throw csvError(`iterable expected, not ${typeName(row)}`);
    const { delimiter, quotechar, quoting, lineterminator } = this.dialect;
    const fields: string[] = [];
    forEachItem(row, (value) => fields.push(this.field(value)));
    // Unquoted, it would read back as a row without fields.
    if (fields.length === 1 && fields[0] === "") {
      if (quoting === QUOTING.QUOTE_NONE) throw csvError("single empty field record must be quoted");
      fields[0] = `${quotechar}${quotechar}`;
    }
    return call(this.write, [joinTexts(fields, delimiter) + lineterminator]);
  }

  private field(value: Value): string {
    const { escapechar, quotechar, quoting, doublequote } = this.dialect;
    const inner = unwrap(value);
    const text = typeof inner === "string" ? inner : value === None ? "" : str(value);
    let isQuoted = quoting === QUOTING.QUOTE_ALL || (quoting === QUOTING.QUOTE_NONNUMERIC && !isNumber(value));
    const protect = (character: string): string => {
      const quotesSuffice = character === quotechar ? doublequote : character !== escapechar;
      if (quoting !== QUOTING.QUOTE_NONE && quotesSuffice) {
        isQuoted = true;
        return character === quotechar ? character + character : character;
      }
      if (!escapechar) throw csvError("need to escape, but no escapechar set");
      return escapechar + character;
    };
    const safe = replaceMatches(text, this.special, protect);
    return isQuoted ? quotechar + safe + quotechar : safe;
  }
}

const writerType = builtinType("_csv.writer", Writer);

defineProperties<Writer>(writerType, { dialect: (self) => self.dialect });
defineMethods<Writer>(writerType, {
  "writerow(row, /)": (self, row) => self.writeRow(row),
  "writerows(rows, /)": (self, rows) => {
    forEachItem(rows, (row) => self.writeRow(row));
    return None;
  },
});
