import { addInts, floorDivideInts, multiplyInts, negateInt, subtractInts } from "./integers.ts";
import { builtinType, type Int, PyObject } from "./values.ts";

export class PyRange extends PyObject {
  readonly length: Int;

  constructor(
    readonly start: Int,
    readonly stop: Int,
    readonly step: Int,
  ) {
    super();
    const distance = step > 0 ? subtractInts(stop, start) : subtractInts(start, stop);
    this.length =
      distance <= 0 ? 0 : addInts(floorDivideInts(addInts(distance, -1), step > 0 ? step : negateInt(step)), 1);
  }

  at(position: Int): Int {
    return addInts(this.start, multiplyInts(position, this.step));
  }
}

export const rangeType = builtinType("range", PyRange);
