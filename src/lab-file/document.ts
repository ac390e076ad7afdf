// A YAML or JSON document whose every value knows its place, and that collects what is wrong with it.

import {
  type Document,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
} from "yaml";
import { decodeText } from "../common/decode-text.ts";
import type { Diagnostic, Location } from "../common/diagnostic.ts";
import { didYouMean } from "../common/nearest-name.ts";
import type { Json } from "../lab/records.ts";

/** A value, with the key or list item that introduces it. */
export interface Entry {
  readonly name: string;
  readonly key: Node | undefined;
  readonly value: Node | undefined;
}

const MOST_DIAGNOSTICS = 50;
/** Aliases let a few lines stand for billions of values. */
const MOST_VALUES = 500_000;
const DEEPEST = 50;
const LONGEST_EXCERPT = 200;

/** What comes along when text is copied from a web page or a chat. YAML would take it for part of a name. */
const PASTED: [RegExp, string][] = [
  [/^```/m, "this line is a Markdown fence, not YAML; delete it"],
  [/\u00a0(?<=^ {0,200}(?:[\w.@-]{1,200}:)?\u00a0)/m, "this is a no-break space; type an ordinary space in its place"],
];

/** Readings that could be meant in two ways, unless they are in quotes. The text "no" would count as true. */
const DOUBTFUL_READINGS: [RegExp, string][] = [
  [/^(yes|no|on|off)$/i, "write this reading as true or false, or in quotes if it is text"],
  [/^[-+]?[\d.]+,\d+$/, "write this number with a point for decimals and no comma, or in quotes if it is text"],
];

const MISPLACED = "each key needs a colon and a space after it, and the same indentation as its neighbours";
/** In place of the parser's words, which are those of YAML's specification. */
const PLAIN_REASONS: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: "it holds several documents",
  MULTILINE_IMPLICIT_KEY: MISPLACED,
  BLOCK_AS_IMPLICIT_KEY: `${MISPLACED}, and text with a colon in it needs quotes. Look here and at the next line`,
};

export class TooLarge extends Error {}

/** With no byte-order mark, and one kind of line end. Throws `UndecodableText`. */
export const plainText = (content: Uint8Array | string): string =>
  (typeof content === "string" ? content : decodeText(content)).replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

const nodeOf = (value: unknown): Node | undefined => (isNode(value) ? value : undefined);

export class LabDocument {
  readonly diagnostics: Diagnostic[] = [];
  readonly root: Entry;
  private readonly lines = new LineCounter();
  private readonly document: Document;
  private readonly anchors = new Map<Node, Node | undefined>();
  private valuesRead = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    // Repeated keys are found in `entries`: the parser's own test for them takes quadratic time.
    this.document = parseDocument(text, { lineCounter: this.lines, prettyErrors: false, uniqueKeys: false });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    const pasted = PASTED.map(([pattern, message]) => ({ at: text.search(pattern), message })).find(
      ({ at }) => at >= 0,
    );
    if (pasted) this.reportAt([pasted.at, pasted.at + 1], pasted.message);
    else if (fault) {
      const reason = PLAIN_REASONS[fault.code] ?? fault.message;
      this.reportAt(fault.pos, `this is not valid YAML or JSON: ${reason}`);
    }
    this.root = { name: "a lab file", key: undefined, value: nodeOf(this.document.contents) };
  }

  placeOf({ key, value }: Entry): Location {
    return this.placeAt((key ?? value)?.range?.[0] ?? 0);
  }

  report(node: Node | undefined, message: string): undefined {
    this.reportAt(node?.range ?? [0, 1], message);
  }

  /** Reports that a value is not what it must be. */
  refuse(entry: Entry, wanted: string): undefined {
    const node = this.resolve(entry.value);
    const scalar = isScalar(node) ? node.value : null;
    const written = typeof scalar === "string" ? `the text '${scalar.slice(0, 60)}'` : String(scalar ?? "empty");
    const found = isMap(node) ? "a mapping" : isSeq(node) ? "a list" : written;
    this.report(found === "empty" ? entry.key : entry.value, `${entry.name} must be ${wanted}, but it is ${found}`);
  }

  isEmpty(entry: Entry): boolean {
    return this.resolve(entry.value) === undefined || this.scalar(entry) === null;
  }

  scalar({ value }: Entry): unknown {
    const node = this.resolve(value);
    return isScalar(node) ? node.value : undefined;
  }

  /** Undefined for anything but a list. */
  items({ name, value }: Entry): Entry[] | undefined {
    const node = this.resolve(value);
    if (!isSeq(node)) return undefined;
    return node.items.map((item) => ({ name: `each of ${name}`, key: nodeOf(item), value: nodeOf(item) }));
  }

  /** The entries of a mapping, with those that `<<` merges into it. */
  entries(entry: Entry, wanted: string, depth = 0): Map<string, Entry> {
    const found = new Map<string, Entry>();
    const node = this.resolve(entry.value, depth);
    if (!isMap(node) && !this.isEmpty(entry)) this.refuse(entry, wanted);
    const merged: Entry[] = [];
    for (const pair of isMap(node) ? node.items : []) {
      const [key, value] = [nodeOf(pair.key), nodeOf(pair.value)];
      const word = this.resolve(key);
      const name = isScalar(word) ? (word.source ?? String(word.value)) : "";
      const earlier = found.get(name);
      if (name === "") this.report(key ?? value, "a key must be a name");
      else if (name === "<<") merged.push({ name, key, value });
      else if (earlier)
        this.report(key, `'${name}' is given twice; the first is on line ${this.placeOf(earlier).line}`);
      else found.set(name, { name, key, value });
    }
    for (const source of merged.flatMap((merge) => this.items(merge) ?? merge))
      for (const [name, field] of this.entries(source, wanted, depth + 1)) if (!found.has(name)) found.set(name, field);
    return found;
  }

  /** The same for a mapping with fixed keys. Any other key is an error. */
  fields<Key extends string>(entry: Entry, what: string, keys: readonly Key[]): Partial<Record<Key, Entry>> {
    const fields: Partial<Record<Key, Entry>> = {};
    for (const [name, field] of this.entries(entry, `a mapping with the keys ${keys.join(", ")}`)) {
      const key = keys.find((known) => known === name);
      const hint = key ? "" : didYouMean(name, keys) || `; its keys are ${keys.join(", ")}`;
      if (key) fields[key] = field;
      else this.report(field.key, `${what} has no key '${name}'${hint}`);
    }
    return fields;
  }

  json(entry: Entry, depth = 0): Json {
    const node = this.resolve(entry.value, depth);
    if (isSeq(node)) return (this.items(entry) ?? []).map((item) => this.json(item, depth + 1));
    if (isMap(node)) {
      const entries = [...this.entries(entry, "a mapping", depth)];
      return Object.fromEntries(entries.map(([name, field]) => [name, this.json(field, depth + 1)]));
    }
    const value = this.scalar(entry) ?? null;
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    return this.refuse(entry, "text, a finite number, true or false") ?? null;
  }

  checkReadings(entry: Entry, depth = 0): void {
    const node = this.resolve(entry.value, depth);
    if (isScalar(node)) {
      const text = node.type === "PLAIN" && typeof node.value === "string" ? node.value : "";
      const message = DOUBTFUL_READINGS.find(([pattern]) => pattern.test(text))?.[1];
      if (message) this.report(entry.value, message);
    } else for (const part of this.parts(entry)) this.checkReadings(part, depth + 1);
  }

  /** The items of a list or the entries of a mapping, as they are written. */
  parts(entry: Entry): Entry[] {
    const node = this.resolve(entry.value);
    if (!isMap(node)) return this.items(entry) ?? [];
    return node.items.map(({ key, value }) => ({ name: String(key), key: nodeOf(key), value: nodeOf(value) }));
  }

  private resolve(node: Node | undefined, depth = 0): Node | undefined {
    if (++this.valuesRead > MOST_VALUES || depth > DEEPEST) throw new TooLarge();
    if (!isAlias(node)) return node;
    if (!this.anchors.has(node)) {
      const anchored = node.resolve(this.document);
      this.anchors.set(node, anchored);
      if (!anchored) this.report(node, `no earlier value has the anchor &${node.source}`);
    }
    return this.anchors.get(node);
  }

  private placeAt(offset: number): Location {
    const { line, col } = this.lines.linePos(offset);
    // Counting characters along a JSON file that is one long line would cost its length for every device.
    const column = col > LONGEST_EXCERPT ? col : [...this.text.slice(offset - col + 1, offset)].length + 1;
    return { file: this.file, line: Math.max(1, line), column };
  }

  private reportAt([start, end]: readonly number[], message: string): void {
    if (this.diagnostics.length >= MOST_DIAGNOSTICS) return;
    const at = this.placeAt(start);
    const [text] = this.text.slice(this.lines.lineStarts[at.line - 1]).split("\n", 1);
    const length = Math.max(1, [...this.text.slice(start, end).split("\n", 1)[0]].length);
    const excerpt = text.length > 0 && text.length <= LONGEST_EXCERPT && { text, column: at.column, length };
    this.diagnostics.push({ severity: "error", code: "lab", message, at, ...(excerpt && { excerpt }) });
  }
}
