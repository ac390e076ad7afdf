// What an instrument can do, and the check of a command against that.
import { didYouMean } from "../../../common/nearest-name.ts";
import type { Json } from "../../../lab/records.ts";
import { convert, unitNamed, withoutNoise } from "../../../lab/units.ts";
import { DeviceFault, type DriverCommand } from "../../driver.ts";
import type { Session } from "../transport/session.ts";

export interface Parameter<T = unknown> {
  /** Gives the value that the action works with, or else calls `refuse` with what is wrong. */
  read(value: Json, unit: string | undefined, refuse: (why: string) => never): T;
  /** Present if the parameter can be left out. */
  absent?: { value: T };
}

export interface Range {
  min?: number;
  max?: number;
  unit?: string;
  whole?: boolean;
  /** 0 means "off", and is allowed besides. */
  orZero?: boolean;
}

const withUnit = (number: number, unit?: string): string => (unit ? `${number} ${unit}` : `${number}`);

export const amount = ({ min, max, unit, whole, orZero }: Range): Parameter<number> => ({
  read(value, givenUnit, refuse) {
    if (typeof value !== "number" || !Number.isFinite(value)) return refuse("must be a number");
    const to = unit === undefined ? undefined : unitNamed(unit);
    const from = givenUnit === undefined ? to : unitNamed(givenUnit);
    if (from?.dimension !== to?.dimension)
      refuse(`is in ${givenUnit}, but must be ${to ? `a ${to.dimension}` : "a plain number"}`);
    const number = from && to && from.symbol !== to.symbol ? withoutNoise(convert(value, from, to)) : value;
    const shown = withUnit(value, from?.symbol) + (number === value ? "" : ` (${withUnit(number, to?.symbol)})`);
    if (orZero && number === 0) return 0;
    if (min !== undefined && number < min) refuse(`is ${shown}, below the minimum of ${withUnit(min, unit)}`);
    if (max !== undefined && number > max) refuse(`is ${shown}, above the maximum of ${withUnit(max, unit)}`);
    if (whole && !Number.isInteger(number)) refuse(`is ${shown}, but must be a whole number`);
    return number;
  },
});

export const flag: Parameter<boolean> = {
  read: (value, _, refuse) => (typeof value === "boolean" ? value : refuse("must be True or False")),
};

export const optional = <T>(parameter: Parameter<T>): Parameter<T | undefined> => usually(undefined, parameter);

export const usually = <T, U>(value: U, parameter: Parameter<T>): Parameter<T | U> => ({
  ...parameter,
  absent: { value },
});

type Values<P> = { [Name in keyof P]: P[Name] extends Parameter<infer T> ? T : never };

export interface Action {
  readonly parameters: ReadonlyMap<string, Parameter>;
  run(session: Session, values: never, command: DriverCommand): Promise<unknown>;
}

/** A parameter called `duration` is the step's own. What `run` gives is the step's reading. */
export const action = <P extends Record<string, Parameter>>(
  parameters: P,
  run: (session: Session, values: Values<P>, command: DriverCommand) => Promise<Json | undefined> | Promise<void>,
): Action => ({ parameters: new Map(Object.entries(parameters)), run });

export const DURATION = amount({ min: 0, unit: "s" });

function unknown(kind: string, name: string, known: readonly string[]): string {
  const others = known.length > 0 ? `. It has ${known.join(", ")}` : "";
  return `has no ${kind} '${name}'${didYouMean(name, known) || others}`;
}

const isReading = (value: Json): boolean => typeof value === "object" && value !== null && "reading" in value;

/** The command's action and its values, or a fault. Before the run, a reading may not have its value yet. */
export function prepare(
  actions: ReadonlyMap<string, Action>,
  command: DriverCommand,
  isBeforeRun = false,
): (session: Session) => Promise<Json | undefined> {
  const refuse = (why: string): never => {
    throw new DeviceFault(why, "none");
  };
  const { parameters, run } =
    actions.get(command.action) ?? refuse(`the driver ${unknown("action", command.action, [...actions.keys()])}`);
  const [given, units] = [new Map(Object.entries(command.params)), new Map(Object.entries(command.units ?? {}))];
  const names = [...parameters.keys()];
  for (const [name, value] of given) {
    if (value === null || parameters.has(name)) continue;
    // A bare device does not know the names of what it is given by position.
    if (name === "args")
      refuse(`${command.action} takes ${names.length > 0 ? `its values by name: ${names.join(", ")}` : "no values"}`);
    refuse(`${command.action} ${unknown("parameter", name, names)}`);
  }
  if (!command.estimated) given.set("duration", command.duration);
  const values = [...parameters].map(([name, { read, absent }]) => {
    const value = given.get(name) ?? null;
    if (value === null) return [name, (absent ?? refuse(`${command.action} needs '${name}'`)).value];
    if (isBeforeRun && isReading(value)) return [name, value];
    return [name, read(value, units.get(name), (why) => refuse(`${name} ${why}`))];
  });
  return (session) => run(session, Object.fromEntries(values) as never, command) as Promise<Json | undefined>;
}
