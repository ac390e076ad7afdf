// Where a call sends the pipette, whether it may go there, and how a command names the place.
import { tidy, type Vector } from "../../../lab/geometry/definition.ts";
import { NOZZLE_PITCH, nozzleName } from "../../../lab/geometry/nozzles.ts";
import type { Params } from "../../../lab/records.ts";
import { isTrue, pyError, typeError, typeName, type Value, valueError } from "../../../python/core/index.ts";
import { finite, isAbsent, positive } from "../arguments.ts";
import { Disposal } from "../deck/disposal.ts";
import { checkPipetteMove } from "../deck/pipette-moves.ts";
import { refusal } from "../errors.ts";
import { asWell, belowBottom, type Well } from "../labware/well.ts";
import { Location } from "../location.ts";
import type { Instrument } from "./instrument.ts";
import { extentOf } from "./tip-search.ts";
import { Gantry, type Route, SECONDS } from "./travel.ts";

export type Place = Well | Location | Disposal;

/** What binary fractions can take from a height. */
const HEIGHT_SLACK = 1e-9;

/** Before the protocol engine, one pipette may carry on from where the other one was. */
export function lastLocationOf({ robot, mount }: Instrument): Location | undefined {
  const isOwn = !robot.usesEngine || robot.lastMount === mount;
  return isOwn && robot.lastLocation instanceof Location ? robot.lastLocation : undefined;
}

export function noteLocation({ robot, mount }: Instrument, location: Location | undefined): void {
  robot.lastLocation = location;
  robot.lastMount = mount;
}

export function notAPlace(method: string, wanted: string, given: Value): Value {
  const advice = typeName(given) === "list" ? ". Pick one of the list, or loop over it" : "";
  return typeError(`${method}() needs ${wanted}, not ${typeName(given)}${advice}`);
}

/** The place that was given, or else where the pipette is. */
export function placeFor(self: Instrument, method: string, given: Value | undefined): Place {
  if (given instanceof Location || given instanceof Disposal) return given;
  const well = asWell(given);
  if (well) return well;
  if (given !== undefined && isTrue(given)) throw notAPlace(method, "a well or a location", given);
  const last = lastLocationOf(self);
  if (last) return last;
  throw pyError("RuntimeError", `${method}() needs a location here, because ${self.title} is not at one`);
}

/** Above the well's bottom. */
export function heightIn(well: Well, { point, isMeniscus }: Location): number {
  // A simulated probe finds each well full.
  return isMeniscus ? well.definition.depth + point.z : point.z - well.labware.origin.z - well.definition.z;
}

const offsetOf = (x: number, y: number, z: number): Params => ({ x: tidy(x), y: tidy(y), z: tidy(z) });

/** From the well's nearer end, which keeps the number that the protocol wrote. */
export function wellParams(well: Well, location: Location): Params {
  const { point, isMeniscus } = location;
  if (isMeniscus)
    return { well_name: well.name, well_location: { origin: "meniscus", offset: offsetOf(0, 0, point.z) } };
  const { x, y, depth } = well.definition;
  const { origin } = well.labware;
  const height = heightIn(well, location);
  const isHigh = height > depth / 2;
  const offset = offsetOf(point.x - origin.x - x, point.y - origin.y - y, isHigh ? height - depth : height);
  return { well_name: well.name, well_location: { origin: isHigh ? "top" : "bottom", offset } };
}

/** Of a pipette that uses some of its nozzles, so that its housing hangs over other slots. */
function housingAt({ model, layout, hasTip, tipLength }: Instrument, well: Well, point: Vector) {
  const { left = 0, right = 0, back = 0, front = 0 } = model.body ?? {};
  const { rows, primary, active } = layout;
  const { height, width } = extentOf(layout);
  const { wells, definition } = well.labware;
  const isCentred = definition.quirks.includes("centerMultichannelOnWells");
  const isCentredAcross = isCentred && (wells.length === 1 || wells.length >= 96);
  const row = isCentred ? (active[0] % rows) + (height - 1) / 2 : primary % rows;
  const column = isCentredAcross
    ? Math.floor(active[0] / rows) + (width - 1) / 2
    : Math.floor((isCentred ? active[0] : primary) / rows);
  const [x, y, z] = [point.x - column * NOZZLE_PITCH, point.y + row * NOZZLE_PITCH, point.z + (hasTip ? tipLength : 0)];
  return {
    primaryNozzle: nozzleName(layout, primary),
    backLeft: { x: x + left, y: y + back, z },
    frontRight: { x: x + right, y: y + front, z },
  };
}

function checkClearance({ robot, model, title, hasTip, tipLength }: Instrument): void {
  const { highestZ } = robot;
  const reach = (model.reach ?? Number.POSITIVE_INFINITY) - (hasTip ? tipLength : 0);
  if (highestZ + 1 <= reach) return;
  const tallest = robot.labware.find((one) => one.slot && one.highestZ === highestZ)?.title ?? "a module";
  const message = `${tallest} stands ${tidy(highestZ)} mm high, and ${hasTip ? "the tip of " : ""}${title} rises only to ${tidy(reach)} mm`;
  throw refusal("LabwareHeightError", message);
}

/** The robot measures down from the well's top, and allows nothing for the rounding of that sum. */
function checkAboveBottom(well: Well, point: Vector): void {
  const height = point.z - well.top().point.z + well.definition.depth;
  if (height >= 0) return;
  if (height < -HEIGHT_SLACK) throw belowBottom(well, height);
  throw refusal(
    "OperationLocationNotInWellError",
    `the robot's rounding puts this just below the bottom of ${well.logName}; go a little higher, as with bottom(z=0.01)`,
  );
}

/** Checks the move, and returns its seconds. The protocol engine takes the new location only once the step has been made. */
export function travelTo(self: Instrument, location: Location, route?: Route, checksHousing = true): number {
  const { robot } = self;
  const { well, labware } = location;
  robot.requireHomed();
  const from = robot.lastLocation instanceof Location ? robot.lastLocation : undefined;
  const height = well ? heightIn(well, location) : 0;
  const point = well && location.isMeniscus ? well.bottom(height).point : location.point;
  if (!Number.isFinite(point.x + point.y + point.z)) throw valueError(`${self.title} cannot go to ${point.text}`);
  if (well && robot.usesEngine && height < HEIGHT_SLACK) checkAboveBottom(well, point);
  const partial = well && checksHousing && self.isPartial ? housingAt(self, well, point) : undefined;
  const slot = typeof location.target === "string" ? location.target : undefined;
  const to = robot.usesEngine && !well ? undefined : (labware ?? slot);
  checkPipetteMove(robot, { channels: self.model.channels, to, partial });
  if (!robot.usesEngine && labware !== from?.labware && !route?.isDirect) checkClearance(self);
  if (!robot.usesEngine) noteLocation(self, location);
  return robot.part(Gantry).go(self, point, well, route);
}

function routeParams({ speed }: Instrument, route: Route = {}): Params {
  const params: Params = { speed: route.speed ?? speed };
  if (route.isDirect) params.force_direct = true;
  if (route.leastHeight !== undefined) params.minimum_z_height = route.leastHeight;
  return params;
}

const SPEED_UNITS = { speed: "mm/s" };

export const onlyForDispensing = (): Value =>
  refusal("OperationLocationNotInWellError", "at this API level, a robot can only dispense at a well's meniscus()");

/** A move as a command of its own. */
export function moveTo(self: Instrument, location: Location, route?: Route): void {
  const { well, point } = location;
  if (location.isMeniscus) throw onlyForDispensing();
  const seconds = travelTo(self, location, route, false);
  noteLocation(self, location);
  const place = well ? wellParams(well, location) : { coordinates: offsetOf(point.x, point.y, point.z) };
  const params = { ...place, ...routeParams(self, route) };
  self.perform(well ? "move_to_well" : "move_to_coordinates", params, seconds, location.labware, SPEED_UNITS);
}

/** With `spreadsTips`, the robot goes to each side of a bin in turn. */
export function moveToDisposal(self: Instrument, disposal: Disposal, route?: Route, spreadsTips = false): void {
  const { robot, model } = self;
  robot.requireHomed();
  checkPipetteMove(robot, { channels: model.channels, to: disposal });
  noteLocation(self, undefined);
  const { x, y, z } = disposal.offset;
  const params = {
    addressable_area_name: disposal.areaFor(model.channels),
    offset: { x, y, z },
    ...routeParams(self, route),
  };
  const seconds = robot.part(Gantry).go(self, disposal.pointFor(model.channels), undefined, route);
  if (disposal.kind === "chute") self.perform("move_to_addressable_area", params, seconds, undefined, SPEED_UNITS);
  else {
    const forBin = { ...params, alternate_drop_location: spreadsTips, ignore_tip_configuration: true };
    self.perform("move_to_addressable_area_for_drop_tip", forBin, seconds, undefined, SPEED_UNITS);
  }
}

export function moveAsAsked(self: Instrument, ...[place, isDirect, leastHeight, speed, isLogged]: Value[]): void {
  if (!(place instanceof Location || place instanceof Disposal))
    throw notAPlace("move_to", "a location, such as well.top()", place);
  const route = {
    isDirect: isDirect !== undefined && isTrue(isDirect),
    leastHeight: isAbsent(leastHeight) ? undefined : finite(leastHeight, "minimum_z_height"),
    speed: isAbsent(speed) || !isTrue(speed) ? undefined : positive(speed, "speed"),
  };
  if (isLogged === undefined || isTrue(isLogged)) self.robot.log(`Moving to ${place.text}`);
  if (place instanceof Disposal) moveToDisposal(self, place, route);
  else moveTo(self, place, route);
}

export function homeAxes(self: Instrument, ...parts: ("Z" | "Plunger")[]): void {
  self.robot.perform("home", { axes: parts.map((part) => self.mount + part) }, SECONDS.home * parts.length);
}
