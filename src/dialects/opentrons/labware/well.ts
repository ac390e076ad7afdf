import type { WellDefinition } from "../../../lab/geometry/definition.ts";
import type { Well as BenchWell } from "../../../lab/liquids/labware.ts";
import { PyObject, unwrap, type Value } from "../../../python/core/index.ts";
import { Location, Point } from "../location.ts";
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

  /** On the well's axis, `height` above its bottom. */
  pointAt(height: number): Point {
    const [{ x, y, z }, origin] = [this.definition, this.labware.origin];
    return new Point(x + origin.x, y + origin.y, z + origin.z + height);
  }

  top(z = 0): Location {
    return new Location(this.pointAt(this.definition.depth + z), this.owner ?? this);
  }

  bottom(z = 0): Location {
    return new Location(this.pointAt(z), this.owner ?? this);
  }

  center(): Location {
    return this.bottom(this.definition.depth / 2);
  }
}

/** Protocols derive classes from Well, so ask this and not `instanceof`. The result is the labware's own Well. */
export function asWell(value: Value | undefined): Well | undefined {
  if (value instanceof Well) return value;
  const inner = value === undefined ? undefined : unwrap(value);
  return inner instanceof Well ? inner.labware.wells[inner.index] : undefined;
}
