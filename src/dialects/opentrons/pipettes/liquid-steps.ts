// Aspirating, dispensing, and the steps that are made of them.
import type { Params } from "../../../lab/records.ts";
import { pyError, repr, reprFloat, str, tick, type Value, valueError } from "../../../python/core/index.ts";
import { numberOf } from "../arguments.ts";
import { Disposal } from "../deck/disposal.ts";
import { refusal } from "../errors.ts";
import type { Well } from "../labware/well.ts";
import { isModule, Location } from "../location.ts";
import { doubt, shown } from "./doubts.ts";
import type { Instrument } from "./instrument.ts";
import { overlapParams } from "./models.ts";
import {
  heightIn,
  lastLocationOf,
  moveTo,
  moveToDisposal,
  noteLocation,
  type Place,
  placeFor,
  travelTo,
  wellParams,
} from "./motion.ts";
import { checkMeniscus, probe } from "./probing.ts";
import { SECONDS } from "./travel.ts";

/** A volume that was left out is `undefined`. */
export interface Stroke {
  readonly volume: number | undefined;
  /** The protocol gave an int. */
  readonly isWhole?: boolean;
  readonly rate?: number;
}

const UNITS = { volume: "µL", flow_rate: "µL/s", push_out: "µL" };
const FLOW_UNITS = { volume: UNITS.volume, flow_rate: UNITS.flow_rate };
const BLOW_UNITS = { flow_rate: UNITS.flow_rate };
/** µL by which the protocol engine lets sums be out. */
const TOLERANCE = 1e-9;
const TOUCH_SPEEDS = { most: 80, least: 1, leastAtFirst: 20 };

const askedVolume = ({ robot }: Instrument, { volume }: Stroke): number | undefined =>
  volume === 0 && !robot.has("a volume of 0 that means nothing") ? undefined : volume;

/** The protocol engine of this release finds no room in an empty tip. */
const roomIn = ({ robot, held, workingVolume }: Instrument): number =>
  robot.usesEngine ? held && Math.max(0, workingVolume - held) : workingVolume - held;

function checkTakesLiquid({ robot }: Instrument, method: string, { labware, target }: Location): void {
  let kind: string | undefined;
  if (labware?.isTipRack && robot.has("refusing to pipette in a tip rack")) kind = "a tip rack";
  else if (labware?.isAdapter && robot.has("refusing to pipette in an adapter")) kind = "an adapter";
  else if (!labware && isModule(target) && robot.has("refusing to pipette in a module")) kind = "a module";
  if (kind) throw valueError(`cannot ${method} in ${labware?.title ?? repr(target)}, which is ${kind}`);
}

function checkStroke(self: Instrument, method: string, volume: number, flowRate: number): void {
  const isRefused = !Number.isFinite(volume) || (volume < 0 && self.robot.usesEngine);
  if (isRefused) throw valueError(`cannot ${method} ${reprFloat(volume)} µL`);
  if (!(flowRate > 0 && Number.isFinite(flowRate))) throw valueError(`cannot ${method} at ${reprFloat(flowRate)} µL/s`);
}

function doubtDirection(volume: number): void {
  if (volume < 0) doubt("below-minimum", `a volume of ${shown(volume)} makes the plunger go the wrong way`);
}

/** Goes to the place, lets `step` check and change the pipette there, and records what that returns. */
function workAt(
  self: Instrument,
  action: string,
  place: Location | Disposal,
  step: (well: Well | undefined, height: number) => [params: Params, seconds: number, units: Record<string, string>],
): void {
  const well = place instanceof Location ? place.well : undefined;
  if (place instanceof Location && well) {
    if (place.isMeniscus) checkMeniscus(self, action, well);
    const travel = travelTo(self, place);
    const [params, seconds, units] = step(well, heightIn(well, place));
    noteLocation(self, place);
    self.perform(action, Object.assign(params, wellParams(well, place)), travel + seconds, well.labware, units);
    return;
  }
  if (place instanceof Disposal) moveToDisposal(self, place);
  else if (!place.isSameAs(lastLocationOf(self))) moveTo(self, place);
  const [params, seconds, units] = step(undefined, 0);
  self.perform(`${action}_in_place`, params, seconds, undefined, units);
}

function checkRoom(self: Instrument, volume: number): void {
  const { robot, held, workingVolume, title } = self;
  if (robot.usesEngine ? volume <= workingVolume - held + TOLERANCE : held + volume <= workingVolume) return;
  const holder = workingVolume < self.volumes[1] ? `the tip of ${title}` : title;
  const already = held > 0 ? ` and already holds ${shown(held)}` : "";
  const message = `cannot aspirate ${shown(volume)}: ${holder} takes ${shown(workingVolume)}${already}`;
  throw robot.usesEngine ? refusal("InvalidAspirateVolumeError", message) : pyError("AssertionError", message);
}

export function aspirate(self: Instrument, stroke: Stroke, place: Place, mayProbe = true): void {
  const { robot } = self;
  if (place instanceof Disposal) throw valueError(`cannot aspirate from the ${place.text}`);
  const location = place instanceof Location ? place : place.bottom(numberOf(self.clearances[0], "a clearance"));
  checkTakesLiquid(self, "aspirate", location);
  const asked = askedVolume(self, stroke);
  const volume = asked ?? roomIn(self);
  const flowRate = self.flowRates[0] * (stroke.rate ?? 1);
  if (self.detectsLiquid && mayProbe && self.held === 0 && location.well) probe(self, location.well);
  robot.log(`Aspirating ${reprFloat(volume)} uL from ${location.text} at ${reprFloat(flowRate)} uL/sec`);
  checkStroke(self, "aspirate", volume, flowRate);
  workAt(self, "aspirate", location, (well, height) => {
    self.requireTip("aspirate with");
    if (!well && robot.usesEngine && !self.isPrimed) {
      const message = "after a blow-out, aspirate from a well or call prepare_to_aspirate() first";
      throw refusal("PipetteNotReadyToAspirateError", message);
    }
    checkRoom(self, volume);
    if (asked === undefined && volume === 0 && self.held === 0)
      doubt("below-minimum", "at this API level an empty tip draws nothing unless it is given a volume");
    doubtDirection(volume);
    const drawn = Math.max(0, Math.min(volume, self.workingVolume - self.held));
    const priming = self.isPrimed ? 0 : SECONDS.prime;
    self.held += robot.usesEngine ? drawn : volume;
    self.isHeldWhole &&= asked === undefined || stroke.isWhole === true;
    // A robot readies the plunger by itself only in a well that it has as labware.
    if (!self.isPrimed && (!well || well.labware.isFixedTrash)) self.perform("prepare_to_aspirate", {}, 0);
    self.isPrimed = true;
    self.shadow.aspirate(well, height, drawn);
    return [{ volume: drawn, flow_rate: flowRate }, priming + drawn / flowRate, FLOW_UNITS];
  });
}

function checkContents(self: Instrument, volume: number): void {
  const { robot, held, title } = self;
  if (robot.usesEngine && !self.isPrimed)
    throw refusal("InvalidDispenseVolumeError", `${title} has nothing to dispense, since its tip was blown out`);
  if (robot.has("refusing to dispense more than is held") && held - volume < -TOLERANCE)
    throw refusal("InvalidDispenseVolumeError", `cannot dispense ${shown(volume)}: ${title} holds ${shown(held)}`);
}

export function dispense(self: Instrument, stroke: Stroke, place: Place, pushOut?: number): void {
  const { robot } = self;
  if (pushOut) robot.require("push_out");
  let target: Location | Disposal;
  if (place instanceof Location || place instanceof Disposal) target = place;
  else target = place.labware.isFixedTrash ? place.top() : place.bottom(numberOf(self.clearances[1], "a clearance"));
  if (target instanceof Location) checkTakesLiquid(self, "dispense", target);
  const asked = askedVolume(self, stroke);
  const volume = asked ?? self.held;
  const flowRate = self.flowRates[1] * (stroke.rate ?? 1);
  robot.log(`Dispensing ${reprFloat(volume)} uL into ${target.text} at ${reprFloat(flowRate)} uL/sec`);
  checkStroke(self, "dispense", volume, flowRate);
  if (pushOut !== undefined && !(pushOut >= 0 && Number.isFinite(pushOut)))
    throw refusal("InvalidPushOutVolumeError", `push_out cannot be ${pushOut} µL`);
  workAt(self, "dispense", target, (well, height) => {
    self.requireTip("dispense with");
    checkContents(self, volume);
    const given = Math.max(0, Math.min(volume, self.held));
    doubtDirection(volume);
    self.shadow.doubtDispense(well, volume);
    self.held -= Math.min(volume, self.held);
    self.isHeldWhole &&= asked === undefined || stroke.isWhole === true;
    self.shadow.dispense(well, height, given);
    const params = { volume: given, flow_rate: flowRate };
    if (pushOut === undefined) return [params, given / flowRate, FLOW_UNITS];
    return [{ ...params, push_out: pushOut }, (given + pushOut) / flowRate, UNITS];
  });
}

export function mix(self: Instrument, repetitions: Value, stroke: Stroke, place: Value | undefined): void {
  const { robot } = self;
  self.requireTip("mix with");
  const volume = askedVolume(self, stroke) ?? roomIn(self);
  const here = (): Place => placeFor(self, "mix", undefined);
  const strokes = (): void => {
    aspirate(self, stroke, placeFor(self, "mix", place));
    for (let left = numberOf(repetitions, "repetitions"); left > 1; left--) {
      tick();
      dispense(self, stroke, here(), robot.has("mixing without a push-out") ? 0 : undefined);
      aspirate(self, stroke, here(), !robot.has("mixing with one probe"));
    }
    dispense(self, stroke, here());
  };
  const text = `Mixing ${str(repetitions)} times with a volume of ${reprFloat(volume)} ul`;
  robot.logging(text, () => self.shadow.during("mixing", strokes));
}

export function blowOut(self: Instrument, place: Place): void {
  const target = place instanceof Location || place instanceof Disposal ? place : place.top();
  self.robot.log(`Blowing out ${target instanceof Disposal ? "into" : "at"} ${target.text}`);
  workAt(self, "blow_out", target, (well, height) => {
    if (!self.hasTip) doubt("no-tip", `${self.title} has no tip to blow out`);
    const flowRate = self.flowRates[2];
    const seconds = SECONDS.blowOut + Math.max(0, self.held) / flowRate;
    self.noteEmpty(false);
    self.shadow.dispense(well, height);
    return [{ flow_rate: flowRate }, seconds, BLOW_UNITS];
  });
}

/** Whichever pipette went there. */
function lastWell({ robot }: Instrument, method: string): Well {
  const well = robot.lastLocation instanceof Location ? robot.lastLocation.well : undefined;
  if (well) return well;
  throw pyError("RuntimeError", `${method}() works in the well that the pipette last went to, but it is not at a well`);
}

export function airGap(self: Instrument, stroke: Stroke, height = 5): void {
  self.robot.logging("Air gap", () => {
    self.requireTip("draw air with");
    const location = lastWell(self, "air_gap").top(height);
    self.shadow.during("air", () => aspirate(self, stroke, location));
  });
}

export function touchTip(self: Instrument, given?: Well, radius = 1, depth = -1, asked = 60): void {
  const { robot } = self;
  robot.log("Touching tip");
  self.requireTip("touch");
  const well = given ?? lastWell(self, "touch_tip");
  const { labware, definition } = well;
  if (labware.definition.quirks.includes("touchTipDisabled")) return;
  if (labware.isTipRack && robot.usesEngine)
    throw refusal("LabwareIsTipRackError", `cannot touch the tip in ${labware.title}, which is a tip rack`);
  const isRevised = robot.has("the revised touch_tip");
  const speed = Math.min(
    TOUCH_SPEEDS.most,
    Math.max(asked, isRevised ? TOUCH_SPEEDS.least : TOUCH_SPEEDS.leastAtFirst),
  );
  const location = well.top(isRevised ? depth : 0);
  const travel = travelTo(self, location);
  // Across and back to the middle, then out to the back and across to the front.
  const path = Math.abs(radius) * (2 * definition.xSize + 1.5 * definition.ySize);
  const params = { radius, speed, ...wellParams(well, well.top(depth)) };
  noteLocation(self, location);
  self.perform("touch_tip", params, travel + path / speed, labware, { speed: "mm/s" });
}

function requireEmpty(self: Instrument, method: string): void {
  if (self.held === 0) return;
  throw refusal(
    "CommandPreconditionViolated",
    `${method}() needs an empty tip, but ${self.title} holds ${shown(self.held)}`,
  );
}

export function prepareToAspirate(self: Instrument): void {
  requireEmpty(self, "prepare_to_aspirate");
  self.isPrimed = true;
  self.perform("prepare_to_aspirate", {}, SECONDS.prime);
}

export function configureForVolume(self: Instrument, volume: number): void {
  requireEmpty(self, "configure_for_volume");
  if (!(volume >= 0 && Number.isFinite(volume)))
    throw refusal("CommandParameterLimitViolated", `cannot configure for ${volume} µL`);
  const { volumes, lowVolumes } = self.model;
  self.volumes = lowVolumes && volume < volumes[0] ? lowVolumes : volumes;
  self.shadow.noteVolumes();
  self.perform("configure_for_volume", { volume, ...overlapParams(self.robot) }, 0, undefined, {
    volume: UNITS.volume,
  });
}
