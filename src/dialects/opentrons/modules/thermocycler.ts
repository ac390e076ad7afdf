import type { Params } from "../../../lab/records.ts";
import {
  asSize,
  binaryOperation,
  callMethod,
  isMapping,
  isTrue,
  itemsOf,
  None,
  OPERATORS,
  PyFloat,
  pyError,
  repr,
  str,
  typeError,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { isAbsent, numberOf, resolved } from "../arguments.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import { Location } from "../location.ts";
import { Point } from "../point.ts";
import { type Bands, CELSIUS, Heater, rampSeconds } from "./heater.ts";
import { Module, moduleType, type Range } from "./module.ts";
import { celsiusText, temperatureOf } from "./numbers.ts";

/** The block's rates and the lid's travel are those of the vendor's own estimator. */
const BLOCK_BANDS: Bands = [
  [23, 4, 0.1],
  [70, 4, 1],
  [Infinity, 2, 2],
];
const LID_BANDS: Bands = [[Infinity, 0.5, 0.05]];
const LID_SECONDS = 24;
/** Above the OT-2's trash, where the pipette waits while the lid moves. */
const CLEAR_OF_THE_LID = new Point(347.84, 351.5, 218);

const error = "InvalidTargetTemperatureError";
const BLOCK: Range = { role: "block temperature", least: 0, most: 99, unit: "°C", error, rated: [4, 99] };
const LID: Range = { role: "lid temperature", least: 37, most: 110, unit: "°C", error };
const VOLUME: Range = { role: "block_max_volume", least: 0, most: 100, unit: "µL", error: "InvalidBlockVolumeError" };
const HOLD: Range = { role: "hold time", least: 0, most: Infinity, unit: "s", error: "InvalidHoldTimeError" };

/** In Python's arithmetic, since the run log shows whether it is an int or a float. */
function holdTime(...given: [seconds: Value | undefined, minutes: Value | undefined]): Value {
  const [seconds, minutes] = given.map((part) => (isAbsent(part) ? 0 : resolved(part)));
  numberOf(seconds, "hold_time_seconds");
  numberOf(minutes, "hold_time_minutes");
  const [some, whole] = [seconds, minutes].map((part) => (isTrue(part) ? part : 0));
  return binaryOperation(OPERATORS["+"], some, binaryOperation(OPERATORS["*"], whole, 60));
}

function holdText(total: Value): string {
  if (!isTrue(total)) return "";
  const minutes = Math.floor(numberOf(total, "the hold time") / 60);
  const seconds = str(binaryOperation(OPERATORS["%"], total, 60));
  return ` with a hold time of ${minutes > 0 ? `${repr(new PyFloat(minutes))} minutes and ` : ""}${seconds} seconds`;
}

export class Thermocycler extends Module {
  readonly block = new Heater(this.robot, BLOCK_BANDS);
  readonly lid = new Heater(this.robot, LID_BANDS);
  /** From level 2.14 the robot does not take the lid to be open until the protocol has opened it. */
  lidPosition: "open" | "closed" | undefined = this.robot.usesEngine ? undefined : "open";
  /** It stands further left on an OT-2, where it frees two slots and puts two columns of wells out of reach. */
  isSemi = false;
  lastProfile: { cycles: number; steps: number } | undefined = undefined;

  get lidFault(): string | undefined {
    if (this.lidPosition === "open") return undefined;
    return `the Thermocycler's lid ${this.lidPosition ? "is closed" : "has not been opened"}; call open_lid() first`;
  }

  override checkLoading(labware: Labware): void {
    if (!this.robot.usesEngine && this.lidFault)
      throw pyError("RuntimeError", `${labware.title} cannot be loaded: ${this.lidFault}`);
  }

  override checkCarrying(labware: Labware): void {
    if (this.lidFault)
      throw refusal("LabwareMovementNotAllowedError", `${labware.title} cannot be moved: ${this.lidFault}`);
  }

  moveLid(position: "open" | "closed"): Value {
    const { robot } = this;
    robot.log(`${position === "open" ? "Opening" : "Closing"} Thermocycler lid`);
    if (!robot.usesEngine && robot.lastLocation) robot.lastLocation = new Location(CLEAR_OF_THE_LID, None);
    const seconds = this.lidPosition === position ? 0 : LID_SECONDS;
    this.lidPosition = position;
    this.perform(position === "open" ? "open_lid" : "close_lid", {}, seconds);
    return position;
  }

  setBlock(given: Value, hold: Value, volume: Value | undefined): void {
    const value = temperatureOf(given);
    this.robot.log(`Setting Thermocycler well block temperature to ${celsiusText(value, 2)} °C${holdText(hold)}`);
    const seconds = this.within(HOLD, hold);
    const params = { celsius: this.within(BLOCK, value), ...this.volumeParams(volume) };
    this.block.aim(value);
    this.perform(
      "set_target_block_temperature",
      seconds > 0 ? { ...params, hold_time_seconds: seconds } : params,
      0,
      CELSIUS,
    );
    this.perform("wait_for_block_temperature", {}, this.block.secondsUntil() + Math.max(0, seconds));
  }

  setLid(given: Value): void {
    const value = temperatureOf(given);
    this.robot.log(`Setting Thermocycler lid temperature to ${celsiusText(value, 2)} °C`);
    const celsius = this.within(LID, value);
    this.lid.aim(value);
    this.perform("set_target_lid_temperature", { celsius }, 0, CELSIUS);
    this.perform("wait_for_lid_temperature", {}, this.lid.secondsUntil());
  }

  runProfile(given: Value, repetitions: Value, volume: Value | undefined): void {
    this.robot.log(
      `Thermocycler starting ${str(repetitions)} repetitions of cycle composed of the following steps: ${str(given)}`,
    );
    const cycles = asSize(repetitions);
    if (cycles <= 0) throw valueError(`repetitions must be 1 or more, not ${cycles}`);
    const steps = itemsOf(given).map((step, at) => this.readStep(step, at + 1));
    const [last, volumeParams] = [steps.at(-1), this.volumeParams(volume)];
    const cycleFrom = (start: number): number =>
      steps.reduce(
        (sum, { celsius, hold_seconds }, at) =>
          sum + rampSeconds(BLOCK_BANDS, steps[at - 1]?.celsius ?? start, celsius) + Math.max(0, hold_seconds),
        0,
      );
    const seconds = last ? cycleFrom(this.block.celsius) + (cycles - 1) * cycleFrom(last.celsius) : 0;
    if (last) this.block.aim(Number.isInteger(last.celsius) ? last.celsius : new PyFloat(last.celsius), last.celsius);
    this.lastProfile = { cycles, steps: steps.length };
    this.perform(
      "run_extended_profile",
      { profile_elements: [{ steps, repetitions: cycles }], ...volumeParams },
      seconds,
    );
  }

  switchOff(text: string, ...parts: ("block" | "lid")[]): void {
    this.robot.log(`Deactivating Thermocycler${text}`);
    if (parts.includes("block")) this.lastProfile = undefined;
    for (const part of parts) {
      this[part].aim(undefined);
      this.perform(`deactivate_${part}`, {}, 0);
    }
  }

  private readStep(step: Value, number: number): { celsius: number; hold_seconds: number } {
    if (!isMapping(step))
      throw typeError(
        `step ${number} of the profile must be a dict, such as {'temperature': 95, 'hold_time_seconds': 30}`,
      );
    const [temperature, seconds, minutes] = ["temperature", "hold_time_seconds", "hold_time_minutes"].map((key) =>
      callMethod(step, "get", [key]),
    );
    if (temperature === None) throw valueError(`step ${number} of the profile has no 'temperature'`);
    if (seconds === None && minutes === None)
      throw valueError(`step ${number} of the profile needs 'hold_time_seconds' or 'hold_time_minutes'`);
    return {
      celsius: this.within(BLOCK, temperatureOf(temperature)),
      hold_seconds: this.within({ ...HOLD, checked: "never" }, holdTime(seconds, minutes)),
    };
  }

  private volumeParams(volume: Value | undefined): Params {
    return isAbsent(volume) ? {} : { block_max_volume_ul: this.within(VOLUME, volume) };
  }
}

defineApi<Thermocycler>(
  apiType("ThermocyclerContext", Thermocycler, moduleType),
  {
    "open_lid()": (self) => self.moveLid("open"),
    "close_lid()": (self) => self.moveLid("closed"),
    // The robot ignores ramp_rate too.
    "set_block_temperature(temperature, hold_time_seconds?, hold_time_minutes?, ramp_rate?, block_max_volume?)": action(
      (self, temperature, seconds, minutes, _rate, volume) =>
        self.setBlock(temperature, holdTime(seconds, minutes), volume),
    ),
    "set_lid_temperature(temperature)": action((self, temperature) => self.setLid(temperature)),
    "execute_profile(steps, repetitions, block_max_volume?)": action((self, steps, repetitions, volume) =>
      self.runProfile(steps, resolved(repetitions), volume),
    ),
    "deactivate_lid()": action((self) => self.switchOff(" lid heating", "lid")),
    "deactivate_block()": action((self) => self.switchOff(" well block heating", "block")),
    "deactivate()": action((self) => self.switchOff("", "block", "lid")),
  },
  {
    lid_position: (self) => self.lidPosition ?? "open",
    block_temperature_status: (self) => self.block.status,
    lid_temperature_status: (self) => self.lid.status,
    block_temperature: (self) => self.block.reported,
    block_target_temperature: (self) => self.block.targetOrNone,
    lid_temperature: (self) => self.lid.reported,
    lid_target_temperature: (self) => self.lid.targetOrNone,
    ramp_rate: () => None,
    hold_time: (self) => (self.block.target === undefined ? None : 0),
    total_cycle_count: (self) => self.lastProfile?.cycles ?? None,
    current_cycle_index: (self) => self.lastProfile?.cycles ?? None,
    total_step_count: (self) => self.lastProfile?.steps ?? None,
    current_step_index: (self) => self.lastProfile?.steps ?? None,
  },
);
