// QInstruments BioShake plate shakers.
import { DeviceFault, type DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { type Closure, type Control, HEATING_SETTINGS, heaterShaker, MOTOR_PATIENCE } from "./actions/controls.ts";
import { driverFor } from "./actions/instrument.ts";
import { numberIn } from "./transport/numbers.ts";
import { portSettings } from "./transport/port.ts";
import { fault, type Session } from "./transport/session.ts";
import { quoted, type Request } from "./transport/wire.ts";

export const SETTINGS = portSettings().extend(HEATING_SETTINGS);
const HOME = 3;
/** The states of a shaker that is on: running, speeding up, and slowing to a lower speed. */
const SHAKING = [0, 5, 6];
/** Some firmware answers `shakeOff` only when the platform is home. */
const HOMING_SECONDS = 10;
/** Some firmware gives its version after the same words, which must not count as this reply. */
const DESCRIPTION = /(Q\.MTP|BioShake|ColdPlate|HeatPlate)(?!.* v\d)/i;
const CLAMP = { locked: 1, unlocked: 3, faulty: 9 };
const CLAMP_SECONDS = 5;
/** The platform must come to rest at home before the clamp may move. */
const REST_SECONDS = 3;

const isUnknown = (reply: string): boolean => reply.startsWith("u ->");

/** The reply `e`, which does not say whether the instrument tried. */
class Declined extends DeviceFault {}

function request<T>(text: string, take: (reply: string) => T | undefined, takes?: number): Request<T> {
  return {
    text,
    takes,
    read(reply) {
      if (isUnknown(reply)) throw new DeviceFault(`this model does not have the command ${quoted(text)}`, "none");
      if (reply === "e") throw new Declined(`${quoted(text)} was refused, or failed`, "unknown");
      return take(reply);
    },
  };
}

const gauge = (text: string) => request(text, numberIn);

const ERROR_LIST = request("getErrorList", (reply) => reply.match(/\d{3,5}/g)?.join(", "));

async function order(session: Session, text: string, takes?: number): Promise<void> {
  try {
    await session.tell(request(text, (reply) => reply === "ok" || undefined, takes));
  } catch (error) {
    if (!(error instanceof Declined)) throw error;
    const codes = await session.ask(ERROR_LIST, 1).catch(() => undefined);
    throw codes ? fault(`${error.message}; its error list has ${codes}`) : error;
  }
}

/** Gives null where the model lacks the part. */
const ifFitted = <T>({ read, ...rest }: Request<T>): Request<T | null> => ({
  ...rest,
  read: (reply) => (isUnknown(reply) ? null : read?.(reply)),
});

/** For a stop, which is refused if there is nothing to stop. The state then tells. */
const stopOrder = (text: string, takes?: number): Request => ({
  text,
  takes,
  read: (reply) => reply === "ok" || reply === "e" || isUnknown(reply) || undefined,
});

/** Models differ, and each knows its own limits. */
async function checkLimits(session: Session, target: number, unit: string, lowest: string, highest: string) {
  const [min, max] = [await session.ask(gauge(lowest)), await session.ask(gauge(highest))];
  if (target < min || target > max) throw fault(`this model takes ${min} to ${max} ${unit}, and not ${target} ${unit}`);
}

const motor: Control = {
  name: "the speed",
  range: { min: 200, max: 3000, unit: "rpm", whole: true },
  tolerance: 25,
  patience: MOTOR_PATIENCE,
  check: (session, target) => checkLimits(session, target, "rpm", "getShakeMinRpm", "getShakeMaxRpm"),
  async start(session, target) {
    const state = await session.ask(gauge("getShakeState"));
    await order(session, `setShakeTargetSpeed${target}`);
    if (!SHAKING.includes(state)) await order(session, "shakeOn");
  },
  async measure(session) {
    const actual = await session.ask(gauge("getShakeActualSpeed"));
    return { actual, isOn: actual > 0 };
  },
  async stop(session) {
    await session.tell(stopOrder("shakeOff", HOMING_SECONDS));
    await session.waitUntil(MOTOR_PATIENCE, async () => {
      const state = await session.ask(ifFitted(gauge("getShakeState")));
      return state === HOME || state === null ? undefined : `the shaker is not home, but in state ${state}`;
    });
  },
};

async function moveClamp(session: Session, text: string, wanted: number): Promise<void> {
  if ((await session.ask(gauge("getElmState"))) === wanted) return;
  if (wanted === CLAMP.unlocked) {
    if ((await session.ask(gauge("getShakeState"))) !== HOME)
      throw fault("the clamp cannot open until the shaker has stopped");
    await session.sleep(REST_SECONDS);
  }
  await order(session, text, CLAMP_SECONDS);
  await session.waitUntil(CLAMP_SECONDS, async () => {
    const state = await session.ask(gauge("getElmState"));
    if (state === CLAMP.faulty) throw fault("the clamp reports a fault");
    return state === wanted ? undefined : "the clamp has not finished moving";
  });
}

const latch: Closure = {
  async state(session) {
    const state = await session.ask(ifFitted(gauge("getElmState")));
    return state === null
      ? "absent"
      : state === CLAMP.locked
        ? "closed"
        : state === CLAMP.unlocked
          ? "open"
          : "between";
  },
  open: (session) => moveClamp(session, "setElmUnlockPos", CLAMP.unlocked),
  close: (session) => moveClamp(session, "setElmLockPos", CLAMP.locked),
};

const bioShake: DriverFactory = (given, context) => {
  const settings = readSettings(SETTINGS, given);
  const isHeating = async (session: Session) => (await session.ask(ifFitted(gauge("getTempState")))) === 1;
  const heater: Control = {
    name: "the temperature",
    range: { min: 0, max: 99, unit: "°C" },
    tolerance: 0.5,
    patience: settings.heating_timeout,
    check: (session, target) => checkLimits(session, target, "°C", "getTempMin", "getTempMax"),
    async start(session, target) {
      const wasHeating = await isHeating(session);
      await order(session, `setTempTarget${Math.round(target * 10)}`);
      if (!wasHeating) await order(session, "tempOn");
    },
    measure: async (session) => ({ actual: await session.ask(gauge("getTempActual")), isOn: await isHeating(session) }),
    async stop(session) {
      await session.tell(stopOrder("tempOff"));
      if (await isHeating(session)) throw fault("the heater is still on after 'tempOff'");
    },
  };
  const words = (text: string) => request(text, (reply) => (/^[ -~]+$/.test(reply) ? reply : undefined));
  return driverFor(
    {
      ...heaterShaker({ heater, motor, latch }),
      dialect: { ending: "\r", probe: { text: "getDescription", reply: DESCRIPTION } },
      identify: async (session, model) => ({
        model,
        serial_number: await session.ask(ifFitted(words("getSerial"))),
        firmware: await session.ask(ifFitted(words("getVersion"))),
      }),
    },
    settings,
    context,
  );
};

export default bioShake;
