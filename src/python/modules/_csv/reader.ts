import {
  builtinType,
  call,
  charge,
  defineIterator,
  defineProperties,
  floatType,
  type Int,
  PyIterator,
  PyList,
  typeName,
  unwrap,
  type Value,
} from "../../core/index.ts";
import { csvError, type Dialect, QUOTING } from "./dialect.ts";

export const fieldLimit: { characters: Int } = { characters: 131_072 };

type State =
  | "recordStart"
  | "fieldStart"
  | "bare"
  | "bareEscape"
  /** A bare field that goes on in the next line, because its line break was escaped. */
  | "continued"
  | "quoted"
  | "quotedEscape"
  | "afterQuote"
  | "recordEnd";

const isLineBreak = (character: string): boolean => character === "\n" || character === "\r";

/** One record, which may take several lines. */
class RecordParser {
  readonly fields: Value[] = [];
  private field = "";
  private fieldLength = 0;
  private isNumber = false;
  private state: State = "recordStart";
  private readonly quote: string | undefined;

  constructor(private readonly dialect: Dialect) {
    this.quote = dialect.quoting === QUOTING.QUOTE_NONE ? undefined : dialect.quotechar;
  }

  /** Whether the record is complete. */
  readLine(line: string): boolean {
    charge(1 + line.length / 4);
    if (this.state === "recordStart" && this.splitIfPlain(line)) return true;
    for (const character of line) this.state = this.after(character);
    switch (this.state) {
      case "bareEscape":
      case "quotedEscape":
        this.state = this.add("\n", this.state === "bareEscape" ? "bare" : "quoted");
        return false;
      case "quoted":
      case "continued":
        return false;
      case "recordStart":
      case "recordEnd":
        return true;
      default:
        this.endField("recordEnd");
        return true;
    }
  }

  /** At the end of the file: whether there was the beginning of a record. */
  finish(): boolean {
    if (this.field === "" && this.state !== "quoted") return false;
    if (this.dialect.strict) throw csvError("unexpected end of data");
    this.endField("recordEnd");
    return true;
  }

  /** Most lines hold nothing that needs the state machine. */
  private splitIfPlain(line: string): boolean {
    const { delimiter, escapechar, skipinitialspace, quoting } = this.dialect;
    if (escapechar || skipinitialspace || quoting === QUOTING.QUOTE_NONNUMERIC) return false;
    if (line.length > fieldLimit.characters || (this.quote && line.includes(this.quote))) return false;
    const text = line.slice(0, line.length - (line.endsWith("\r\n") ? 2 : Number(line.endsWith("\n"))));
    if (text === "" || /[\r\n]/.test(text)) return false;
    for (const field of text.split(delimiter)) this.fields.push(field);
    return true;
  }

  private after(character: string): State {
    const { delimiter, escapechar, quotechar, doublequote, strict } = this.dialect;
    switch (this.state) {
      case "recordStart":
        return isLineBreak(character) ? "recordEnd" : this.startField(character);
      case "fieldStart":
        return this.startField(character);
      case "bare":
      case "continued":
        if (isLineBreak(character)) return this.endField("recordEnd");
        if (character === escapechar) return "bareEscape";
        return character === delimiter ? this.endField("fieldStart") : this.add(character, this.state);
      case "bareEscape":
        return this.add(character, isLineBreak(character) ? "continued" : "bare");
      case "quoted":
        if (character === escapechar) return "quotedEscape";
        if (character === this.quote) return doublequote ? "afterQuote" : "bare";
        return this.add(character, "quoted");
      case "quotedEscape":
        return this.add(character, "quoted");
      case "afterQuote":
        if (character === this.quote) return this.add(character, "quoted");
        if (character === delimiter) return this.endField("fieldStart");
        if (isLineBreak(character)) return this.endField("recordEnd");
        if (strict) throw csvError(`'${delimiter}' expected after '${quotechar}'`);
        return this.add(character, "bare");
      case "recordEnd":
        if (isLineBreak(character)) return "recordEnd";
        throw csvError(
          "new-line character seen in unquoted field - do you need to open the file in universal-newline mode?",
        );
    }
  }

  private startField(character: string): State {
    const { delimiter, escapechar, skipinitialspace, quoting } = this.dialect;
    if (isLineBreak(character)) return this.endField("recordEnd");
    if (character === this.quote) return "quoted";
    if (character === escapechar) return "bareEscape";
    if (character === " " && skipinitialspace) return "fieldStart";
    if (character === delimiter) return this.endField("fieldStart");
    this.isNumber = quoting === QUOTING.QUOTE_NONNUMERIC;
    return this.add(character, "bare");
  }

  private add(character: string, next: State): State {
    if (++this.fieldLength > fieldLimit.characters)
      throw csvError(`field larger than field limit (${fieldLimit.characters})`);
    this.field += character;
    return next;
  }

  private endField(next: State): State {
    this.fields.push(this.isNumber ? call(floatType, [this.field]) : this.field);
    [this.field, this.fieldLength, this.isNumber] = ["", 0, false];
    return next;
  }
}

export class Reader extends PyIterator {
  linesRead = 0;

  constructor(
    private readonly lines: PyIterator,
    readonly dialect: Dialect,
  ) {
    super();
  }

  next(): Value | undefined {
    const record = new RecordParser(this.dialect);
    for (let item = this.lines.next(); item !== undefined; item = this.lines.next()) {
      const line = unwrap(item);
      if (typeof line !== "string")
        throw csvError(
          `iterator should return strings, not ${typeName(item)} (the file should be opened in text mode)`,
        );
      this.linesRead++;
      if (record.readLine(line)) return new PyList(record.fields);
    }
    return record.finish() ? new PyList(record.fields) : undefined;
  }
}

defineProperties<Reader>(defineIterator(builtinType("_csv.reader", Reader)), {
  dialect: (self) => self.dialect,
  line_num: (self) => self.linesRead,
});
