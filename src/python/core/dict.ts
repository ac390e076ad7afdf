// A dict is a JavaScript Map, which keeps order and already compares strings, integers and
// identities as Python does. Other keys (tuples, floats, objects with `__eq__`) are also filed by
// their Python hash, which leads from an equal key to the one that is stored.
import { inheritsFromObject } from "./call.ts";
import { isSameOrEqual } from "./compare.ts";
import { pyError } from "./errors.ts";
import { hashOf, plainKeyWithHash } from "./hash.ts";
import { NativeIterator } from "./iteration.ts";
import { builtinType, Cell, type Kwargs, PyObject, PyTuple, type PyType, type Value } from "./values.ts";

function isPlainKey(key: Value): boolean {
  if (typeof key !== "object") return typeof key !== "boolean";
  return !(key instanceof PyTuple) && inheritsFromObject(key.cls, "__eq__") && inheritsFromObject(key.cls, "__hash__");
}

export class PyDict extends PyObject {
  /** Read it freely; change it only through the methods. */
  readonly map = new Map<Value, Value>();
  private byHash: Map<number, Value[]> | undefined = undefined;
  /** Where this dict is a module's globals: the cells that compiled code reads in its place. */
  private cells: Map<Value, Cell> | undefined = undefined;
  /** The keys, while nothing but `popLast` has changed them: a Map cannot be read from its end. */
  private keyStack: Value[] | undefined = undefined;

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
      if (value !== undefined || !this.byHash) return value;
    }
    const stored = this.storedKey(key, false);
    return stored === undefined ? undefined : this.map.get(stored);
  }

  has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Value, value: Value): void {
    const isDirect = (typeof key === "string" || typeof key === "number") && !this.byHash;
    this.map.set(isDirect ? key : (this.storedKey(key, true) ?? key), value);
    this.keyStack = undefined;
    const cell = this.cells?.get(key);
    if (cell) cell.value = value;
  }

  /** Returns the value that the key had. */
  delete(key: Value): Value | undefined {
    const stored = this.storedKey(key, false);
    this.keyStack = undefined;
    return stored === undefined ? undefined : this.remove(stored);
  }

  popLast(): [Value, Value] | undefined {
    this.keyStack ??= [...this.map.keys()];
    const key = this.keyStack.pop();
    const value = key === undefined ? undefined : this.remove(key);
    return key === undefined || value === undefined ? undefined : [key, value];
  }

  clear(): void {
    this.map.clear();
    this.byHash = this.keyStack = undefined;
    for (const cell of this.cells?.values() ?? []) cell.value = undefined;
  }

  copy(): PyDict {
    const copy = new PyDict();
    for (const [key, value] of this.map) copy.map.set(key, value);
    copy.byHash = this.byHash && new Map([...this.byHash].map(([hash, keys]) => [hash, [...keys]]));
    return copy;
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

  private remove(stored: Value): Value | undefined {
    const value = this.map.get(stored);
    this.map.delete(stored);
    const cell = this.cells?.get(stored);
    if (cell) cell.value = undefined;
    if (this.byHash && !isPlainKey(stored)) {
      const hash = hashOf(stored);
      const others = this.byHash.get(hash)?.filter((key) => key !== stored) ?? [];
      if (others.length > 0) this.byHash.set(hash, others);
      else this.byHash.delete(hash);
    }
    return value;
  }

  /** The stored key that equals `key`. If there is none and `willAdd`, files `key` under its hash. */
  private storedKey(key: Value, willAdd: boolean): Value | undefined {
    const isPlain = isPlainKey(key);
    if (isPlain && this.map.has(key)) return key;
    if (isPlain && !this.byHash) return undefined;
    const hash = hashOf(key);
    const twin = isPlain || key instanceof PyTuple ? undefined : plainKeyWithHash(key, hash);
    const bucket = this.byHash?.get(hash);
    if (bucket) for (const stored of bucket) if (isSameOrEqual(stored, key) && this.map.has(stored)) return stored;
    if (twin !== undefined && this.map.has(twin) && isSameOrEqual(twin, key)) return twin;
    if (willAdd && !isPlain) {
      this.byHash ??= new Map();
      this.byHash.set(hash, [...(this.byHash.get(hash) ?? []), key]);
    }
    return undefined;
  }
}

export const dictType = builtinType("dict", PyDict, { subclassable: true });

export const dictOfKeywords = (kwargs: Kwargs | undefined): PyDict => PyDict.from(kwargs ?? []);
