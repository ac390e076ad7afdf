// Making a ProtocolContext.
import type { Device } from "../../lab/places.ts";
import type { Resource } from "../../lab/records.ts";
import {
  forEachEntry,
  None,
  nativeFunction,
  repr,
  str,
  thread,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { run } from "../run.ts";
import { API_LEVELS } from "./api-levels.ts";
import { isAbsent } from "./arguments.ts";
import { setUpDeck } from "./deck/index.ts";
import { definitionFrom } from "./labware/definitions.ts";
import { Robot, type RobotType } from "./robot.ts";
import { ApiVersion, readLevel } from "./version.ts";

/** The device is named after the type of robot, which is the name that a lab file must use. */
function deviceFor(type: RobotType): Device {
  const resource: Resource = {
    name: type.replace("-", ""),
    kind: "device",
    class: "OpentronsServiceResource",
    at: run.location(),
    properties: {},
  };
  return run.lab.addDevice(resource, {
    classes: ["OpentronsServiceResource", "LiquidHandlerServiceResource", "ServiceResource", "DeviceResource"],
    reachesAnywhere: false,
    needsLidOff: true,
    keepsOrder: true,
  });
}

export function startRobot(type: RobotType, level: number, ofProcess?: Device): Robot {
  const robot = new Robot(type, level, ofProcess ?? deviceFor(type));
  const { resource } = robot.device;
  Object.assign(resource.properties, { robot_type: type, api_level: `2.${level}` });
  run.ledger.noteResource(resource);
  robot.isInProcess = ofProcess !== undefined;
  robot.startAfresh();
  setUpDeck(robot);
  return robot;
}

export function robotTypeNamed(name: string): RobotType | undefined {
  return name === "OT-2" ? name : name === "Flex" || name === "OT-3" ? "Flex" : undefined;
}

/** What is wrong with this pair, if anything. */
export function mismatch(type: RobotType, level: number): string | undefined {
  const { since } = API_LEVELS["the Flex"];
  return type === "Flex" && level < since ? `the Flex needs API level 2.${since} or higher, not 2.${level}` : undefined;
}

export function checkedSetUp(version: Value, robotType: Value | undefined): [RobotType, number] {
  if (typeof version !== "string" && !(version instanceof ApiVersion))
    throw typeError(`the API level must be a str, such as '2.20', not ${typeName(version)}`);
  const [level, type] = [readLevel(str(version)), isAbsent(robotType) ? "OT-2" : robotTypeNamed(str(robotType))];
  if (typeof level === "string") throw valueError(level);
  if (!type) throw valueError(`robot_type must be 'OT-2' or 'Flex', not ${repr(robotType ?? None)}`);
  const fault = mismatch(type, level);
  if (fault) throw valueError(fault);
  return [type, level];
}

/** On a robot, `time.sleep` holds up all that follows, though the run log says nothing of it. */
export const sleepOn =
  (robot: Robot) =>
  (seconds: number): void => {
    robot.perform("wait_for_duration", { seconds }, seconds, { isExact: true });
  };

/** A simulated robot starts homed, as the vendor's does. */
export const getProtocolApi = (startsHomed: boolean): Value =>
  nativeFunction(
    "get_protocol_api(version, bundled_labware?, bundled_data?, extra_labware?, *, robot_type?)",
    (version, bundledLabware, data, extraLabware, robotType) => {
      const robot = startRobot(...checkedSetUp(version, robotType));
      for (const definitions of [bundledLabware, extraLabware])
        if (!isAbsent(definitions)) forEachEntry(definitions, (_, definition) => definitionFrom(robot, definition));
      if (!isAbsent(data)) robot.bundledData = data;
      thread.onSleep = sleepOn(robot);
      if (startsHomed) robot.noteHomed();
      return robot;
    },
  );
