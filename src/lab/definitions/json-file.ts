// JSON.parse gives no line for a fault, lets a repeated key pass and forgets where each value stood, so this scans first.

import { decodeText, UndecodableText } from "../../common/decode-text.ts";
import { LIMITS, MEGABYTE } from "../../common/limits.ts";
import { quoted } from "../../common/quoted.ts";
import { errorFor, type Finding, type JsonPath, type LabwareProblem, withoutPlace } from "./problems.ts";

/** A file from a folder or from an upload. The name is only for messages. */
export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export interface JsonFile {
  value: unknown;
  /** Gives a finding its line and column. */
  place(finding: Finding): LabwareProblem;
}

export const LARGEST_FILE = LIMITS.fileSize.default * MEGABYTE;
const DEEPEST = 50;
const MOST_VALUES = 250_000;
const SPACE = /[ \t\n]*/y;
const WORD = /[^\s,:[\]{}"]*/y;
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

interface Node {
  offset: number;
  children?: Map<string | number, Node>;
}

class Scanner {
  private at = 0;
  private values = 0;
  private readonly path: (string | number)[] = [];

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  problem(finding: Finding, offset: number): LabwareProblem {
    let [line, start] = [1, 0];
    for (let end = this.text.indexOf("\n"); end >= 0 && end < offset; end = this.text.indexOf("\n", start)) {
      [line, start] = [line + 1, end + 1];
    }
    const column = this.text.slice(start, offset).replace(/[\udc00-\udfff]/g, "").length + 1;
    return { ...withoutPlace(finding), at: { file: this.file, line, column } };
  }

  document(): Node {
    if (this.peek() === undefined) this.fail("the file is empty");
    const root = this.value();
    if (this.peek() !== undefined) this.unexpected("the end of the file");
    return root;
  }

  private fail(message: string, offset = this.at): never {
    throw errorFor([this.problem({ code: "json", path: this.path, message }, offset)]);
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  private peek(): string | undefined {
    this.at += this.match(SPACE).length;
    return this.text[this.at];
  }

  private unexpected(wanted: string): never {
    const next = this.peek();
    if (next === undefined) this.fail(`the file ends where ${wanted} should follow`);
    if (next === "/" || next === "#") this.fail("JSON does not allow comments");
    if ("'‘’“”".includes(next)) this.fail(`JSON needs straight double quotes ("), not ${next}`);
    this.fail(`expected ${wanted}, not ${quoted(this.match(WORD) || next)}`);
  }

  private value(): Node {
    const next = this.peek();
    const offset = this.at;
    if (++this.values > MOST_VALUES) this.fail(`the file has more than ${MOST_VALUES} values`);
    if (next === "{" || next === "[") return { offset, children: this.members(next === "{" ? "}" : "]") };
    if (next === '"') this.string();
    else {
      const word = this.match(WORD);
      if (!LITERAL.test(word)) this.unexpected("a value");
      if (Math.abs(Number(word)) === Infinity) this.fail("this number is too large");
      this.at += word.length;
    }
    return { offset };
  }

  private string(): string {
    const start = this.at++;
    while (this.text[this.at] !== '"') {
      if (this.at >= this.text.length || this.text[this.at] === "\n")
        this.fail("this text has no closing quote", start);
      this.at += this.text[this.at] === "\\" ? 2 : 1;
    }
    try {
      return JSON.parse(this.text.slice(start, ++this.at));
    } catch {
      this.fail("this text holds a tab, a control character or a single backslash, which JSON needs escaped", start);
    }
  }

  private key(): string {
    if (this.peek() !== '"') this.unexpected("a field's name in double quotes");
    const key = this.string();
    if (this.peek() !== ":") this.unexpected("':'");
    this.at++;
    return key;
  }

  private members(closer: "}" | "]"): Map<string | number, Node> {
    if (this.path.length >= DEEPEST) this.fail(`values are nested more than ${DEEPEST} deep`);
    const children = new Map<string | number, Node>();
    this.at++;
    while (this.peek() !== closer) {
      if (children.size > 0) {
        if (this.peek() !== ",") this.unexpected(`',' or '${closer}'`);
        const comma = this.at++;
        if (this.peek() === closer) this.fail(`JSON allows no comma before '${closer}'. Remove it`, comma);
      }
      const offset = this.at;
      const key = closer === "}" ? this.key() : children.size;
      this.path.push(key);
      if (children.has(key)) this.fail("is given twice", offset);
      children.set(key, { ...this.value(), offset });
      this.path.pop();
    }
    this.at++;
    return children;
  }
}

/** Of the value at `path`, or of the nearest one that encloses it. */
function offsetOf(node: Node, [step, ...rest]: JsonPath): number {
  const child = node.children?.get(step);
  return child ? offsetOf(child, rest) : node.offset;
}

export const unreadable = (file: string, message: string) =>
  errorFor([{ code: "unreadable", path: "", message, at: { file, line: 1, column: 1 } }]);

function textOf({ name, bytes }: NamedBytes): string {
  if (bytes.length > LARGEST_FILE) throw unreadable(name, `the file is larger than ${LARGEST_FILE / MEGABYTE} MB`);
  try {
    return decodeText(bytes).replace(/\r+\n?/g, "\n");
  } catch (error) {
    throw error instanceof UndecodableText ? unreadable(name, error.message) : error;
  }
}

/** NaN if the value is too deep, or holds a number that is too large. */
function keysIn(value: unknown, depth: number): number {
  if (typeof value !== "object" || value === null) return value === Infinity || value === -Infinity ? Number.NaN : 0;
  if (depth >= DEEPEST) return Number.NaN;
  const members = Object.values(value);
  return members.reduce((sum, member) => sum + keysIn(member, depth + 1), Array.isArray(value) ? 0 : members.length);
}

/** Undefined unless it is plain that the scanner, which is far slower, would find no fault. A key given twice is lost in parsing. */
function parsedIfSound(text: string): unknown {
  if (text.length > MOST_VALUES) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return keysIn(value, 0) === text.match(/"\s*:/g)?.length ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Throws a `LabwareError` that names the line of the first fault. */
export function readJson(file: NamedBytes): JsonFile {
  const text = textOf(file);
  const scanner = new Scanner(file.name, text);
  const value = parsedIfSound(text);
  let root = value === undefined ? scanner.document() : undefined;
  const place = (finding: Finding): LabwareProblem => {
    root ??= scanner.document();
    return scanner.problem(finding, offsetOf(root, finding.path));
  };
  return { value: value ?? JSON.parse(text), place };
}
