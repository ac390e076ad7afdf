// A set is an open-addressing table that probes and grows exactly as CPython's does, so that
// `for volume in set(volumes)` visits the same values in the same order.
import { isSameOrEqual } from "./compare.ts";
import { hashOf, lastHash } from "./hash.ts";
import { charge, reserveItems, tick } from "./thread.ts";
import { builtinType, PyObject, type PyType, type Value } from "./values.ts";

const SMALLEST_TABLE = 8;
const LINEAR_PROBES = 9;
const PERTURB_SHIFT = 5;
/** Walking past this many slots counts as one step. */
const SLOTS_A_STEP = 16;

/** `undefined` is a slot never used, `null` one whose key was removed. */
type Slot = Value | undefined | null;

export class PySet extends PyObject {
  size = 0;
  private keys: Slot[] = new Array(SMALLEST_TABLE);
  /** The low and high half of each slot's hash, side by side. */
  private hashes: number[] = new Array(2 * SMALLEST_TABLE);
  /** Slots in use, removed ones included. */
  private filled = 0;
  private popPosition = 0;

  constructor(type: PyType) {
    super();
    this.cls = type;
  }

  has(key: Value): boolean {
    const low = hashOf(key);
    return this.probe(key, low, lastHash.high) >= 0;
  }

  add(key: Value): void {
    const low = hashOf(key);
    this.addHashed(key, low, lastHash.high);
  }

  delete(key: Value): boolean {
    const low = hashOf(key);
    const position = this.probe(key, low, lastHash.high);
    if (position >= 0) this.removeAt(position);
    return position >= 0;
  }

  pop(): Value | undefined {
    if (this.size === 0) return undefined;
    for (let position = this.popPosition; ; position++) {
      position &= this.keys.length - 1;
      const key = this.keyAt(position);
      if (key === undefined) continue;
      this.removeAt(position);
      this.popPosition = position + 1;
      return key;
    }
  }

  clear(): void {
    this.takeTableOf(new PySet(this.cls));
  }

  takeTableOf(other: PySet): void {
    [this.keys, this.hashes, this.size, this.filled] = [other.keys, other.hashes, other.size, other.filled];
  }

  get capacity(): number {
    return this.keys.length;
  }

  keyAt(position: number): Value | undefined {
    return this.keys[position] ?? undefined;
  }

  /** In iteration order. */
  toArray(): Value[] {
    charge(this.capacity / SLOTS_A_STEP);
    reserveItems(this.size);
    return this.keys.filter((key): key is Value => key !== undefined && key !== null);
  }

  /** The first position from `start` that holds a key; the capacity if none does. */
  nextPosition(start: number): number {
    let position = start;
    while (position < this.keys.length && this.keyAt(position) === undefined) position++;
    if (position - start > SLOTS_A_STEP) charge((position - start) / SLOTS_A_STEP);
    return position;
  }

  /** A new set of the keys that `other` has, or of those that it lacks. No key is hashed again. */
  filteredBy(other: PySet, keepsShared: boolean, type: PyType): PySet {
    const result = new PySet(type);
    charge(this.capacity / SLOTS_A_STEP);
    for (let position = 0; position < this.keys.length; position++) {
      const key = this.keyAt(position);
      if (key === undefined) continue;
      const low = this.hashes[2 * position];
      const high = this.hashes[2 * position + 1];
      if (other.probe(key, low, high) >= 0 === keepsShared) result.addHashed(key, low, high);
    }
    return result;
  }

  /** Makes room for `count` more keys in one step, as CPython does when it knows how many are coming. */
  expect(count: number): void {
    if ((this.filled + count) * 5 >= (this.keys.length - 1) * 3) this.resize((this.size + count) * 2);
  }

  merge(other: PySet): void {
    if (other === this || other.size === 0) return;
    charge(other.capacity / SLOTS_A_STEP);
    this.expect(other.size);
    if (this.filled === 0 && this.keys.length === other.keys.length && other.filled === other.size) {
      reserveItems(3 * other.capacity);
      [this.keys, this.hashes, this.size, this.filled] = [
        other.keys.slice(),
        other.hashes.slice(),
        other.size,
        other.size,
      ];
      return;
    }
    const wasEmpty = this.filled === 0;
    for (let position = 0; position < other.keys.length; position++) {
      const key = other.keyAt(position);
      if (key === undefined) continue;
      const low = other.hashes[2 * position];
      const high = other.hashes[2 * position + 1];
      if (wasEmpty) this.insertAt(~this.probe(undefined, low, high), key, low, high);
      else this.addHashed(key, low, high);
    }
  }

  /** After many removals, rebuilds the table without their traces. */
  compact(): void {
    if (this.filled - this.size > (this.keys.length - 1) / 4) this.grow();
  }

  private addHashed(key: Value, low: number, high: number): void {
    const position = this.probe(key, low, high);
    if (position >= 0) return;
    const reusesSlot = this.keys[~position] === null;
    this.insertAt(~position, key, low, high);
    if (!reusesSlot && this.filled * 5 >= (this.keys.length - 1) * 3) this.grow();
  }

  private insertAt(position: number, key: Value, low: number, high: number): void {
    if (this.keys[position] === undefined) this.filled++;
    this.size++;
    this.keys[position] = key;
    this.hashes[2 * position] = low;
    this.hashes[2 * position + 1] = high;
  }

  private removeAt(position: number): void {
    this.keys[position] = null;
    this.size--;
  }

  /** The position of `key`, or the complement of the position where it would go. An undefined key matches nothing. */
  private probe(key: Value | undefined, low: number, high: number): number {
    const { keys, hashes } = this;
    const mask = keys.length - 1;
    let perturbLow = low;
    let perturbHigh = high;
    let removed = -1;
    for (let start = low & mask; ; start = (start * 5 + 1 + perturbLow) & mask) {
      const last = start + LINEAR_PROBES <= mask ? start + LINEAR_PROBES : start;
      for (let position = start; position <= last; position++) {
        const stored = keys[position];
        if (stored === undefined) return ~(removed >= 0 ? removed : position);
        if (stored === null) removed = position;
        else if (key !== undefined && hashes[2 * position] === low && hashes[2 * position + 1] === high) {
          const isEqual = isSameOrEqual(stored, key);
          // An `__eq__` method may have changed the set.
          if (this.keys !== keys || keys[position] !== stored) return this.probe(key, low, high);
          if (isEqual) return position;
        }
      }
      tick();
      perturbLow = (perturbLow >>> PERTURB_SHIFT) | (perturbHigh << (32 - PERTURB_SHIFT));
      perturbHigh >>>= PERTURB_SHIFT;
    }
  }

  private grow(): void {
    this.resize(this.size * (this.size > 50_000 ? 2 : 4));
  }

  private resize(fewestSlots: number): void {
    const { keys, hashes } = this;
    let capacity = SMALLEST_TABLE;
    while (capacity <= fewestSlots) capacity *= 2;
    reserveItems(3 * capacity);
    [this.keys, this.hashes, this.size, this.filled] = [new Array(capacity), new Array(2 * capacity), 0, 0];
    for (let position = 0; position < keys.length; position++) {
      const key = keys[position];
      if (key === undefined || key === null) continue;
      const low = hashes[2 * position];
      const high = hashes[2 * position + 1];
      this.insertAt(~this.probe(undefined, low, high), key, low, high);
    }
  }
}

export const setType = builtinType("set", undefined, { subclassable: true });
export const frozensetType = builtinType("frozenset", undefined, { subclassable: true });
