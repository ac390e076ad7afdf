// Picking tips up and dropping them.
import type { Params } from "../../../lab/records.ts";
import { isTrue, pyError, typeError, type Value, valueError } from "../../../python/core/index.ts";
import { finite, isAbsent, numberOf } from "../arguments.ts";
import { Disposal, disposalsOf } from "../deck/disposal.ts";
import { refusal } from "../errors.ts";
import { Labware } from "../labware/labware.ts";
import { asWell, type Well } from "../labware/well.ts";
import { Location } from "../location.ts";
import { doubt } from "./doubts.ts";
import type { Instrument } from "./instrument.ts";
import { moveToDisposal, notAPlace, noteLocation, onlyForDispensing, travelTo, wellParams } from "./motion.ts";
import { nextTip, racksIn, tipsOf } from "./tip-racks.ts";
import { SECONDS } from "./travel.ts";

/** mm above a place's bottom, where the first levels let go of a tip. */
const EARLY_DROP_HEIGHT = 10;
const STANDARD_TIPS = [10, 20, 50, 200, 300, 1000];

export function checkRack({ model, title }: Instrument, rack: Labware): void {
  if (!rack.isTipRack || rack.wells.length === 0) throw valueError(`${rack.title} is not a tip rack`);
  const { capacity } = rack.definition.wells[0];
  if (rack.definition.namespace === "opentrons" && !model.tipVolumes.includes(capacity))
    doubt("labware", `the ${capacity} µL tips of ${rack.title} are not made for ${title}`);
}

/** Before the protocol engine, a pipette looks up its figures for the tip, and fails on a standard size that it lacks. */
function checkTipKnown({ model, title }: Instrument, { definition, labware }: Well): void {
  const volume = Math.trunc(Math.min(definition.capacity, model.volumes[1]));
  if (!STANDARD_TIPS.includes(volume) || model.tipVolumes.includes(volume)) return;
  throw pyError("KeyError", `${title} cannot use the ${volume} µL tips of ${labware.title}`);
}

function tipFrom(self: Instrument, racks: Labware[], start?: Well): Well {
  const layout = self.robot.has("tip tracking by nozzle layout") ? self.layout : undefined;
  return nextTip(self.title, racks, self.layout.active.length, start, layout);
}

export const upcomingTip = (self: Instrument): Well => tipFrom(self, racksIn(self.tipRacks), self.startingTip);

function tipAt(self: Instrument, place: Value | undefined): Well {
  if (isAbsent(place)) {
    if (self.startingTip && self.isPartial && self.robot.has("tip tracking by nozzle layout")) {
      const message = "starting_tip cannot be used with a partial nozzle layout; set it to None, or name the tip";
      throw refusal("CommandPreconditionViolated", message);
    }
    return upcomingTip(self);
  }
  const well = place instanceof Location ? place.well : asWell(place);
  if (well) return well;
  const rack = place instanceof Location ? place.labware : place;
  if (rack instanceof Labware) return tipFrom(self, [rack]);
  throw notAPlace("pick_up_tip", "a tip rack, or a well of one", place);
}

/** All 96 nozzles need the rack held down by its adapter, whose posts are in the way of fewer. */
function checkAdapter({ model, isPartial }: Instrument, { seat, definition, title }: Labware): void {
  if (model.channels !== 96) return;
  const adapter = seat instanceof Labware ? seat.definition : undefined;
  if (isPartial && adapter && adapter.size.z > definition.size.z)
    throw refusal("PartialTipMovementNotAllowedError", `for fewer than 96 tips, ${title} must not be on an adapter`);
  if (isPartial || adapter?.quirks.includes("tiprackAdapterFor96Channel")) return;
  const message = `for all 96 tips at once, load ${title} with adapter='opentrons_flex_96_tiprack_adapter'`;
  throw refusal("UnsuitableTiprackForPipetteMotion", message);
}

export function pickUpTip(self: Instrument, ...[place, presses, increment, primes]: (Value | undefined)[]): void {
  const { robot, model } = self;
  if (!isAbsent(presses)) robot.require("pick_up_tip(presses=)");
  if (!isAbsent(increment)) robot.require("pick_up_tip(increment=)");
  if (!isAbsent(primes)) robot.require("pick_up_tip(prep_after=)");
  const well = tipAt(self, place);
  const rack = well.labware;
  checkRack(self, rack);
  robot.log(`Picking up tip from ${well.logName}`);
  checkAdapter(self, rack);
  const location = place instanceof Location && place.well ? place : well.top();
  const params = wellParams(well, location);
  const pressCount = isAbsent(presses) ? model.presses : Math.max(0, numberOf(presses, "presses"));
  if (pressCount !== model.presses) params.presses = pressCount;
  if (!isAbsent(increment)) params.increment = finite(increment, "increment");
  if (self.pickUpCurrent !== undefined) params.pick_up_current = self.pickUpCurrent;
  const travel = travelTo(self, location);
  if (self.hasTip) {
    const kind = robot.usesEngine ? "TipAttachedError" : "UnexpectedTipAttachError";
    throw refusal(kind, `${self.title} already has a tip; drop or return it first`);
  }
  if (!robot.usesEngine) checkTipKnown(self, well);
  tipsOf(rack).useUnder(well, self.layout);
  noteLocation(self, location);
  self.hasTip = true;
  self.tipOrigin = well;
  self.tipVolume = robot.usesEngine ? Math.trunc(well.definition.capacity) : well.definition.capacity;
  self.tipLength = (rack.definition.tips?.length ?? 0) - model.tipOverlap;
  self.noteEmpty(robot.usesEngine || (isAbsent(primes) ? robot.has("pick_up_tip(prep_after=)") : isTrue(primes)));
  self.shadow.pickUp(well);
  const seconds = self.layout.active.length === 96 ? SECONDS.fullRack : SECONDS.pickUp + pressCount * SECONDS.press;
  self.perform("pick_up_tip", params, travel + seconds, rack);
}

export function trashOf(self: Instrument): Value {
  const trash = self.trash ?? disposalsOf(self.robot)[0];
  if (trash !== undefined) return trash;
  throw refusal("NoTrashDefinedError", "the deck has no trash; call load_trash_bin() or load_waste_chute() first");
}

export function wasteOf(self: Instrument): Well | Disposal {
  const trash = trashOf(self);
  if (trash instanceof Disposal) return trash;
  if (trash instanceof Labware && trash.wells.length > 0) return trash.wells[0];
  throw typeError("trash_container must be labware, a trash bin or the waste chute");
}

function usualDropPoint(self: Instrument, well: Well): Location {
  const { robot } = self;
  const { isFixedTrash, definition, title } = well.labware;
  if (isFixedTrash) return well.top();
  if (!robot.has("dropping tips at the return height")) return well.bottom(EARLY_DROP_HEIGHT);
  if (definition.tips) return well.top(-self.returnHeight * definition.tips.length);
  if (robot.usesEngine) return well.top();
  throw pyError(
    "AssertionError",
    `${title} is not a tip rack; to drop a tip there, give a location such as well.top()`,
  );
}

function letGo(self: Instrument, action: string, params: Params, travel: number, well?: Well): void {
  if (self.robot.usesEngine) self.requireTip("drop");
  else if (!self.hasTip) doubt("no-tip", `${self.title} has no tip to drop`);
  self.hasTip = false;
  self.tipOrigin = undefined;
  self.noteEmpty(false);
  self.shadow.drop(well);
  const seconds = self.layout.active.length === 96 ? SECONDS.fullRack : SECONDS.drop;
  self.perform(action, params, travel + seconds, well?.labware);
}

export function dropTip(self: Instrument, given?: Value, homeAfter?: Value): void {
  const { robot } = self;
  const place = isAbsent(given) ? wasteOf(self) : given;
  const homing: Params = isAbsent(homeAfter) ? {} : { home_after: isTrue(homeAfter) };
  if (place instanceof Disposal) {
    robot.log(`Dropping tip into ${place.text}`);
    self.requireTip("drop");
    moveToDisposal(self, place, undefined, isAbsent(given) || !robot.has("dropping tips at a bin's own offset"));
    letGo(self, "drop_tip_in_place", homing, 0);
    return;
  }
  const well = place instanceof Location ? place.well : asWell(place);
  if (!well) throw notAPlace("drop_tip", "a well, a location in a well, or a trash", place);
  const { labware } = well;
  robot.log(`Dropping tip into ${well.logName}`);
  if (labware.isTipRack) checkAdapter(self, labware);
  if (labware.isTipRack && self.isPartial)
    throw refusal(
      "UnexpectedProtocolError",
      "tips cannot go back into a rack with a partial nozzle layout; drop them in the trash",
    );
  const location = place instanceof Location ? place : usualDropPoint(self, well);
  if (location.isMeniscus) throw onlyForDispensing();
  const travel = travelTo(self, location);
  const params = { ...wellParams(well, location), ...homing };
  if (isAbsent(given) && robot.has("spreading tips over the trash")) params.alternate_drop_location = true;
  letGo(self, "drop_tip", params, travel, well);
  if (robot.usesEngine) noteLocation(self, location === place ? location : undefined);
  if (labware.isTipRack && robot.has("using returned tips again"))
    tipsOf(labware).putBack(tipsOf(labware).below(well, self.model.channels));
}

export function returnTip(self: Instrument, homeAfter?: Value): void {
  self.robot.logging("Returning tip", () => {
    if (!self.tipOrigin) throw typeError(`${self.title} has no tip to return`);
    dropTip(self, self.tipOrigin, homeAfter);
  });
}
