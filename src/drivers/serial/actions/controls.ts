// Heaters and motors, and the actions that every instrument with one has.
import { z } from "zod";
import { fault, type Session } from "../transport/session.ts";
import { type Action, action, amount, DURATION, optional, type Parameter, type Range } from "./action.ts";

/** Something that the instrument keeps at a target. */
export interface Control {
  /** As in "the temperature is 21 °C". */
  name: string;
  range: Range;
  /** How near the target counts as there. */
  tolerance: number;
  /** How many readings in a row must be that near. */
  readings?: number;
  /** Seconds that it may take to get there. */
  patience: number;
  /** Asks the instrument whether it can reach the target, before anything is changed. */
  check?(session: Session, target: number): Promise<void>;
  start(session: Session, target: number): Promise<unknown>;
  measure(session: Session): Promise<{ actual: number; isOn: boolean }>;
  stop(session: Session): Promise<unknown>;
}

/** A latch or a lid, which must be closed for the instrument to work. */
export interface Closure {
  state(session: Session): Promise<"open" | "closed" | "between" | "absent">;
  close(session: Session): Promise<void>;
  open(session: Session): Promise<void>;
}

/** The setting for how long a heater may take to reach its target. */
export const HEATING_SETTINGS = { heating_timeout: z.number().positive().default(1800) };
export const MOTOR_PATIENCE = 60;
const WATCH_SECONDS = 5;

async function reach(session: Session, control: Control, target: number): Promise<void> {
  const { name, range, tolerance, readings = 1, patience } = control;
  let steady = 0;
  await session.waitUntil(patience, async () => {
    const { actual } = await control.measure(session);
    steady = Math.abs(actual - target) <= tolerance ? steady + 1 : 0;
    return steady >= readings ? undefined : `${name} is ${actual} ${range.unit}, and not ${target} ${range.unit}`;
  });
}

export async function bringTo(session: Session, control: Control, target: number): Promise<void> {
  await control.start(session, target);
  await reach(session, control, target);
}

/** Lets the time pass, and fails as soon as one of `running` no longer runs. */
export async function hold(session: Session, seconds: number, running: readonly Control[] = []): Promise<void> {
  session.hasBegun = true;
  const end = session.clock.now() + seconds;
  const left = () => Math.max(0, end - session.clock.now());
  while (running.length > 0 && left() > WATCH_SECONDS) {
    await session.sleep(WATCH_SECONDS);
    for (const control of running)
      if (!(await control.measure(session)).isOn)
        throw fault(`${control.name} is no longer kept up, with ${Math.round(left())} s of ${seconds} s to go`);
  }
  await session.sleep(left());
}

/** Returns whether it had to be closed. */
async function ensureClosed(session: Session, closure: Closure | undefined): Promise<boolean> {
  const state = (await closure?.state(session)) ?? "absent";
  if (state === "closed" || state === "absent") return false;
  await closure?.close(session);
  return true;
}

export async function ensureOpen(session: Session, closure: Closure): Promise<void> {
  const state = await closure.state(session);
  if (state !== "open" && state !== "absent") await closure.open(session);
}

/** Runs `work` with the closure closed, and leaves that as it was. */
export async function whileClosed(session: Session, closure: Closure | undefined, work: () => Promise<unknown>) {
  const wasOpen = await ensureClosed(session, closure);
  await work();
  if (wasOpen) await closure?.open(session);
}

interface Parts {
  heater?: Control;
  motor?: Control;
  latch?: Closure;
}

/** The time counts from when both are at their targets. The step switches off what it switched on. */
async function runFor(
  session: Session,
  parts: Parts,
  seconds: number,
  temperature?: number,
  speed?: number,
): Promise<void> {
  const targets = new Map<Control, number>();
  if (parts.heater && temperature !== undefined) targets.set(parts.heater, temperature);
  if (parts.motor && speed) targets.set(parts.motor, speed);
  for (const [control, target] of targets) await control.check?.(session, target);
  const running = [...targets.keys()];
  const stops = running.map(({ stop }) => stop).reverse();
  await whileClosed(session, speed ? parts.latch : undefined, async () => {
    await session.guard(stops, async () => {
      for (const [control, target] of targets) await bringTo(session, control, target);
      await hold(session, seconds, running);
    });
    if (stops.length > 0) await session.stopAll(stops);
  });
}

export const reading = (control: Control): Action =>
  action({}, async (session) => (await control.measure(session)).actual);
const stopping = (control: Control): Action => action({}, async (session) => void (await control.stop(session)));

export const setting = (control: Control): Action =>
  action({ temperature: amount(control.range) }, async (session, { temperature }) => {
    await control.check?.(session, temperature);
    await bringTo(session, control, temperature);
  });

/** For `shaking_frequency` on an instrument that cannot shake. */
export const still = (why: string): Parameter<number> => ({
  read: (value, _, refuse) => (value === 0 ? 0 : refuse(`must be 0, because ${why}`)),
});

export function heaterActions(parts: Parts & { heater: Control }): Record<string, Action> {
  const { heater, motor } = parts;
  const speed = motor ? amount({ ...motor.range, orZero: true }) : still("the instrument cannot shake");
  return {
    set_temperature: setting(heater),
    read_temperature: reading(heater),
    stop_heating: stopping(heater),
    incubate: action(
      { duration: DURATION, temperature: optional(amount(heater.range)), shaking_frequency: optional(speed) },
      (session, values) => runFor(session, parts, values.duration, values.temperature, values.shaking_frequency),
    ),
  };
}

/** `timed` names the steps with a duration, and `moving` is the word in `start_shaking` and `stop_shaking`. */
export function motorActions(parts: Required<Omit<Parts, "latch">> & Parts, timed: string[], moving: string) {
  const { heater, motor, latch } = parts;
  const frequency = amount(motor.range);
  const step = action(
    { duration: DURATION, frequency, temperature: optional(amount(heater.range)) },
    (session, values) => runFor(session, parts, values.duration, values.temperature, values.frequency),
  );
  return {
    ...Object.fromEntries(timed.map((name) => [name, step])),
    [`start_${moving}`]: action({ frequency }, async (session, values) => {
      await motor.check?.(session, values.frequency);
      await ensureClosed(session, latch);
      await bringTo(session, motor, values.frequency);
    }),
    [`stop_${moving}`]: stopping(motor),
    read_speed: reading(motor),
  };
}

/** All that a plate shaker with a heater and a latch does. */
export function heaterShaker(parts: Required<Parts>) {
  const { heater, motor, latch } = parts;
  return {
    actions: {
      ...heaterActions(parts),
      ...motorActions(parts, ["shake", "shake_plate"], "shaking"),
      open_latch: action({}, latch.open),
      close_latch: action({}, latch.close),
    },
    stops: [heater.stop, motor.stop],
    release: (session: Session) => ensureOpen(session, latch),
  };
}
