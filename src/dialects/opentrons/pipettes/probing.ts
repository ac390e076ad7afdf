// Sensing liquid with the tip. The vendor's simulator finds every well full, and so does this.
import { PyFloat, type Value } from "../../../python/core/index.ts";
import { refusal } from "../errors.ts";
import type { Well } from "../labware/well.ts";
import { doubt } from "./doubts.ts";
import type { Instrument } from "./instrument.ts";
import { noteLocation, onlyForDispensing, travelTo, wellParams } from "./motion.ts";
import { SECONDS } from "./travel.ts";

/** mm above the well. */
const START_HEIGHT = 2;

class Probed {
  readonly wells = new Set<Well>();
}

/** The command fails on a robot that finds no liquid, so a run never goes on along a path that assumed some. */
export function probe(self: Instrument, well: Well): void {
  self.requireTip("sense liquid with");
  if (!self.isPrimed)
    throw refusal(
      "PipetteNotReadyToAspirateError",
      "after a blow-out, call prepare_to_aspirate() before sensing liquid",
    );
  if (self.held !== 0) throw refusal("TipNotEmptyError", `${self.title} can sense liquid only with an empty tip`);
  const start = well.top(START_HEIGHT);
  const travel = travelTo(self, start, undefined, false);
  noteLocation(self, well.top());
  self.robot.part(Probed).wells.add(well);
  self.shadow.doubtPresence(well);
  self.perform("liquid_probe", wellParams(well, start), travel + SECONDS.probe, well.labware);
}

export function measureHeight(self: Instrument, well: Well): Value {
  probe(self, well);
  const { depth } = well.definition;
  doubt("readings", `the liquid's height is taken to be the well's full depth, ${depth} mm`);
  return new PyFloat(depth);
}

/** To follow a falling surface the robot needs the well's inner shape, which no labware has at these levels. */
export function checkMeniscus({ robot }: Instrument, action: string, well: Well): void {
  if (action !== "dispense") throw onlyForDispensing();
  if (robot.part(Probed).wells.has(well)) return;
  const message = `the meniscus of ${well.logName} is not known; call require_liquid_presence() on it first`;
  throw refusal("LiquidHeightUnknownError", message);
}
