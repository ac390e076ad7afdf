import { floatValue, type Value } from "../../../python/core/index.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { type Bands, CELSIUS, Heater } from "./heater.ts";
import { Module, moduleType, type Range, warn } from "./module.ts";
import { celsiusText, rounded, temperatureOf } from "./numbers.ts";

/** The rates of the vendor's own estimator. */
const BANDS: Bands = [
  [25, 0.0875, 0.0875],
  [37, 0.2, 0.2],
  [Infinity, 0.361, 0.361],
];

const RANGE: Range = {
  role: "temperature",
  least: -9,
  most: 99,
  unit: "°C",
  error: "InvalidTargetTemperatureError",
  rated: [4, 95],
};

export class TemperatureModule extends Module {
  readonly block = new Heater(this.robot, BANDS);
  wasUsed = false;

  start(given: Value): void {
    const value = temperatureOf(given);
    this.robot.log(
      `Setting Temperature Module temperature to ${celsiusText(value, 0)} °C (rounded off to nearest integer)`,
    );
    const celsius = this.within(RANGE, rounded(value));
    this.block.aim(this.robot.usesEngine ? celsius : value);
    this.wasUsed = true;
    this.perform("set_target_temperature", { celsius }, 0, CELSIUS);
  }

  await(given: Value): void {
    const value = temperatureOf(given);
    this.robot.log(
      `Waiting for Temperature Module to reach temperature ${celsiusText(value, 0)} °C (rounded off to nearest integer)`,
    );
    const celsius = this.within(RANGE, rounded(value));
    const { target } = this.block;
    const now = Math.round(this.block.celsius);
    const goal = target === undefined ? undefined : Math.round(floatValue(target) ?? now);
    if (goal !== undefined && (goal - now) * (celsius - goal) > 0)
      warn(`the ${this.name} is set to ${goal} °C, so it may wait for ever to reach ${celsius} °C`);
    this.perform("wait_for_temperature", { celsius }, this.block.secondsUntil(celsius), CELSIUS);
  }
}

defineApi<TemperatureModule>(
  apiType("TemperatureModuleContext", TemperatureModule, moduleType),
  {
    "set_temperature(celsius)": action((self, celsius) => {
      self.start(celsius);
      self.perform("wait_for_temperature", {}, self.block.secondsUntil());
    }),
    "start_set_temperature(celsius)": action((self, celsius) => self.start(celsius)),
    "await_temperature(celsius)": action((self, celsius) => self.await(celsius)),
    "deactivate()": action((self) => {
      self.robot.log("Deactivating Temperature Module");
      self.block.aim(undefined);
      self.wasUsed = true;
      self.perform("deactivate", {}, 0);
    }),
  },
  {
    // The vendor's simulated module starts at 0.
    temperature: (self) => (self.wasUsed ? self.block.reported : 0),
    target: (self) => self.block.targetOrNone,
    status: (self) => self.block.status,
  },
);
