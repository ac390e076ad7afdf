// The inside of an f-string, by the rules of Python 3.6 to 3.11: the literal ends at its quote,
// and each field's expression is parsed on its own.
import type { Constant, Expression, Field, FString } from "./ast.ts";
import { parseConcrete } from "./concrete-tree.ts";
import { readExpression } from "./expressions.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";
import type { Span } from "./source.ts";
import { decodeEscapes } from "./strings.ts";

type Part = Constant | Field;

class FStringScanner {
  private at: number;
  private readonly end: number;

  constructor(
    private readonly reader: Reader,
    content: Span,
    private readonly isRaw: boolean,
  ) {
    this.at = content.from;
    this.end = content.to;
  }

  /** `depth` is 0 for the string itself, and counts format specifications within it. */
  parts(depth: number): Part[] {
    const parts: Part[] = [];
    while (this.at < this.end) {
      const from = this.at;
      this.skipLiteral();
      const brace = this.peek();
      const isDoubled = depth === 0 && brace !== "" && this.peek(1) === brace;
      const literal = { from, to: this.at + (isDoubled ? 1 : 0) };
      const value = this.isRaw ? this.reader.textOf(literal) : decodeEscapes(this.reader, literal, false);
      if (value) parts.push({ kind: "Constant", ...literal, value });
      if (isDoubled) this.at += 2;
      else if (brace === "{") this.field(parts, depth);
      else if (brace === "}" && depth > 0) break;
      else if (brace === "}") throw this.fault("a single '}' is not allowed; write '}}'");
    }
    return parts;
  }

  private peek(offset = 0): string {
    return this.at + offset < this.end ? this.reader.text[this.at + offset] : "";
  }

  private fault(message: string): SyntaxFault {
    return new SyntaxFault(`f-string: ${message}`, { from: this.at, to: this.at + 1 });
  }

  private skipLiteral(): void {
    for (; !"{}".includes(this.peek()); this.at++) {
      if (this.isRaw || this.peek() !== "\\") continue;
      if (this.peek(1) === "\\") this.at++;
      else if (this.peek(1) === "N" && this.peek(2) === "{") while (this.peek() !== "}" && this.peek(1)) this.at++;
    }
  }

  private skipExpression(): void {
    let [brackets, quote] = [0, ""];
    for (; this.at < this.end; this.at++) {
      const character = this.peek();
      if (character === "\\") throw this.fault("a backslash is not allowed between the braces");
      if (quote) {
        if (!this.reader.text.startsWith(quote, this.at)) continue;
        this.at += quote.length - 1;
        quote = "";
      } else if (character === '"' || character === "'") {
        quote = this.peek(1) === character && this.peek(2) === character ? character.repeat(3) : character;
        this.at += quote.length - 1;
      } else if (character === "#") throw this.fault("'#' is not allowed between the braces");
      else if ("([{".includes(character)) brackets++;
      else if (brackets > 0) brackets -= ")]}".includes(character) ? 1 : 0;
      else if ("!=<>".includes(character) && this.peek(1) === "=") this.at++;
      else if (")]".includes(character)) throw this.fault(`'${character}' closes no bracket`);
      else if ("!:=}".includes(character)) return;
    }
    throw this.fault("expected '}'; inside the braces, use the other kind of quote");
  }

  private expression(): Expression {
    const from = this.at;
    this.skipExpression();
    const text = this.reader.textOf({ from, to: this.at });
    if (/^[ \t\n\f]*$/.test(text)) throw this.fault("the braces are empty");
    const [statement] = parseConcrete(`(${text})\n`, from - 1).children;
    return readExpression(this.reader, statement.children[0]);
  }

  private field(parts: Part[], depth: number): void {
    if (depth > 1) throw this.fault("fields are nested too deeply");
    const from = this.at++;
    const value = this.expression();
    const showsItself = this.peek() === "=";
    if (showsItself) {
      this.reader.needs("3.8", "'=' in an f-string field", { from, to: this.at + 1 });
      do this.at++;
      while (/\s/.test(this.peek()));
      parts.push({ kind: "Constant", from, to: from, value: this.reader.textOf({ from: from + 1, to: this.at }) });
    }
    let conversion: Field["conversion"];
    if (this.peek() === "!") {
      const letter = this.peek(1);
      if (letter !== "r" && letter !== "s" && letter !== "a") throw this.fault("expected r, s or a after '!'");
      conversion = letter;
      this.at += 2;
    }
    let spec: FString | undefined;
    if (this.peek() === ":") {
      const specFrom = ++this.at;
      const specParts = this.parts(depth + 1);
      spec = { kind: "FString", from: specFrom, to: this.at, parts: specParts };
    }
    if (this.peek() !== "}") throw this.fault("expected '}'");
    if (showsItself && !spec) conversion ??= "r";
    parts.push({ kind: "Field", from, to: ++this.at, value, conversion, spec });
  }
}

export const readFormatted = (reader: Reader, content: Span, isRaw: boolean): Part[] =>
  new FStringScanner(reader, content, isRaw).parts(0);
