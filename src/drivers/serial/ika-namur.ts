// IKA hotplate stirrers, which speak NAMUR. They reply only to queries, so each order is followed by one.
import { z } from "zod";
import type { DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { type Control, HEATING_SETTINGS, heaterActions, MOTOR_PATIENCE, motorActions } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { numberIn } from "./transport/numbers.ts";
import { portSettings } from "./transport/port.ts";
import { fault, type Session } from "./transport/session.ts";
import type { Request } from "./transport/wire.ts";

export const SETTINGS = portSettings({ data_bits: 7, parity: "even", gap: 0.5 }).extend({
  ...HEATING_SETTINGS,
  model: z.enum(["rct", "ret"]).default("rct"),
  sensor: z.enum(["plate", "probe"]).default("plate"),
});

const MODELS = {
  rct: { ending: " \r\n", hottest: 310, fastest: 1500 },
  ret: { ending: "\r\n", hottest: 340, fastest: 1700 },
};
const CHANNELS = { heater: 1, probe: 1, plate: 2, motor: 4 };

const gauge = (kind: "PV" | "SP", channel: number): Request<number> => ({
  text: `IN_${kind}_${channel}`,
  read(reply) {
    const [value, echo = `${channel}`, ...more] = reply.split(/ +/);
    return echo === `${channel}` && more.length === 0 ? numberIn(value) : undefined;
  },
});

async function start(session: Session, channel: number, target: number): Promise<void> {
  const whole = Math.round(target);
  await session.tell({ text: `OUT_SP_${channel} ${whole}` });
  const taken = await session.ask(gauge("SP", channel));
  if (taken !== whole) throw fault(`the setpoint is ${taken} after it was set to ${whole}. Is a safety limit lower?`);
  await session.tell({ text: `START_${channel}` });
}

const motorSpeed = (session: Session) => session.ask(gauge("PV", CHANNELS.motor));

const hotplate: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const { ending, hottest, fastest } = MODELS[settings.model];
  const temperature = (session: Session) => session.ask(gauge("PV", CHANNELS[settings.sensor]));
  const heater: Control = {
    name: "the temperature",
    range: { min: 0, max: hottest, unit: "°C" },
    tolerance: 2,
    patience: settings.heating_timeout,
    start: (session, target) => start(session, CHANNELS.heater, target),
    // No query tells whether the heater is on.
    measure: async (session) => ({ actual: await temperature(session), isOn: true }),
    async stop(session) {
      await session.tell({ text: `STOP_${CHANNELS.heater}` });
      await temperature(session);
    },
  };
  const motor: Control = {
    name: "the speed",
    range: { min: 50, max: fastest, unit: "rpm", whole: true },
    tolerance: 20,
    patience: MOTOR_PATIENCE,
    start: (session, target) => start(session, CHANNELS.motor, target),
    async measure(session) {
      const actual = await motorSpeed(session);
      return { actual, isOn: actual > 0 };
    },
    async stop(session) {
      await session.tell({ text: `STOP_${CHANNELS.motor}` });
      await session.waitUntil(MOTOR_PATIENCE, async () => {
        const speed = await motorSpeed(session);
        return speed === 0 ? undefined : `the stirrer still turns at ${speed} rpm`;
      });
    },
  };
  return driverFor(
    {
      dialect: { ending, probe: { text: "IN_NAME", reply: /^[A-Za-z][\w ./-]{2,}$/ } },
      identify: async (_, model) => ({ model }),
      actions: { ...heaterActions({ heater, motor }), ...motorActions({ heater, motor }, ["stir"], "stirring") },
      stops: [heater.stop, motor.stop],
    },
    settings,
    context,
  );
};

export default hotplate;
