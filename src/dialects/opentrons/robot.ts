// One robot, as one ProtocolContext sees it: its level, its deck, its clock, and the recording of what it does.
import type { Step } from "../../lab/lab.ts";
import type { Device, Labware as Piece, Spot } from "../../lab/places.ts";
import type { Params } from "../../lab/records.ts";
import { PyDict, PyObject, reserve, type Value } from "../../python/core/index.ts";
import { run } from "../run.ts";
import { API_LEVELS, covers, type Feature, type Span } from "./api-levels.ts";
import { apiType } from "./define-api.ts";
import { refusal } from "./errors.ts";
import type { Labware } from "./labware/labware.ts";
import { type Seat, type Slot, slotsOf } from "./seats.ts";

export type RobotType = "OT-2" | "Flex";

export interface CommandExtras {
  readonly labware?: readonly Labware[];
  readonly units?: Record<string, string>;
  /** The protocol gave the duration. Otherwise it is an estimate. */
  readonly isExact?: boolean;
  /** The command carries its one piece of labware to the seat that this has now. */
  readonly isMove?: boolean;
}

const NO_RELATIONS: Step["relations"] = [];
/** Real robots stay homed from one context to the next. */
const homed = new Set<Device>();
/** The names of the robots that have had a command. */
const used = new Set<string>();

/** The ProtocolContext itself. Other files add their methods to `contextType`. */
export class Robot extends PyObject {
  readonly robot = this;
  /** From level 2.14 the vendor's API runs on another core, which differs in many small ways. */
  readonly usesEngine: boolean;
  readonly slots: readonly Slot[];
  /** All that was loaded, in order, wherever it is now. */
  readonly labware: Labware[] = [];
  /** Seconds that this robot's commands have taken so far. */
  clock = 0;
  /** How often it has waited for a person, who may have changed what is on the deck. */
  pauses = 0;
  /** Where a pipette last went, and on which mount. The protocol sees it as `location_cache`. */
  lastLocation: Value | undefined = undefined;
  lastMount: string | undefined = undefined;
  /** The run log's texts since `clear_commands`. */
  logTexts: string[] = [];
  /** A pythonLab process runs the protocol, on a deck that nobody clears between protocols. */
  isInProcess = false;
  params: Value | undefined = undefined;
  bundledData: Value = new PyDict();
  private readonly features: ReadonlySet<string>;
  private indent = "";
  private readonly parts = new Map<unknown, unknown>();

  constructor(
    readonly type: RobotType,
    /** 13 for "2.13". */
    readonly level: number,
    readonly device: Device,
  ) {
    super();
    this.features = new Set(Object.keys(API_LEVELS).filter((name) => covers(API_LEVELS[name as Feature], level)));
    this.usesEngine = this.has("the protocol engine");
    this.slots = slotsOf(type, this.usesEngine);
  }

  /** This robot's one object of a class, made on first use. It lets each part of the dialect keep its own state. */
  part<Part>(kind: new (robot: Robot) => Part): Part {
    if (!this.parts.has(kind)) this.parts.set(kind, new kind(this));
    return this.parts.get(kind) as Part;
  }

  /** Of the tallest thing on the deck. */
  get highestZ(): number {
    let highest = 0;
    for (const slot of this.slots)
      for (let seat: Seat | undefined = slot.module ?? slot.child; seat; seat = seat.child)
        highest = Math.max(highest, seat.highestZ ?? 0);
    return highest;
  }

  has(feature: Feature): boolean {
    return this.features.has(feature);
  }

  require(feature: Feature): void {
    if (this.has(feature)) return;
    const { since = 0, until, gap, instead }: Span = API_LEVELS[feature];
    const subject = feature.endsWith(" =") ? `assigning to ${feature.slice(0, -2)}` : feature;
    const declared = `this protocol's apiLevel is 2.${this.level}`;
    if (until !== undefined && this.level >= until) {
      const advice = instead ? `. ${instead}` : "";
      throw refusal("UnsupportedAPIError", `${subject} was removed in API level 2.${until}, and ${declared}${advice}`);
    }
    const needed = gap && this.level >= since ? gap[1] : since;
    throw refusal("APIVersionError", `${subject} needs API level 2.${needed} or higher, but ${declared}`);
  }

  /** A robot that has worked for an earlier context must forget that one's deck. */
  startAfresh(): void {
    if (used.has(this.device.resource.name)) this.perform("start_protocol", {}, 0);
  }

  /** No command carries these limits on speed, so a driver learns of them here. */
  noteSlowedBy(setting: "max_speeds" | "default_speed"): void {
    const { resource } = this.device;
    const known = [resource.properties.slowed_by ?? []].flat();
    if (known.includes(setting)) return;
    resource.properties.slowed_by = [...known, setting];
    run.ledger.noteResource(resource);
  }

  forgetLocation(): void {
    [this.lastLocation, this.lastMount] = [undefined, undefined];
  }

  noteHomed(): void {
    homed.add(this.device);
  }

  /** Call before anything that moves the gantry changes any state. */
  requireHomed(): void {
    if (homed.has(this.device)) return;
    throw refusal("MustHomeError", "the robot does not know where it is yet; call protocol.home() before it moves");
  }

  /** One line of the run log. */
  log(text: string): void {
    reserve(text.length);
    run.ledger.addLogLine(this.indent + text);
    this.logTexts.push(text);
  }

  /** A line of the run log, with the lines that `steps` logs indented below it. */
  logging<Result>(text: string, steps: () => Result): Result {
    const { indent } = this;
    this.log(text);
    this.indent = `${indent}\t`;
    try {
      return steps();
    } finally {
      this.indent = indent;
    }
  }

  /** Records a command, with what has changed on the bench as its effect. Returns its id. */
  perform(action: string, params: Params, seconds: number, extras: CommandExtras = {}): number {
    const { labware = [], units, isExact, isMove } = extras;
    const duration = Math.round(seconds * 1000) / 1000;
    const id = run.lab.perform({
      device: this.device,
      action,
      labware: labware.map(({ piece }) => piece),
      params,
      units,
      duration,
      isEstimated: !isExact && duration > 0,
      label: undefined,
      relations: NO_RELATIONS,
      move: isMove ? { source: undefined, target: this.spotOf(labware[0]), lidded: undefined } : undefined,
      readingsNeeded: () => [],
    });
    this.clock += duration;
    used.add(this.device.resource.name);
    if (action === "wait_for_resume") this.pauses++;
    return id;
  }

  /** A position holds one piece, so only the lowest labware of a stack, adapters aside, is given its slot. */
  spotOf(labware: Labware): Spot {
    const isRival = (piece: Piece): boolean =>
      piece !== labware.piece && labware.slot?.isAt(piece.spot?.position) === true;
    const isShared = labware.isAdapter || run.lab.labwareOn(this.device).some(isRival);
    return { device: this.device, position: isShared ? undefined : labware.slot?.name };
  }
}

export const contextType = apiType("ProtocolContext", Robot);
