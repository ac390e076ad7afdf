// Where Python's logical lines start and end, found without parsing: cells are judged while they are still being typed.

export interface LogicalLine {
  /** The index of its first line of text. */
  readonly first: number;
  readonly indent: string;
  /** Without comments, and with the insides of strings left out. */
  code: string;
}

/** A line that starts like this is IPython's, and its quotes and brackets mean nothing, unless it times a statement. */
export const MAGIC = /^[%!?]/;

export class LogicalLines {
  readonly lines: LogicalLine[] = [];
  private count = 0;
  private depth = 0;
  private quote = "";
  private isContinued = false;

  static of(text: string): LogicalLines {
    const found = new LogicalLines();
    for (const line of text.split("\n")) found.add(line);
    return found;
  }

  /** The last logical line needs more text. */
  get isOpen(): boolean {
    return this.depth > 0 || this.isInString || this.isContinued;
  }

  get isInString(): boolean {
    return this.quote !== "";
  }

  add(text: string): void {
    const [first, body] = [this.count++, text.trimStart()];
    if (!this.isOpen) {
      if (body === "" || body.startsWith("#")) return;
      const isMagic = MAGIC.test(body) && !/^%time\s/.test(body);
      this.lines.push({ first, indent: text.slice(0, -body.length), code: isMagic ? body.trimEnd() : "" });
      if (isMagic) return;
    }
    this.lines[this.lines.length - 1].code += this.scan(body);
  }

  private scan(text: string): string {
    let code = "";
    this.isContinued = false;
    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (character === "\\") this.isContinued = ++at === text.length;
      else if (this.isInString) {
        if (!text.startsWith(this.quote, at)) continue;
        at += this.quote.length - 1;
        this.quote = "";
      } else if (character === "#") break;
      else {
        code += character;
        if ("([{".includes(character)) this.depth++;
        else if (")]}".includes(character)) this.depth = Math.max(0, this.depth - 1);
        else if ("\"'".includes(character)) {
          this.quote = text.startsWith(character.repeat(3), at) ? character.repeat(3) : character;
          at += this.quote.length - 1;
        }
      }
    }
    // No further line can mend a short string that is left open.
    if (this.quote.length === 1 && !this.isContinued) [this.quote, this.depth] = ["", 0];
    return code.trimEnd();
  }
}

/** Longer than any name, and it keeps a search from the end of a long text short. */
const LONGEST_NAME = 300;

/** Such as `plate.ro`, or "" if the text ends in something else. */
export const dottedNameAtEnd = (text: string): string =>
  /[\p{ID_Continue}.]*$/u.exec(text.slice(-LONGEST_NAME))?.[0] ?? "";

/** What is called by the innermost parenthesis that is still open in a logical line's `code`. */
export function calleeAtEnd(code: string): string {
  for (let [at, depth] = [code.length - 1, 0]; at >= 0; at--) {
    if (")]}".includes(code[at])) depth++;
    else if ("([{".includes(code[at]) && --depth < 0) return code[at] === "(" ? dottedNameAtEnd(code.slice(0, at)) : "";
  }
  return "";
}
