import type { Excerpt, Location } from "../common/diagnostic.ts";

/** Offsets into a source's text. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

const EXCERPT_REACH = 80;

const characterCount = (text: string): number =>
  text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);

export class Source {
  /** With `\n` after every line, the last included. */
  readonly text: string;
  private lineStarts: number[] | undefined;

  constructor(
    /** The name that users see. */
    readonly file: string,
    text: string,
  ) {
    const unified = text.replace(/\r\n?/g, "\n");
    this.text = unified.endsWith("\n") ? unified : `${unified}\n`;
  }

  locate(offset: number): Location {
    const { line, start } = this.lineAt(offset);
    return { file: this.file, line, column: characterCount(this.text.slice(start, offset)) + 1 };
  }

  /** The line where `span` starts, cut down to the span's surroundings if it is very long. */
  excerpt(span: Span): Excerpt {
    const { start } = this.lineAt(span.from);
    const end = this.text.indexOf("\n", start);
    const from = Math.min(span.from, end);
    const to = Math.min(span.to, end, from + 2 * EXCERPT_REACH);
    const before =
      from - start > 2 * EXCERPT_REACH
        ? `…${this.text.slice(from - EXCERPT_REACH, from)}`
        : this.text.slice(start, from);
    const after =
      end - to > 2 * EXCERPT_REACH ? `${this.text.slice(to, to + EXCERPT_REACH)}…` : this.text.slice(to, end);
    const marked = this.text.slice(from, to);
    return {
      text: before + marked + after,
      column: characterCount(before) + 1,
      length: Math.max(1, characterCount(marked)),
    };
  }

  private lineAt(offset: number): { line: number; start: number } {
    this.lineStarts ??= this.findLineStarts();
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, start: this.lineStarts[low] };
  }

  private findLineStarts(): number[] {
    const starts: number[] = [];
    for (let start = 0; start < this.text.length; start = this.text.indexOf("\n", start) + 1) starts.push(start);
    return starts;
  }
}
