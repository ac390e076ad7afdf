// A device that only takes its time, and gives the readings and the faults that the lab file scripts.
import { appendFileSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";
import type { Json, Params } from "../lab/records.ts";
import { DeviceFault, type DriverCommand, type DriverFactory } from "./driver.ts";
import { readSettings } from "./settings.ts";

const fault = z.strictObject({
  on: z.string(),
  round: z.int().min(1).optional(),
  /** Seconds more than the step should take. */
  delay: z.number().min(0).optional(),
  error: z.string().optional(),
  effect: z.enum(["none", "unknown"]).default("none"),
  /** The tries that fail. */
  times: z.int().min(1).default(1),
});

/** A mapping can be a reading in itself, so only one that is nearly `{ rounds: [...] }` is a slip. */
const reading = z.json().refine(
  (value) => {
    const [only, ...more] = value && typeof value === "object" ? Object.entries(value) : [];
    if (!only || more.length > 0) return true;
    return only[0] === "rounds" || !Array.isArray(only[1]) || !/^rounds?$/i.test(only[0]);
  },
  { error: "for a reading in each round, write { rounds: [0.1, 0.4] }" },
);

export const SETTINGS = z.strictObject({
  speed: z.number().positive().optional(),
  readings: z.record(z.string(), reading).default({}),
  faults: z.array(fault).default([]),
  log: z.string().optional(),
});

/** What a script may call a command, the most exact first. */
export const namesOf = ({
  key,
  label,
  labware,
  action,
}: Pick<DriverCommand, "key" | "label" | "labware" | "action">): string[] => [
  key,
  ...(label === undefined ? [] : [label]),
  ...labware.map((piece) => `${piece}.${action}`),
  action,
];

/** The steps that the settings name. */
export function scriptedNames(given: Params): [setting: string, name: string][] {
  const { readings = {}, faults = [] } = SETTINGS.safeParse(given).data ?? {};
  return [
    ...Object.keys(readings).map((name): [string, string] => ["readings", name]),
    ...faults.map(({ on }): [string, string] => ["faults", on]),
  ];
}

function inRound(scripted: Json, round: number): Json {
  const rounds = scripted && typeof scripted === "object" && "rounds" in scripted ? scripted.rounds : undefined;
  return Array.isArray(rounds) ? (rounds[Math.min(round, rounds.length) - 1] ?? null) : scripted;
}

const simulator: DriverFactory = (given, context) => {
  const { speed, readings, faults, log } = readSettings(SETTINGS, given);
  const failures = (): Record<string, number> => ({ ...(context.recall() as Record<string, number>) });
  return {
    connect: async () => ({ model: "simulator" }),
    async execute(command, signal) {
      const [{ key, round, duration, mockFails }, names] = [command, namesOf(command)];
      if (log)
        appendFileSync(resolve(context.folder, log), `${JSON.stringify({ ...command, time: context.clock.now() })}\n`);
      const due = faults.filter((one) => names.includes(one.on) && (one.round ?? round) === round);
      const seconds = due.reduce((sum, { delay = 0 }) => sum + delay, duration);
      // Beside real devices the run's clock is the real one, and a simulator without a speed takes none of it.
      await context.clock.sleep(
        context.speed === Infinity ? seconds : (seconds * context.speed) / (speed ?? Infinity),
        signal,
      );
      if (mockFails) throw new DeviceFault("its mock behaviour says that it fails", "none");
      const failure = due.find(({ error, times }) => error !== undefined && (failures()[key] ?? 0) < times);
      if (failure) {
        context.remember({ ...failures(), [key]: (failures()[key] ?? 0) + 1 });
        throw new DeviceFault(failure.error ?? "", failure.effect);
      }
      const name = names.find((one) => Object.hasOwn(readings, one));
      return name === undefined ? undefined : inRound(readings[name] as Json, round);
    },
  };
};

export default simulator;
