// The shell on input that is no terminal. Each top-level statement is a cell, which runs as soon as it is whole.
import { fstatSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { declaredEncoding, decodeSource, decodeText, UndecodableText } from "../../common/decode-text.ts";
import { LogicalLines } from "../../common/python-lines.ts";
import { opensBlock } from "../completeness.ts";
import { SessionError } from "../options.ts";
import type { Screen } from "./screen.ts";

const LINE_END = /\r\n?|\n/;
const CONTINUES_BLOCK = /^(\s|#|$|(elif|else|except|finally)\b)/;

/** A pipe is decoded line by line, as its writer may be waiting for our answer. */
async function* linesOfInput(mostBytes: number): AsyncGenerator<string> {
  const refuseIfOver = (size: number): void => {
    if (size > mostBytes) throw new SessionError("the input is too large. If that is intended, raise --max-file-size");
  };
  const stats = fstatSync(0);
  if (stats.isDirectory()) throw new SessionError("the input is a folder");
  if (stats.isFile()) {
    refuseIfOver(stats.size);
    return yield* decodeSource(await buffer(process.stdin)).split(LINE_END);
  }
  let [held, size, endedInReturn] = [[] as Buffer[], 0, false];
  let start: { isWide: boolean; encoding: string | undefined } | undefined;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    // UTF-16, as PowerShell writes it, cannot be cut at a byte.
    start ??= { isWide: chunk.includes(0), encoding: declaredEncoding(chunk) };
    const end = start.isWide ? 0 : Math.max(chunk.lastIndexOf("\n"), chunk.lastIndexOf("\r")) + 1;
    if (end > 0) {
      const text = decodeText(Buffer.concat([...held, chunk.subarray(0, end)]), start.encoding);
      yield* text
        .slice(Number(endedInReturn && text.startsWith("\n")))
        .split(LINE_END)
        .slice(0, -1);
      [held, size, endedInReturn] = [[], 0, text.endsWith("\r")];
    }
    held.push(chunk.subarray(end));
    size += chunk.length - end;
    refuseIfOver(size);
  }
  if (size > 0) yield* decodeText(Buffer.concat(held), start?.encoding).split(LINE_END);
}

class Cells {
  /** Of the latest cell. */
  firstLine = 0;
  private linesRead = 0;
  /** The line that showed the last block to have ended. */
  private readAhead: string | undefined;

  constructor(private readonly lines: AsyncIterator<string>) {}

  async nextLine(): Promise<string | undefined> {
    if (this.readAhead === undefined) this.linesRead++;
    const line = this.readAhead ?? (await this.lines.next()).value;
    this.readAhead = undefined;
    return line;
  }

  /** As in a file, a block goes on past blank lines. */
  async next(): Promise<string | undefined> {
    const [text, logical] = [[] as string[], new LogicalLines()];
    for (let line = await this.nextLine(); line !== undefined; line = await this.nextLine()) {
      const last = logical.lines.at(-1);
      if (!last && /^\s*(#|$)/.test(line)) continue;
      if (last && !logical.isOpen && !last.code.startsWith("@") && !CONTINUES_BLOCK.test(line)) {
        this.readAhead = line;
        break;
      }
      if (!last) this.firstLine = this.linesRead;
      text.push(line);
      logical.add(line);
      if (!logical.isOpen && !opensBlock(logical.lines[0])) break;
    }
    return text.length > 0 ? text.join("\n") : undefined;
  }
}

/** Returns the exit code. */
export async function runPiped(
  screen: Screen,
  options: { mostBytes: number; stopsAtError: boolean; interrupted: AbortSignal },
): Promise<number> {
  const cells = new Cells(linesOfInput(options.mostBytes));
  const answer = (prompt: string): Promise<string | undefined> => {
    screen.printLines(prompt);
    return cells.nextLine();
  };
  let exitCode = 0;
  try {
    for (let code = await cells.next(); code !== undefined; code = await cells.next()) {
      const result = await screen.run(code, answer, { name: "<stdin>", firstLine: cells.firstLine });
      if (!result.ok) exitCode = 1;
      if (result.exitCode !== undefined) return result.exitCode || exitCode;
      if (options.interrupted.aborted || (!result.ok && options.stopsAtError)) break;
    }
  } catch (error) {
    if (error instanceof UndecodableText) throw new SessionError(`the input cannot be read: ${error.message}`);
    if (!options.interrupted.aborted) throw error;
  }
  return exitCode;
}
