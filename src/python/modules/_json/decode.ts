// From JSON text to values.
import {
  call,
  charge,
  intType,
  isTrue,
  None,
  nested,
  PyDict,
  type PyException,
  PyFloat,
  PyList,
  PyTuple,
  tick,
  type Value,
} from "../../core/index.ts";
import { positionAt } from "../../types/text/code-points.ts";
import { decodeError } from "./error.ts";

export const DECODER_OPTIONS = [
  "object_hook",
  "parse_float",
  "parse_int",
  "parse_constant",
  "strict",
  "object_pairs_hook",
] as const;

export type DecoderOptions = Partial<Record<(typeof DECODER_OPTIONS)[number], Value>>;

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?/y;
const LONGEST_SAFE_INTEGER = 15;
const WORDS = Object.entries({ null: None, true: true, false: false });
const CONSTANTS = ["NaN", "Infinity", "-Infinity"];
const ESCAPES = new Map(
  Object.entries({ '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }),
);
const [QUOTE, BACKSLASH] = [34, 92];

const isGiven = (hook: Value | undefined): hook is Value => hook !== undefined && hook !== None;

export class Decoder {
  private readonly isStrict: boolean;

  constructor(
    private readonly text: string,
    private readonly options: DecoderOptions,
    /** In UTF-16 units. */
    private offset = 0,
  ) {
    this.isStrict = isTrue(options.strict ?? true);
  }

  /** In characters, as Python counts. */
  position(offset = this.offset): Value {
    return positionAt(this.text, offset);
  }

  document(): Value {
    charge(this.text.length / 16);
    this.skipSpace();
    const value = this.value();
    this.skipSpace();
    if (this.offset < this.text.length) throw this.error("Extra data");
    return value;
  }

  value(): Value {
    tick();
    if (this.skip('"')) return this.string();
    if (this.skip("{")) return nested(() => this.object());
    if (this.skip("[")) return nested(() => this.array());
    return this.number() ?? this.word();
  }

  private error(message: string, offset = this.offset): PyException {
    return decodeError(message, this.text, this.position(offset));
  }

  private skip(character: string): boolean {
    if (this.text.charCodeAt(this.offset) !== character.charCodeAt(0)) return false;
    this.offset++;
    return true;
  }

  private skipSpace(): void {
    for (; ; this.offset++) {
      const code = this.text.charCodeAt(this.offset);
      if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return;
    }
  }

  private closes(closer: string): boolean {
    this.skipSpace();
    return this.skip(closer);
  }

  private delimiter(character: string): void {
    this.skipSpace();
    if (!this.skip(character)) throw this.error(`Expecting '${character}' delimiter`);
    this.skipSpace();
  }

  private array(): Value {
    const items: Value[] = [];
    while (!this.closes("]")) {
      if (items.length > 0) this.delimiter(",");
      items.push(this.value());
    }
    return new PyList(items);
  }

  private object(): Value {
    const { object_hook: hook, object_pairs_hook: pairsHook } = this.options;
    const members = isGiven(pairsHook) ? new PyList([]) : new PyDict();
    for (let isFirst = true; !this.closes("}"); isFirst = false) {
      if (!isFirst) this.delimiter(",");
      if (!this.skip('"')) throw this.error("Expecting property name enclosed in double quotes");
      const key = this.string();
      this.delimiter(":");
      if (members instanceof PyDict) members.set(key, this.value());
      else members.items.push(new PyTuple([key, this.value()]));
    }
    if (isGiven(pairsHook)) return call(pairsHook, [members]);
    return isGiven(hook) ? call(hook, [members]) : members;
  }

  private string(): string {
    const { text } = this;
    const opening = this.offset - 1;
    let result = "";
    for (let offset = this.offset; offset < text.length; ) {
      const code = text.charCodeAt(offset++);
      if (code < 32 && this.isStrict) throw this.error("Invalid control character at", offset - 1);
      if (code !== QUOTE && code !== BACKSLASH) continue;
      result += text.slice(this.offset, offset - 1);
      this.offset = offset;
      if (code === QUOTE) return result;
      if (offset === text.length) break;
      result += this.escape();
      offset = this.offset;
    }
    throw this.error("Unterminated string starting at", opening);
  }

  private escape(): string {
    tick();
    const start = this.offset++;
    const plain = ESCAPES.get(this.text[start]);
    if (plain) return plain;
    if (this.text[start] !== "u") throw this.error("Invalid \\escape", start - 1);
    this.offset += 4;
    const digits = this.text.slice(start + 1, this.offset);
    if (this.offset >= this.text.length || !/^[\da-f]{4}$/i.test(digits))
      throw this.error("Invalid \\uXXXX escape", start);
    return String.fromCharCode(Number.parseInt(digits, 16));
  }

  private number(): Value | undefined {
    NUMBER.lastIndex = this.offset;
    const found = NUMBER.exec(this.text);
    if (!found) return undefined;
    const [digits, isFloat] = [found[0], found[1] ?? found[2]];
    this.offset += digits.length;
    const hook = isFloat ? this.options.parse_float : this.options.parse_int;
    if (isGiven(hook)) return call(hook, [digits]);
    if (isFloat) return new PyFloat(Number(digits));
    // Adding 0 turns -0 into 0.
    return digits.length > LONGEST_SAFE_INTEGER ? call(intType, [digits]) : Number(digits) + 0;
  }

  private word(): Value {
    const isNext = (word: string): boolean => {
      if (!this.text.startsWith(word, this.offset)) return false;
      this.offset += word.length;
      return true;
    };
    for (const [word, value] of WORDS) if (isNext(word)) return value;
    const [constant, hook] = [CONSTANTS.find(isNext), this.options.parse_constant];
    if (!constant) throw this.error("Expecting value");
    return isGiven(hook) ? call(hook, [constant]) : new PyFloat(Number(constant));
  }
}
