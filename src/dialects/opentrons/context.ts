// The ProtocolContext's own methods. Pipettes, modules, the deck and parameters add theirs in their folders.
import {
  builtinsModule,
  callMethod,
  isTrue,
  None,
  PyDict,
  PyFloat,
  PyList,
  repr,
  str,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { Parameters } from "../parameters.ts";
import { run } from "../run.ts";
import { numberOf } from "./arguments.ts";
import { action, defineApi } from "./define-api.ts";
import { definitionFrom, definitionNamed } from "./labware/definitions.ts";
import type { Labware } from "./labware/labware.ts";
import { loadAdapter, loadLabware, withAdapter } from "./labware/load.ts";
import { collectParameters } from "./parameters/index.ts";
import { contextType, type Robot } from "./robot.ts";
import { OFF_DECK, offDeck, type Seat, slotNamed } from "./seats.ts";
import { versionOf } from "./version.ts";

const HOMING_SECONDS = { "OT-2": 10, Flex: 15 } as const;

class Lights {
  areOn = false;
}

export function setRailLights(robot: Robot, on: Value): void {
  robot.part(Lights).areOn = isTrue(on);
  robot.perform("set_rail_lights", { on: isTrue(on) }, 0);
}

function seatAt(robot: Robot, location: Value): Seat {
  if (location !== OFF_DECK) return slotNamed(robot, location);
  robot.require("loading labware off the deck");
  return offDeck;
}

function loadByName(robot: Robot, ...[name, location, label, namespace, version, adapter]: Value[]): Labware {
  const seat = withAdapter(robot, seatAt(robot, location), adapter, namespace);
  return loadLabware(robot, definitionNamed(robot, name, namespace, version), seat, label);
}

const messageOf = (message: Value | undefined): string | undefined =>
  message !== undefined && isTrue(message) ? str(message) : undefined;

function delay(robot: Robot, seconds: Value = 0, minutes: Value = 0, given?: Value): void {
  const asked = numberOf(seconds, "seconds") + 60 * numberOf(minutes, "minutes");
  if (!(Math.abs(asked) < 1e13)) throw valueError(`a delay cannot last ${repr(new PyFloat(asked))} seconds`);
  const total = Math.round(asked * 1e6) / 1e6;
  const whole = Math.floor(total / 60);
  const rest = repr(callMethod(builtinsModule, "round", [new PyFloat(total - 60 * whole), 3]));
  const message = messageOf(given);
  robot.log(`Delaying for ${whole} minutes and ${rest} seconds${message ? `. ${message}` : ""}`);
  const duration = Math.max(0, total);
  robot.perform("wait_for_duration", { seconds: duration, ...(message && { message }) }, duration, { isExact: true });
}

function comment(robot: Robot, given: Value): void {
  const message = str(given);
  robot.log(message);
  robot.perform("comment", { message }, 0);
}

defineApi<Robot>(
  contextType,
  {
    "load_labware(load_name, location, label?, namespace?, version?, adapter?)": loadByName,
    "load_labware_by_name(load_name, location, label?, namespace?, version?)": (
      robot,
      name,
      location,
      label,
      namespace,
      version = 1,
    ) => loadByName(robot, name, location, label, namespace, version),
    "load_labware_from_definition(labware_def, location, label?)": (robot, definition, location, label) =>
      loadLabware(robot, definitionFrom(robot, definition), seatAt(robot, location), label),
    "load_adapter(load_name, location, namespace?, version?)": (robot, name, location, namespace, version) =>
      loadAdapter(robot, definitionNamed(robot, name, namespace, version), seatAt(robot, location)),
    "load_adapter_from_definition(adapter_def, location)": (robot, definition, location) =>
      loadAdapter(robot, definitionFrom(robot, definition), seatAt(robot, location)),
    "comment(msg)": action(comment),
    "delay(seconds?, minutes?, msg?)": action(delay),
    "pause(msg?)": action((robot, given) => {
      const message = messageOf(given);
      robot.log(`Pausing robot operation${message ? `: ${message}` : ""}`);
      robot.perform("wait_for_resume", message ? { message } : {}, 0);
    }),
    "resume()": action((robot) => robot.log("Resuming robot operation")),
    "home()": action((robot) => {
      robot.noteHomed();
      robot.forgetLocation();
      robot.perform("home", {}, HOMING_SECONDS[robot.type]);
    }),
    "set_rail_lights(on)": action(setRailLights),
    // Protocols skip waits and pauses when they are simulated, so the dry run before a real one must not be.
    "is_simulating()": () => !run.isForARun,
    "commands()": (robot) => new PyList([...robot.logTexts]),
    "clear_commands()": action((robot) => {
      robot.logTexts = [];
    }),
    "cleanup()": () => None,
  },
  {
    api_version: (robot) => versionOf(robot.level),
    bundled_data: (robot) => robot.bundledData,
    rail_lights_on: (robot) => robot.part(Lights).areOn,
    params: (robot) => robot.params ?? collectParameters(undefined, new Parameters({}), () => {}),
    door_closed: () => true,
    loaded_labwares: (robot) =>
      PyDict.from(robot.labware.flatMap((labware) => (labware.slot?.number ? [[labware.slot.number, labware]] : []))),
    location_cache: [
      (robot) => robot.lastLocation ?? None,
      (robot, location) => {
        [robot.lastLocation, robot.lastMount] = [location === None ? undefined : location, undefined];
      },
    ],
  },
);
