// The Opentrons Heater-Shaker Module.
import type { DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { action } from "./actions/action.ts";
import { type Control, HEATING_SETTINGS, heaterShaker, MOTOR_PATIENCE, whileClosed } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { closure } from "./opentrons/closure.ts";
import { gcode, identityIn, MODULE_SETTINGS, MOTION_SECONDS, requests } from "./opentrons/gcode.ts";
import { written } from "./transport/numbers.ts";
import type { Request } from "./transport/wire.ts";

export const SETTINGS = MODULE_SETTINGS.extend(HEATING_SETTINGS);
const { order, query, gauge } = requests(() => true);

const latch = closure(
  "the latch",
  query("M241", (fields) => fields.get("STATUS")),
  { order: order("M242", MOTION_SECONDS), state: "IDLE_OPEN" },
  { order: order("M243", MOTION_SECONDS), state: "IDLE_CLOSED" },
);

const HOME = order("G28", MOTION_SECONDS);
/** With its latch open the module will not home, but nor can it be shaking. */
const STOP: Request = { ...HOME, read: (reply) => reply.startsWith("ERR126:") || HOME.read?.(reply) };

const motor: Control = {
  name: "the speed",
  range: { min: 200, max: 3000, unit: "rpm", whole: true },
  tolerance: 40,
  patience: MOTOR_PATIENCE,
  start: (session, target) => session.tell(order(`M3 S${target}`, MOTION_SECONDS)),
  async measure(session) {
    const { actual } = await session.ask(gauge("M123"));
    return { actual, isOn: actual > 0 };
  },
  stop: (session) => session.tell(STOP),
};

const heaterShakerModule: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const heater: Control = {
    name: "the temperature",
    range: { min: 37, max: 95, unit: "°C" },
    tolerance: 0.7,
    patience: settings.heating_timeout,
    start: (session, target) => session.tell(order(`M104 S${written(target, 2)}`)),
    measure: (session) => session.ask(gauge("M105")),
    stop: (session) => session.tell(order("M106")),
  };
  const { actions, ...rest } = heaterShaker({ heater, motor, latch });
  return driverFor(
    {
      ...rest,
      dialect: gcode("\n"),
      async identify(session, greeting) {
        // Its model does not tell it from a Thermocycler, but only this module has a latch.
        await latch.state(session);
        return identityIn(greeting);
      },
      actions: { ...actions, init: action({}, (session) => whileClosed(session, latch, () => session.tell(HOME))) },
    },
    settings,
    context,
  );
};

export default heaterShakerModule;
