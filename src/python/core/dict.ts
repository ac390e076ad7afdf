// A dict is a JavaScript Map, which keeps order and already compares strings, integers and
// identities as Python does: those are the plain keys. Others (tuples, floats, objects with `__eq__`)
// are also filed by their Python hash, which leads from an equal key to the one that is stored.

import { isSameOrEqual } from "./compare.ts";
import { pyError } from "./errors.ts";
import { hashOf, lastHash } from "./hash.ts";
import { NativeIterator } from "./iteration.ts";
import { charge, reserveItems, tick } from "./thread.ts";
import { inheritsFromObject, traitsOf } from "./traits.ts";
import {
  builtinType,
  Cell,
  type Kwargs,
  PyFloat,
  PyObject,
  PyTuple,
  type PyType,
  tupleType,
  type Value,
} from "./values.ts";

/** Copying this many entries counts as one step. */
const ENTRIES_A_STEP = 4;

function isPlainKey(key: Value): boolean {
  if (typeof key !== "object") return typeof key !== "boolean";
  if (key instanceof PyTuple || key instanceof PyFloat) return false;
  return traitsOf(key.cls).isComparedByIdentity;
}

/** As `1.0` equals `1`, and a member of a str enum equals its text. */
function mayEqualPlainKey(key: Value): boolean {
  if (typeof key !== "object") return true;
  if (key instanceof PyTuple) return false;
  if (key instanceof PyFloat) return Number.isInteger(key.value);
  return !inheritsFromObject(key.cls, "__eq__") && key.cls.lookup("__eq__") !== tupleType.lookup("__eq__");
}

/** Both halves count: round floats differ only in the high one. */
const foldedHash = (key: Value): number => hashOf(key) ^ Math.imul(lastHash.high, 0x9e3779b1);

/** The stored keys that share a hash. Chains are never edited, since `__eq__` may change the dict during a search. */
interface Filed {
  readonly key: Value;
  readonly next: Filed | undefined;
}

const without = (chain: Filed | undefined, key: Value): Filed | undefined =>
  chain && (chain.key === key ? chain.next : { key: chain.key, next: without(chain.next, key) });

export class PyDict extends PyObject {
  /** Read it freely; change it only through the methods. */
  readonly map = new Map<Value, Value>();
  private byHash: Map<number, Filed> | undefined = undefined;
  /** Whether the plain keys are filed too, as they are once the dict has met a key that may equal one. */
  private filesAll = false;
  /** Where this dict is a module's globals: the cells that compiled code reads in its place. */
  private cells: Map<Value, Cell> | undefined = undefined;
  /** A Map cannot be read from its end. Once that is wanted, this lists the keys as they were added, removed ones too. */
  private history: Value[] | undefined = undefined;

  static from(entries: Iterable<readonly [Value, Value]>): PyDict {
    const dict = new PyDict();
    for (const [key, value] of entries) dict.set(key, value);
    return dict;
  }

  get size(): number {
    return this.map.size;
  }

  get(key: Value): Value | undefined {
    if (typeof key === "string" || typeof key === "number") {
      const value = this.map.get(key);
      if (value !== undefined || !this.filesAll) return value;
    }
    const stored = this.storedKey(key, false);
    return stored === undefined ? undefined : this.map.get(stored);
  }

  has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Value, value: Value): void {
    const isDirect = (typeof key === "string" || typeof key === "number") && !this.filesAll;
    this.store(isDirect ? key : (this.storedKey(key, true) ?? key), value);
  }

  /** Returns the value that the key has afterwards. */
  setDefault(key: Value, fallback: Value): Value {
    const stored = this.storedKey(key, true);
    if (stored === undefined) this.store(key, fallback);
    return this.map.get(stored ?? key) ?? fallback;
  }

  /** Returns the value that the key had. */
  delete(key: Value): Value | undefined {
    const stored = this.storedKey(key, false);
    return stored === undefined ? undefined : this.remove(stored);
  }

  lastKey(): Value | undefined {
    return this.trimmedHistory().at(-1);
  }

  popLast(): [Value, Value] | undefined {
    const key = this.lastKey();
    const value = key === undefined ? undefined : this.remove(key);
    return key === undefined || value === undefined ? undefined : [key, value];
  }

  *keysBackwards(): Generator<Value> {
    const [history, seen] = [this.trimmedHistory(), new Set<Value>()];
    for (let index = history.length - 1; index >= 0; index--) {
      const key = history[index];
      if (seen.has(key) || !this.map.has(key)) continue;
      seen.add(key);
      yield key;
    }
  }

  clear(): void {
    this.map.clear();
    this.byHash = this.history = undefined;
    this.filesAll = false;
    for (const cell of this.cells?.values() ?? []) cell.value = undefined;
  }

  copy(): PyDict {
    return this.copyInto(new PyDict());
  }

  /** `empty` must be a new dict. */
  copyInto<Dict extends PyDict>(empty: Dict): Dict {
    charge(this.size / ENTRIES_A_STEP);
    reserveItems(this.size * 4);
    for (const [key, value] of this.map) empty.map.set(key, value);
    empty.byHash = this.byHash && new Map(this.byHash);
    empty.filesAll = this.filesAll;
    return empty;
  }

  cellFor(name: string): Cell {
    this.cells ??= new Map();
    let cell = this.cells.get(name);
    if (!cell) {
      cell = new Cell(this.map.get(name));
      this.cells.set(name, cell);
    }
    return cell;
  }

  /** Like Python's own iterators over a dict, this one refuses to go on once the size has changed. */
  iterator<Item>(type: PyType, items: Iterator<Item>, toValue: (item: Item) => Value): NativeIterator {
    let size = this.map.size;
    let left = size;
    return new NativeIterator(type, () => {
      if (this.map.size !== size) {
        size = -1;
        throw pyError("RuntimeError", "dictionary changed size during iteration");
      }
      const step = items.next();
      if (step.done) return undefined;
      if (--left < 0) throw pyError("RuntimeError", "dictionary keys changed during iteration");
      return toValue(step.value);
    });
  }

  /** Returns the stored key, if there is one to move. */
  protected moveToEnd(key: Value, isLast: boolean): Value | undefined {
    const stored = this.storedKey(key, false);
    const value = stored === undefined ? undefined : this.map.get(stored);
    if (stored === undefined || value === undefined) return undefined;
    this.map.delete(stored);
    const followers = isLast ? [] : [...this.map];
    if (!isLast) {
      charge(followers.length / ENTRIES_A_STEP);
      this.map.clear();
      this.history = undefined;
    }
    this.store(stored, value);
    for (const entry of followers) this.map.set(entry[0], entry[1]);
    return stored;
  }

  private store(stored: Value, value: Value): void {
    if (this.history && !this.map.has(stored) && this.history.push(stored) > 2 * this.size + 8)
      this.history = undefined;
    this.map.set(stored, value);
    const cell = this.cells?.get(stored);
    if (cell) cell.value = value;
  }

  protected remove(stored: Value): Value | undefined {
    if (this.byHash && (this.filesAll || !isPlainKey(stored))) {
      const hash = foldedHash(stored);
      const others = without(this.byHash?.get(hash), stored);
      if (others) this.byHash?.set(hash, others);
      else this.byHash?.delete(hash);
    }
    const value = this.map.get(stored);
    this.map.delete(stored);
    const cell = this.cells?.get(stored);
    if (cell) cell.value = undefined;
    return value;
  }

  /** The history, ending in the dict's last key. */
  private trimmedHistory(): Value[] {
    this.history ??= [...this.map.keys()];
    const { history } = this;
    while (history.length > 0 && !this.map.has(history[history.length - 1])) history.pop();
    return history;
  }

  private file(key: Value, hash: number): void {
    this.byHash ??= new Map();
    this.byHash.set(hash, { key, next: this.byHash.get(hash) });
  }

  private filePlainKeys(): void {
    charge(this.size);
    this.filesAll = true;
    for (const key of this.map.keys()) if (isPlainKey(key)) this.file(key, foldedHash(key));
  }

  /** The stored key that equals `key`. If there is none and `willAdd`, files `key` under its hash. */
  private storedKey(key: Value, willAdd: boolean): Value | undefined {
    const isPlain = isPlainKey(key);
    if (isPlain && this.map.has(key)) return key;
    if (isPlain && !this.filesAll) return undefined;
    const hash = foldedHash(key);
    if (!this.filesAll && mayEqualPlainKey(key)) this.filePlainKeys();
    for (let filed = this.byHash?.get(hash); filed; filed = filed.next) {
      if (isSameOrEqual(filed.key, key) && this.map.has(filed.key)) return filed.key;
      tick();
    }
    if (willAdd) this.file(key, hash);
    return undefined;
  }
}

export const dictType = builtinType("dict", PyDict, { subclassable: true });

export const dictOfKeywords = (kwargs: Kwargs | undefined): PyDict => PyDict.from(kwargs ?? []);
