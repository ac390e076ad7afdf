import { None, str, type Value } from "../../../python/core/index.ts";
import { numberOf, resolved } from "../arguments.ts";
import { isBeside, isInLine } from "../deck/neighbours.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import type { Labware } from "../labware/labware.ts";
import { Location } from "../location.ts";
import type { Slot } from "../seats.ts";
import { type Bands, CELSIUS, Heater } from "./heater.ts";
import { Module, moduleType, type Range } from "./module.ts";
import { rounded } from "./numbers.ts";

/** It has no cooling. */
const BANDS: Bands = [[Infinity, 10 / 60, 0.02]];
const LATCH_SECONDS = 2;
const SPIN_SECONDS = 5;

const TEMPERATURE: Range = {
  role: "temperature",
  least: 37,
  most: 95,
  unit: "°C",
  error: "InvalidTargetTemperatureError",
  checked: "always",
};
const SPEED: Range = {
  role: "speed",
  least: 200,
  most: 3000,
  unit: "rpm",
  error: "InvalidTargetSpeedError",
  checked: "always",
};

export class HeaterShaker extends Module {
  readonly plate = new Heater(this.robot, BANDS);
  latch: "open" | "closed" | "unknown" = "unknown";
  /** Undefined while it stands still. */
  rpm: Value | undefined = undefined;

  /** The vendor lets any level load it, but not use it. */
  override perform(...command: Parameters<Module["perform"]>): number {
    this.robot.require("the Heater-Shaker");
    return super.perform(...command);
  }

  get latchFault(): string | undefined {
    if (this.latch === "closed") return undefined;
    const state = this.latch === "open" ? "is open" : "has not been closed";
    return `the latch of the ${this.name} ${state}; call close_labware_latch() first`;
  }

  override checkCarrying(labware: Labware): void {
    if (this.latch === "open") return;
    const isClosed = this.latch === "closed";
    throw refusal(
      isClosed ? "LabwareMovementNotAllowedError" : "HeaterShakerLabwareLatchStatusUnknown",
      `${labware.title} cannot be moved: the latch of the ${this.name} ${isClosed ? "is closed" : "has not been opened"}; call open_labware_latch() first`,
    );
  }

  heat(given: Value): void {
    const value = resolved(given);
    this.robot.log(`Setting Target Temperature of Heater-Shaker to ${Math.trunc(numberOf(value, "celsius"))} °C`);
    const celsius = this.within(TEMPERATURE, value);
    this.plate.aim(value);
    this.perform("set_target_temperature", { celsius }, 0, CELSIUS);
  }

  awaitHeat(): void {
    this.robot.log("Waiting for Heater-Shaker to reach target temperature");
    if (this.plate.target === undefined)
      throw refusal(
        "NoTargetTemperatureSetError",
        `the ${this.name} has no temperature to wait for; call set_target_temperature() first`,
      );
    this.perform("wait_for_temperature", {}, this.plate.secondsUntil());
  }

  shake(given: Value): void {
    const value = resolved(given);
    this.robot.log(`Setting Heater-Shaker to Shake at ${str(value)} RPM and waiting until reached`);
    this.within(SPEED, value);
    if (this.latchFault) throw refusal("CannotPerformModuleAction", `shaking cannot start: ${this.latchFault}`);
    this.sendPipetteAway((slot) => isBeside(slot, this.slot) || isInLine(slot, this.slot));
    this.rpm = value;
    this.perform("set_and_wait_for_shake_speed", { rpm: numberOf(rounded(value), "rpm") }, SPIN_SECONDS);
  }

  stop(): void {
    this.robot.log("Deactivating Shaker");
    if (this.latchFault && this.robot.usesEngine)
      throw refusal("CannotPerformModuleAction", `the shaker cannot be deactivated: ${this.latchFault}`);
    const seconds = this.rpm === undefined ? 0 : SPIN_SECONDS;
    this.rpm = undefined;
    // The robot's own command insists on a closed latch, and without one nothing can be shaking.
    if (!this.latchFault) this.perform("deactivate_shaker", {}, seconds);
  }

  openLatch(): void {
    this.robot.log("Unlatching labware on Heater-Shaker");
    if (this.rpm !== undefined)
      throw refusal(
        "CannotPerformModuleAction",
        `the latch cannot open while the ${this.name} shakes; call deactivate_shaker() first`,
      );
    this.sendPipetteAway((slot) => isBeside(slot, this.slot));
    this.latch = "open";
    this.perform("open_labware_latch", {}, LATCH_SECONDS);
  }

  /** Below level 2.14, a pipette that has to rise forgets where it was. */
  private sendPipetteAway(isInTheWay: (slot: Slot) => boolean): void {
    const { robot } = this;
    const slot = robot.lastLocation instanceof Location ? robot.lastLocation.labware?.slot : undefined;
    if (robot.usesEngine || (slot && slot !== this.slot && !isInTheWay(slot))) return;
    robot.forgetLocation();
  }
}

defineApi<HeaterShaker>(
  apiType("HeaterShakerContext", HeaterShaker, moduleType),
  {
    "set_target_temperature(celsius)": action((self, celsius) => self.heat(celsius)),
    "wait_for_temperature()": action((self) => self.awaitHeat()),
    "set_and_wait_for_temperature(celsius)": action((self, celsius) => {
      self.heat(celsius);
      self.awaitHeat();
    }),
    "set_and_wait_for_shake_speed(rpm)": action((self, rpm) => self.shake(rpm)),
    "deactivate_shaker()": action((self) => self.stop()),
    "open_labware_latch()": action((self) => self.openLatch()),
    "close_labware_latch()": action((self) => {
      self.robot.log("Latching labware on Heater-Shaker");
      self.latch = "closed";
      self.perform("close_labware_latch", {}, LATCH_SECONDS);
    }),
    "deactivate_heater()": action((self) => {
      self.robot.log("Deactivating Heater");
      self.plate.aim(undefined);
      self.perform("deactivate_heater", {}, 0);
    }),
  },
  {
    target_temperature: (self) => self.plate.targetOrNone,
    current_temperature: (self) => self.plate.reported,
    temperature_status: (self) => self.plate.status,
    current_speed: (self) => self.rpm ?? 0,
    target_speed: (self) => self.rpm ?? None,
    speed_status: (self) => (self.rpm === undefined ? "idle" : "holding at target"),
    labware_latch_status: (self) => `idle_${self.latch}`,
  },
);
