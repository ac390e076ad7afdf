// From a step of the Opentrons dialect to the robot's commands. The ids on the robot are the protocol's own names.
import type { Json, Params } from "../../lab/records.ts";
import type { DriverCommand, DriverContext } from "../driver.ts";
import { isRecord, own } from "../remote.ts";
import type { RobotCommand } from "./vendor-data.ts";

export class Untranslatable extends Error {}

const ID_KEYS = new Map([
  ["mount", "pipetteId"],
  ["module", "moduleId"],
  ["labware", "labwareId"],
]);
const RENAMED = new Map([
  ["blow_out", "blowout"],
  ["set_offset", "reloadLabware"],
]);

/** A run that is driven over HTTP has no fixed trash as labware, only as an area whose top is that of the one well. */
const FIXED_TRASH = new Map([
  ["opentrons/opentrons_1_trash_1100ml_fixed/1", { area: "fixedTrash", depth: 0 }],
  ["opentrons/opentrons_1_trash_3200ml_fixed/1", { area: "movableTrashA3", depth: 40 }],
]);
const IN_PLACE = new Map([
  ["aspirate", "aspirateInPlace"],
  ["dispense", "dispenseInPlace"],
  ["blowout", "blowOutInPlace"],
  ["dropTip", "dropTipInPlace"],
]);

const camelCase = (name: string): string => name.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase());

function inRobotWords(params: Params): Params {
  const convert = (value: Json): Json => {
    if (own(value, "off_deck") === true) return "offDeck";
    return Array.isArray(value) ? value.map(convert) : isRecord(value) ? inRobotWords(value) : value;
  };
  return Object.fromEntries(
    Object.entries(params).map(([key, value]) => [ID_KEYS.get(key) ?? camelCase(key), convert(value)]),
  );
}

function atFixedTrash({ commandType, params }: RobotCommand, area: string, depth: number): RobotCommand[] {
  const { labwareId: _labware, wellName: _well, wellLocation, alternateDropLocation = false, ...rest } = params;
  const [x, y, z] = ["x", "y", "z"].map((axis) => Number(own(own(wellLocation, "offset"), axis) ?? 0));
  const offset = { x, y, z: own(wellLocation, "origin") === "bottom" ? z - depth : z };
  const place = { addressableAreaName: area, offset, alternateDropLocation, ignoreTipConfiguration: true };
  const move = (more: Params) => ({ commandType: "moveToAddressableAreaForDropTip", params: { ...more, ...place } });
  if (commandType === "moveToWell") return [move(rest)];
  const inPlace = IN_PLACE.get(commandType);
  if (!inPlace)
    throw new Untranslatable("the robot can only move, aspirate, dispense, blow out and drop tips at its fixed trash");
  return [move({ pipetteId: rest.pipetteId }), { commandType: inPlace, params: rest }];
}

/** A person makes the move first. The robot's own pause would leave the run unable to take further commands. */
export const isMoveByHand = ({ action, params }: DriverCommand): boolean =>
  action === "move_labware" && params.strategy === "manual_move_with_pause";

export function translate(command: DriverCommand, context: DriverContext): RobotCommand[] {
  const { action, labware } = command;
  const commandType = RENAMED.get(action) ?? camelCase(action);
  const params = action === "set_offset" ? {} : inRobotWords(command.params);
  if (labware.length > 1) throw new Untranslatable("a command of the robot works on one piece of labware");
  // These name labware only so that its other steps wait.
  const isBystander = action.includes("/") || action === "move_to_coordinates";
  if (labware.length === 1 && !isBystander) params.labwareId = labware[0];
  if (action === "load_pipette") params.mount = params.pipetteId;
  if (typeof params.strategy === "string")
    params.strategy = isMoveByHand(command) ? "manualMoveWithoutPause" : camelCase(params.strategy);
  const trash = labware.length === 1 && FIXED_TRASH.get(String(context.resource(labware[0])?.properties.uri));
  const translated = { commandType, params };
  if (trash && "wellName" in params) return atFixedTrash(translated, trash.area, trash.depth);
  // Up to API level 2.13, a protocol may ask for that.
  if (own(params.wellLocation, "origin") === "bottom" && Number(own(own(params.wellLocation, "offset"), "z")) < 0)
    throw new Untranslatable("the robot's HTTP API takes no place below the bottom of a well");
  return [translated];
}
