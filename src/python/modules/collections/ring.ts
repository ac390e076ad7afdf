import { charge, None, PyObject, reserveItems, type Value } from "../../core/index.ts";

const SMALLEST_RING = 8;
/** Moving this many items counts as one step. */
const MOVES_A_STEP = 16;

/** A deque's items, in a circular array whose length is a power of two. */
export class Deque extends PyObject {
  length = 0;
  maxLength = Infinity;
  /** Rises with each change, which is how an iterator notices one. */
  version = 0;
  private ring: Value[] = new Array(SMALLEST_RING).fill(None);
  private head = 0;

  at(position: number): Value {
    return this.ring[this.slotOf(position)];
  }

  put(position: number, item: Value): void {
    this.ring[this.slotOf(position)] = item;
  }

  push(item: Value): void {
    this.makeRoom();
    this.put(this.length++, item);
    if (this.length > this.maxLength) this.popLeft();
  }

  pushLeft(item: Value): void {
    this.makeRoom();
    this.head = this.slotOf(-1);
    this.length++;
    this.put(0, item);
    if (this.length > this.maxLength) this.pop();
  }

  pop(): Value {
    return this.vacate(this.length - 1);
  }

  popLeft(): Value {
    const item = this.vacate(0);
    this.head = this.slotOf(1);
    return item;
  }

  /** To the right, by whichever way round is shorter. */
  rotate(steps: number): void {
    if (this.length <= 1) return;
    const rightwards = ((steps % this.length) + this.length) % this.length;
    const leftwards = this.length - rightwards;
    charge(Math.min(rightwards, leftwards) / MOVES_A_STEP);
    if (rightwards <= leftwards) for (let step = 0; step < rightwards; step++) this.pushLeft(this.pop());
    else for (let step = 0; step < leftwards; step++) this.push(this.popLeft());
  }

  insertAt(position: number, item: Value): void {
    this.rotate(-position);
    this.pushLeft(item);
    this.rotate(position);
  }

  removeAt(position: number): void {
    this.rotate(-position);
    this.popLeft();
    this.rotate(position);
  }

  clear(): void {
    this.ring = new Array(SMALLEST_RING).fill(None);
    this.head = this.length = 0;
    this.version++;
  }

  toArray(): Value[] {
    charge(this.length / MOVES_A_STEP);
    reserveItems(this.length);
    const items: Value[] = [];
    for (let position = 0; position < this.length; position++) items.push(this.at(position));
    return items;
  }

  private slotOf(position: number): number {
    return (this.head + position) & (this.ring.length - 1);
  }

  private vacate(position: number): Value {
    const item = this.at(position);
    this.put(position, None);
    this.length--;
    this.version++;
    return item;
  }

  private makeRoom(): void {
    this.version++;
    if (this.length < this.ring.length) return;
    reserveItems(2 * this.length);
    this.ring = this.toArray().concat(new Array(this.length).fill(None));
    this.head = 0;
  }
}
