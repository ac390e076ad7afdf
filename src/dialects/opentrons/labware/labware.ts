import type { FileParameters } from "../../../lab/definitions/file-format.ts";
import { type LabwareDefinition, uriOf, type Vector } from "../../../lab/geometry/definition.ts";
import type { Labware as BenchLabware } from "../../../lab/liquids/labware.ts";
import type { Labware as Piece } from "../../../lab/places.ts";
import type { Params } from "../../../lab/records.ts";
import { PyObject, type Value } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import type { Robot } from "../robot.ts";
import type { Seat, Slot } from "../seats.ts";
import { Well } from "./well.ts";

export const ZERO: Vector = { x: 0, y: 0, z: 0 };

/** What `set_offset` has been told, by type of labware and place. */
class Offsets {
  readonly byPlace = new Map<string, Vector>();
}

export class Labware extends PyObject implements Seat {
  child: Labware | undefined = undefined;
  /** In the definition's order: column by column. */
  readonly wells: readonly Well[];
  readonly uri: string;
  /** As `Labware.name` gives it. */
  name: string;
  /** From `set_offset`. The robot adds it to positions itself, so commands leave it out. */
  offset = ZERO;
  /** An earlier protocol of the same process loaded it, and declared its liquids. */
  isLeftOver = false;
  /** Set when it is loaded. */
  declare piece: Piece;
  declare onBench: BenchLabware;
  private knownOrigin: Vector | undefined = undefined;
  private knownLogName: string | undefined = undefined;
  private wellsByName: Map<string, Well> | undefined = undefined;

  constructor(
    readonly robot: Robot,
    readonly definition: LabwareDefinition,
    /** As the definition's file has them. */
    readonly parameters: FileParameters,
    readonly label: string | undefined,
    public seat: Seat,
  ) {
    super();
    this.uri = uriOf(definition);
    this.name = label || definition.loadName;
    this.wells = definition.columns.flat().map((index) => new Well(this, index));
  }

  get slot(): Slot | undefined {
    return this.seat.slot;
  }

  get asParent(): Value {
    return this;
  }

  get location(): Params {
    return { labware: this.piece.resource.name };
  }

  get isTipRack(): boolean {
    return this.definition.tips !== undefined;
  }

  get isAdapter(): boolean {
    return this.robot.usesEngine && this.definition.roles.includes("adapter");
  }

  get isFixedTrash(): boolean {
    return this.definition.quirks.includes("fixedTrash");
  }

  /** For our own messages. */
  get title(): string {
    return this.label ? `'${this.label}'` : this.definition.loadName;
  }

  /** For the set-up sheet. */
  get place(): string {
    const { seat, slot, robot } = this;
    if (!slot) return "off the deck";
    const below = seat instanceof Labware ? (seat.isAdapter ? "the adapter" : seat.piece.resource.name) : undefined;
    const support = below ?? (seat === slot ? undefined : `the ${seat.logName.split(" on ")[0]}`);
    return `${robot.device.resource.name} slot ${slot.name}${support ? `, on ${support}` : ""}`;
  }

  get logName(): string {
    const { label, definition, robot, seat } = this;
    this.knownLogName ??= `${(robot.usesEngine ? label : label || undefined) ?? definition.displayName} on ${seat.logName}`;
    return this.knownLogName;
  }

  /** Of its front left bottom corner, with its offset. Refused while it is off the deck. */
  get origin(): Vector {
    if (!this.knownOrigin) {
      const [{ x, y, z }, corner, offset] = [this.seat.originFor(this), this.definition.cornerOffset, this.offset];
      this.knownOrigin = { x: x + corner.x + offset.x, y: y + corner.y + offset.y, z: z + corner.z + offset.z };
    }
    return this.knownOrigin;
  }

  get highestZ(): number {
    return this.origin.z + this.definition.size.z;
  }

  /** What the lowest labware of its stack stands on: a slot, a module, or nothing on the deck. */
  get base(): Seat {
    return this.seat instanceof Labware ? this.seat.base : this.seat;
  }

  originFor(upper: Labware): Vector {
    const { x, y, z } = this.seat.originFor(this);
    const stacking = upper.definition.stacking.onLabware.find(({ on }) => on === this.definition.loadName);
    const overlap = stacking?.overlap ?? ZERO;
    return { x: x + overlap.x, y: y + overlap.y, z: z + (this.definition.size.z - overlap.z) };
  }

  wellNamed(name: string): Well | undefined {
    this.wellsByName ??= new Map(this.wells.map((well) => [well.name, well]));
    return this.wellsByName.get(name);
  }

  /** Changes only the deck's state; it checks and records nothing. The labware takes the offset of its new place. */
  putOn(seat: Seat): void {
    if (this.seat.child === this) this.seat.child = undefined;
    this.seat = seat;
    seat.child = this;
    if (this.robot.usesEngine) this.offset = this.robot.part(Offsets).byPlace.get(this.offsetKey) ?? ZERO;
    this.forgetPlace();
  }

  setOffset(offset: Vector): void {
    this.offset = offset;
    this.robot.part(Offsets).byPlace.set(this.offsetKey, offset);
    this.forgetPlace();
  }

  private get offsetKey(): string {
    const below = this.seat instanceof Labware ? this.seat.uri : "";
    return [this.uri, this.slot?.name, this.base.requestedModel, below].join(" ");
  }

  private forgetPlace(): void {
    [this.knownOrigin, this.knownLogName] = [undefined, undefined];
    const { resource } = this.piece;
    if (resource.properties.start_place) resource.properties.end_place = this.place;
    run.ledger.noteResource(resource);
    this.child?.forgetPlace();
  }
}
