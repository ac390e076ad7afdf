// Thermo Scientific Cytomat incubators and plate stores.
import { z } from "zod";
import type { Place } from "../../lab/records.ts";
import type { DriverCommand, DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { action, amount, DURATION, optional, type Parameter } from "./actions/action.ts";
import { hold, still } from "./actions/controls.ts";
import { driverFor, type Instrument, whyNot } from "./actions/instrument.ts";
import { Handler, locationOf } from "./cytomat/handler.ts";
import { Shakers } from "./cytomat/shakers.ts";
import { carryOut, climate } from "./cytomat/telegrams.ts";
import { portSettings } from "./transport/port.ts";
import { fault, type Session } from "./transport/session.ts";

export const SETTINGS = portSettings().extend({
  first_position: z.literal([0, 1]).default(1),
  racks: z.array(z.int().min(1).max(99)).min(1).max(99).optional(),
  shakers: z.literal([0, 1, 2]).default(0),
});

const CLIMATE = { read_temperature: "it", read_co2: "ic", read_humidity: "ih", read_o2: "io" };
/** Wide enough that 310 K is 37 °C. */
const SETPOINT_TOLERANCE = 0.5;
const SHAKER_INIT_SECONDS = 60;

/** No command sets the climate, so all that can be done is to make sure of it. */
async function checkTemperature(session: Session, wanted: number): Promise<void> {
  const { setpoint } = await session.ask(climate("it"));
  if (Math.abs(setpoint - wanted) > SETPOINT_TOLERANCE)
    throw fault(`the Cytomat is set to ${setpoint} °C, and not ${wanted} °C. That can only be changed on its panel`);
}

function positionIn({ action, labware, positions = [] }: DriverCommand): Place["position"] {
  if (labware.length !== 1) throw fault(`${action} takes one plate, and not ${labware.length}`);
  return positions[0];
}

const cytomat: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const [handler, shakers] = [new Handler(settings, context), new Shakers(settings.shakers)];
  const location: Parameter<string> = { read: (value) => locationOf(String(value), settings) };
  const speed =
    settings.shakers > 0
      ? amount({ min: 0, max: 9999, unit: "rpm", whole: true })
      : still("the driver has no 'shakers' in the lab file");

  const incubate = action(
    { duration: DURATION, temperature: optional(amount({ unit: "°C" })), shaking_frequency: optional(speed) },
    async (session, { duration, temperature, shaking_frequency }, { positions = [] }) => {
      if (temperature !== undefined) await checkTemperature(session, temperature);
      for (const position of positions) if (handler.wasFetched(position)) await handler.putBack(session, position);
      if (shaking_frequency === undefined) await hold(session, duration);
      else await shakers.keepAt(session, shaking_frequency, () => hold(session, duration));
    },
  );

  const instrument: Instrument = {
    // The model that takes a rack and a slot also ends its commands differently.
    dialect: { ending: settings.racks ? "\r" : "\r\n", probe: { text: "ch:bw", reply: /^bw [\da-f]{2}$/i } },
    // No command gives a model or a serial number.
    identify: async (_, greeting) => ({ warning_register: greeting.slice(-2) }),
    overlaps: true,
    actions: {
      init: action({}, async (session) => {
        await handler.initialise(session);
        if (settings.shakers > 0) await carryOut(session, "ll:vi", SHAKER_INIT_SECONDS);
      }),
      incubate,
      eject: action({}, (session, _, command) => handler.fetch(session, positionIn(command))),
      store: action({ position: optional(location) }, async (session, { position }, command) => {
        const own = positionIn(command);
        if (position !== undefined && position !== locationOf(own, settings))
          throw fault(`${command.labware[0]} has position ${own}. To give it another, move it there`);
        await handler.putBack(session, own);
      }),
      ...Object.fromEntries(
        Object.entries(CLIMATE).map(([name, code]) => [
          name,
          action({}, async (session) => (await session.ask(climate(code))).actual),
        ]),
      ),
    },
    stops: settings.shakers > 0 ? [shakers.stop] : [],
    release: (session, position) => handler.fetch(session, position),
    receive: (session, position) => handler.takeIn(session, position),
  };
  return {
    ...driverFor(instrument, settings, context),
    refusesPosition: (position: Place["position"]) => whyNot(() => locationOf(position, settings)),
  };
};

export default cytomat;
