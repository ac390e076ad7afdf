// The Opentrons Temperature Module.
import type { DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { type Control, HEATING_SETTINGS, heaterActions } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { gcode, identityOf, MODULE_SETTINGS, requests } from "./opentrons/gcode.ts";
import { written } from "./transport/numbers.ts";

export const SETTINGS = MODULE_SETTINGS.extend(HEATING_SETTINGS);
const { order, gauge } = requests(() => false);

const temperatureModule: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const heater: Control = {
    name: "the temperature",
    range: { min: -9, max: 99, unit: "°C" },
    tolerance: 0.7,
    patience: settings.heating_timeout,
    start: (session, target) => session.tell(order(`M104 S${written(target, 2)}`)),
    measure: (session) => session.ask(gauge("M105")),
    stop: (session) => session.tell(order("M18")),
  };
  return driverFor(
    {
      dialect: gcode("\r\n\r\n"),
      identify: async (_, greeting) => identityOf("Temperature Module", /^temp_deck/, greeting),
      actions: heaterActions({ heater }),
      stops: [heater.stop],
    },
    settings,
    context,
  );
};

export default temperatureModule;
