// Using some of a pipette's nozzles.
import type { Params } from "../../../lab/records.ts";
import { isTrue, None, PyList, repr, str, typeError, type Value, valueError } from "../../../python/core/index.ts";
import { isAbsent } from "../arguments.ts";
import { apiEnum, publish } from "../define-api.ts";
import { refusal } from "../errors.ts";
import type { Instrument } from "./instrument.ts";

const STYLES = apiEnum("NozzleLayout", {
  COLUMN: "COLUMN",
  PARTIAL_COLUMN: "PARTIAL_COLUMN",
  SINGLE: "SINGLE",
  ROW: "ROW",
  QUADRANT: "QUADRANT",
  ALL: "ALL",
});
publish(STYLES);

const CHANNELS_NEEDED: Record<string, number | undefined> = { COLUMN: 96, ROW: 96, PARTIAL_COLUMN: 8 };

/** A robot takes a COLUMN or a ROW from its other end too, but then uses a single nozzle without a word. */
const STARTS: Record<string, string[] | undefined> = {
  COLUMN: ["A1", "A12"],
  ROW: ["A1", "H1"],
  PARTIAL_COLUMN: ["H1"],
};

/** The primary nozzle, and the one at the other corner of the rectangle in use. */
function cornersOf({ model, title }: Instrument, style: string, given: Value, end: Value): [string, string] {
  const needed = CHANNELS_NEEDED[style] ?? model.channels;
  if (needed !== model.channels) throw valueError(`the ${style} layout needs a pipette with ${needed} channels`);
  const start = str(given);
  const choices = STARTS[style] ?? (model.channels === 96 ? ["A1", "H1", "A12", "H12"] : ["A1", "H1"]);
  if (!choices.includes(start))
    throw valueError(
      `a ${style} layout of ${title} needs start= ${choices.map(repr).join(" or ")}, not ${repr(given)}`,
    );
  if (style === "PARTIAL_COLUMN") {
    if (/^[B-G]1$/.test(str(end))) return [start, str(end)];
    throw valueError(`a PARTIAL_COLUMN layout needs end= one of 'B1' to 'G1', not ${repr(end)}`);
  }
  if (isTrue(end)) throw valueError(`a ${style} layout takes no end=`);
  if (style === "COLUMN") return [start, `H${start.slice(1)}`];
  return [start, style === "ROW" ? `${start[0]}12` : start];
}

export function configureNozzles(
  self: Instrument,
  ...[given, start = None, end = None, frontRight = None, backLeft = None, racks]: Value[]
): void {
  const style = Object.values(STYLES).find((one) => one === given)?.name;
  if (!style) throw typeError(`style must be a layout from opentrons.protocol_api, such as SINGLE, not ${repr(given)}`);
  if (style === "QUADRANT") throw refusal("UnsupportedAPIError", "no robot takes the QUADRANT layout yet");
  if (style !== "COLUMN" && style !== "ALL") self.robot.require("a SINGLE, ROW or PARTIAL_COLUMN layout");
  const corners = style === "ALL" ? undefined : cornersOf(self, style, start, end);
  if (corners && (isTrue(frontRight) || isTrue(backLeft)))
    throw valueError(`a ${style} layout takes no front_right= or back_left=`);
  if (self.hasTip)
    throw refusal("CommandPreconditionViolated", `${self.title} must drop its tips before its layout changes`);
  if (self.model.channels === 1) throw refusal("CommandPreconditionViolated", `${self.title} has only one nozzle`);
  self.shadow.pipette.useNozzles(...(corners ?? []));
  self.tipRacks = !isAbsent(racks) && isTrue(racks) ? racks : new PyList([]);
  const layout: Params = corners ? { style, primary_nozzle: corners[0] } : { style };
  if (corners && style === "PARTIAL_COLUMN")
    Object.assign(layout, { style: "QUADRANT", front_right_nozzle: corners[0], back_left_nozzle: corners[1] });
  self.perform("configure_nozzle_layout", { configuration_params: layout }, 0);
}
