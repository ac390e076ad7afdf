import type { Params } from "../../../lab/records.ts";
import { PyFloat, PyList, PyObject, type Value, valueError } from "../../../python/core/index.ts";
import { apiType } from "../define-api.ts";
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import type { Well } from "../labware/well.ts";
import type { Robot } from "../robot.ts";
import type { FlowRates, Model, VolumeRange } from "./models.ts";
import { Shadow } from "./shadow.ts";

export type MountName = "left" | "right";

export const FULL_SPEED = 400;
const LONGEST_STEP = 1e9;

/** An InstrumentContext. It holds what the robot believes; its `shadow` holds what we take to be so. */
export class Instrument extends PyObject {
  readonly shadow: Shadow;
  readonly flowRates: FlowRates;
  /** mm above a well's bottom. */
  readonly clearances: [aspirate: Value, dispense: Value] = [new PyFloat(1), new PyFloat(1)];
  volumes: VolumeRange;
  /** mm/s. */
  speed = FULL_SPEED;
  /** The protocol's own list, which it may go on changing. */
  tipRacks: Value = new PyList([]);
  startingTip: Well | undefined = undefined;
  trash: Value | undefined = undefined;
  detectsLiquid = false;
  /** Amperes, if the protocol has set them. */
  pickUpCurrent: number | undefined = undefined;

  hasTip = false;
  /** Of the tip that is on, or was on last. */
  tipVolume = Number.POSITIVE_INFINITY;
  tipLength = 0;
  tipOrigin: Well | undefined = undefined;
  /** µL of liquid and air in each tip. */
  held = 0;
  /** Python tells 10 from 10.0 when it prints `held`. */
  isHeldWhole = false;
  /** False after a blow-out, until the plunger has been raised again. */
  isPrimed = false;

  constructor(
    readonly robot: Robot,
    readonly loadName: string,
    readonly model: Model,
    readonly mount: MountName,
  ) {
    super();
    this.volumes = model.volumes;
    this.flowRates = [...((!robot.has("the faster GEN2 flow rates") && model.earlyFlowRates) || model.flowRates)];
    this.shadow = new Shadow(this);
  }

  /** For our own messages. */
  get title(): string {
    return `the ${this.mount} ${this.loadName}`;
  }

  get workingVolume(): number {
    return Math.min(this.tipVolume, this.volumes[1]);
  }

  get layout() {
    return this.shadow.pipette.activeLayout;
  }

  get isPartial(): boolean {
    return this.layout.active.length < this.model.channels;
  }

  get returnHeight(): number {
    const { smallTipReturnHeight, returnHeight, volumes } = this.model;
    return this.hasTip && this.tipVolume < volumes[1] ? (smallTipReturnHeight ?? returnHeight) : returnHeight;
  }

  /** After a tip is taken, dropped or blown out. */
  noteEmpty(isPrimed: boolean): void {
    this.held = 0;
    this.isHeldWhole = true;
    this.isPrimed = isPrimed;
  }

  requireTip(purpose: string): void {
    if (this.hasTip) return;
    const kind = this.robot.usesEngine ? "TipNotAttachedError" : "UnexpectedTipRemovalError";
    throw refusal(kind, `${this.title} has no tip to ${purpose}; call pick_up_tip() first`);
  }

  perform(action: string, params: Params, seconds: number, labware?: Labware, units?: Record<string, string>): void {
    if (!(seconds < LONGEST_STEP)) throw valueError(`a distance, speed or rate of this ${action} is out of all range`);
    this.robot.perform(action, Object.assign({ mount: this.mount }, params), seconds, {
      labware: labware && [labware],
      units,
    });
  }
}

export const instrumentType = apiType("InstrumentContext", Instrument);

/** A robot's pipettes. */
export class Mounts {
  left: Instrument | undefined = undefined;
  right: Instrument | undefined = undefined;
}
