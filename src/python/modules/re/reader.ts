// The tokens of a pattern or a replacement, and the escapes that both have.
import {
  ascii,
  call,
  callMethod,
  charge,
  escapeCharacter,
  intType,
  type PyException,
  repr,
  reserveItems,
  thread,
  unlessRaised,
  type Value,
} from "../../core/index.ts";
import { patternError } from "./error.ts";
import type { Subject } from "./subject.ts";

export const DIGIT = /^\d$/;
export const OCTAL_DIGIT = /^[0-7]$/;
export const ASCII_LETTER = /^[a-z]$/i;
export const MOST_GROUPS = 2 ** 30 - 1;

export const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, "\\": 92 }));
const HEX_LENGTHS = new Map(Object.entries({ x: 2, u: 4, U: 8 }));

export const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

/** A token is one character, or a backslash and the character after it. */
export class Reader {
  /** Empty at the end. */
  next = "";
  /** Where `next` starts, in characters. */
  position = 0;
  readonly isBytes: boolean;
  private readonly characters: string[];

  constructor(private readonly source: Subject) {
    charge(source.length);
    reserveItems(source.length * 16);
    this.characters = [...source.text];
    this.isBytes = source.isBytes;
    this.moveTo(0);
  }

  moveTo(position: number): void {
    this.position = position;
    this.next = this.characters[position] ?? "";
    if (this.next !== "\\") return;
    if (position + 1 === this.characters.length) throw this.error("bad escape (end of pattern)");
    this.next += this.characters[position + 1];
  }

  take(): string {
    const token = this.next;
    if (token) this.moveTo(this.position + (token[0] === "\\" ? 2 : 1));
    return token;
  }

  /** The next token, which has to exist. */
  require(complaint = "unexpected end of pattern", position = this.position): string {
    if (!this.next) throw this.error(complaint, position);
    return this.take();
  }

  skip(token: string): boolean {
    return this.next === token && this.take() === token;
  }

  takeWhile(kind: RegExp, most = Infinity): string {
    let text = "";
    while (text.length < most && kind.test(this.next)) text += this.take();
    return text;
  }

  error(message: string, position = this.position): PyException {
    const shown = this.isBytes ? message.replace(/\P{ASCII}/gu, escapeCharacter) : message;
    return patternError(shown, this.source.value, position);
  }

  /** The text before `closer`, which is passed over. */
  name(closer: string, role = "group name"): string {
    const start = this.position;
    let name = "";
    while (this.next && this.next !== closer) name += this.take();
    const isClosed = this.skip(closer);
    if (!name) throw this.error(`missing ${role}`, start);
    if (!isClosed) throw this.error(`missing ${closer}, unterminated name`, start);
    return name;
  }

  badName(name: string, start: number): PyException {
    return this.error(`bad character in group name ${(this.isBytes ? ascii : repr)(name)}`, start);
  }

  /** A group's name that is no identifier has to be its number. */
  groupNumber(name: string, start: number): number {
    const number: Value = unlessRaised("ValueError", () => call(intType, [name])) ?? -1;
    if (Number(number) < 0) throw this.badName(name, start);
    if (Number(number) >= MOST_GROUPS) throw this.error(`invalid group reference ${number}`, start);
    return Number(number);
  }

  /** After `\` and a digit: an octal character, or else a group's number. */
  numericEscape(first: string, start: number): { code: number } | { group: number } {
    if (first === "0") return { code: this.octal(first + this.takeWhile(OCTAL_DIGIT, 2), start) };
    const digits = first + this.takeWhile(DIGIT, 1);
    const isOctal = /^[0-7]{2}$/.test(digits) && OCTAL_DIGIT.test(this.next);
    return isOctal ? { code: this.octal(digits + this.take(), start) } : { group: Number(digits) };
  }

  /** The character that `\` and `letter` stand for in a pattern. */
  characterEscape(letter: string, start: number): number {
    const length = this.isBytes && letter !== "x" ? undefined : HEX_LENGTHS.get(letter);
    if (length) {
      const digits = this.takeWhile(/^[\da-f]$/i, length);
      if (digits.length < length) throw this.error(`incomplete escape \\${letter}${digits}`, start);
      const code = Number.parseInt(digits, 16);
      if (code > 0x10ffff) throw this.error(`bad escape \\${letter}${digits}`, start);
      return code;
    }
    if (letter === "N" && !this.isBytes) return this.namedCharacter(start);
    if (OCTAL_DIGIT.test(letter)) return this.octal(letter + this.takeWhile(OCTAL_DIGIT, 2), start);
    const control = CONTROL_ESCAPES.get(letter);
    if (control === undefined && (ASCII_LETTER.test(letter) || DIGIT.test(letter)))
      throw this.error(`bad escape \\${letter}`, start);
    return control ?? codeOf(letter);
  }

  private octal(digits: string, start: number): number {
    const code = Number.parseInt(digits, 8);
    if (code > 255) throw this.error(`octal escape value \\${digits} outside of range 0-0o377`, start);
    return code;
  }

  private namedCharacter(start: number): number {
    if (!this.skip("{")) throw this.error("missing {");
    const name = this.name("}", "character name");
    const character = thread.host.characterNamed(name);
    if (character === undefined) throw this.error(`undefined character name ${repr(name)}`, start);
    return codeOf(character);
  }
}

export const isIdentifier = (name: string): boolean => callMethod(name, "isidentifier") === true;
