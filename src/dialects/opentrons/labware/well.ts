import { tidy, type WellDefinition } from "../../../lab/geometry/definition.ts";
import type { Well as BenchWell } from "../../../lab/liquids/labware.ts";
import { type PyException, PyObject, unwrap, type Value } from "../../../python/core/index.ts";
import { refusal } from "../errors.ts";
import { Location } from "../location.ts";
import { Point } from "../point.ts";
import type { Robot } from "../robot.ts";
import type { Labware } from "./labware.ts";

export class Well extends PyObject {
  constructor(
    readonly labware: Labware,
    /** Into the labware's wells, its definition's and the bench's alike. */
    readonly index: number,
  ) {
    super();
  }

  get robot(): Robot {
    return this.labware.robot;
  }

  get definition(): WellDefinition {
    return this.labware.definition.wells[this.index];
  }

  get name(): string {
    return this.definition.name;
  }

  /** What holds its liquid or tip. */
  get onBench(): BenchWell {
    return this.labware.onBench.wells[this.index];
  }

  get logName(): string {
    return `${this.name} of ${this.labware.logName}`;
  }

  top(z = 0): Location {
    return this.above(this.definition.depth, z);
  }

  bottom(z = 0): Location {
    return this.above(0, z);
  }

  center(): Location {
    return this.above(this.definition.depth / 2, 0);
  }

  /** The sums are in the order of the vendor's two cores, since protocols print and compare the results. */
  private above(height: number, extra: number): Location {
    const { x, y, z, depth } = this.definition;
    const { origin, robot } = this.labware;
    if (robot.usesEngine && height + extra < 0) throw belowBottom(this, height + extra);
    const level = robot.usesEngine ? origin.z + (extra + height) + z : z + depth + origin.z - (depth - height) + extra;
    return new Location(new Point(x + origin.x, y + origin.y, level), this.owner ?? this);
  }
}

export const belowBottom = ({ logName }: Well, height: number): PyException =>
  refusal("OperationLocationNotInWellError", `this is ${tidy(-height)} mm below the bottom of ${logName}`);

/** Protocols derive classes from Well, so ask this and not `instanceof`. The result is the labware's own Well. */
export function asWell(value: Value | undefined): Well | undefined {
  if (value instanceof Well) return value;
  const inner = value === undefined ? undefined : unwrap(value);
  return inner instanceof Well ? inner.labware.wells[inner.index] : undefined;
}
