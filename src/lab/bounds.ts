// Parameter constraints: what a device accepts, as its class or the lab file declares.
import type { Location } from "../common/diagnostic.ts";
import { didYouMean, editDistance } from "../common/nearest-name.ts";
import type { Ledger } from "./ledger.ts";
import type { Device } from "./places.ts";
import type { Command, Json } from "./records.ts";
import { convert, KELVIN_AT_ZERO_CELSIUS, type Unit, unitNamed, withoutNoise } from "./units.ts";

export interface Bound {
  parameter: string;
  min?: number;
  max?: number;
  /** Counted from `min`, or else from 0. */
  step?: number;
  allowed?: (number | string | boolean)[];
  /** Absent for the parameter's own unit, which for a temperature is °C. */
  unit?: string;
  at: Location;
}

/** As much of a lab file as a dry run needs. */
export interface LabRules {
  file: string;
  devices: { name: string; type?: string; isTypeOfCategory?: true; limits: Bound[] }[];
}

/** A whole lab file passes for its rules. But drivers' settings may hold secrets, which no sandbox or trace may get. */
export const rulesIn = ({ file, devices }: LabRules): LabRules => ({
  file,
  devices: devices.map(({ name, type, isTypeOfCategory, limits }) => ({
    name,
    type,
    ...(isTypeOfCategory && { isTypeOfCategory }),
    limits,
  })),
});

const STEP_TOLERANCE = 1e-9;

/** The single values in a parameter. A reading counts only if its value was given. */
export function valuesIn(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value.flatMap(valuesIn);
  if (typeof value !== "object") return [value];
  if ("reading" in value) return valuesIn(value.value);
  return "int" in value ? [Number(value.int)] : [value];
}

const show = (value: Json, unit?: string): string =>
  typeof value === "number" ? `${withoutNoise(value)}${unit ? ` ${unit}` : ""}` : JSON.stringify(value).slice(0, 80);

function faultOf({ min, max, step, allowed }: Bound, value: Json, unit: string | undefined): string | undefined {
  const plain = typeof value === "number" ? withoutNoise(value) : value;
  if (allowed && !allowed.some((choice) => choice === plain))
    return `not one of the allowed values (${allowed.map((choice) => show(choice, unit)).join(", ")})`;
  if (min === undefined && max === undefined && step === undefined) return undefined;
  if (typeof plain !== "number") return "not a finite number, as the limit requires";
  if (min !== undefined && plain < min) return `below the minimum of ${show(min, unit)}`;
  if (max !== undefined && plain > max) return `above the maximum of ${show(max, unit)}`;
  const steps = step ? (plain - (min ?? 0)) / step : 0;
  if (step && Math.abs(steps - Math.round(steps)) > STEP_TOLERANCE * Math.max(1, Math.abs(steps)))
    return `off the steps of ${show(step, unit)} from ${show(min ?? 0, unit)}`;
  return undefined;
}

/** Says how a value, in the unit `unitName`, breaks the bound. */
export function breachOf(
  bound: Bound,
  value: Json | undefined,
  unitName: string | undefined,
  source = `see ${bound.at.file}:${bound.at.line}`,
): string | undefined {
  const own = unitName === undefined ? undefined : unitNamed(unitName);
  const limit =
    bound.unit !== undefined ? unitNamed(bound.unit) : own?.dimension === "temperature" ? unitNamed("°C") : own;
  const from = own ?? limit;
  for (const item of valuesIn(value)) {
    const amount = typeof item === "number" && from && limit ? convert(item, from, limit) : item;
    const isComparable = from?.dimension === limit?.dimension;
    const fault = isComparable
      ? faultOf(bound, amount, limit?.symbol)
      : `a ${from?.dimension}, but its limit is a ${limit?.dimension}`;
    if (fault === undefined) continue;
    const converted = isComparable && amount !== item ? ` (${show(amount, limit?.symbol)})` : "";
    return `${bound.parameter} is ${show(item, from?.symbol)}${converted}, which is ${fault}; ${source}`;
  }
  return undefined;
}

/** Says how a command breaks the bound. An estimated duration, and a parameter that it lacks, break none. */
export function breachBy({ params, units = {}, duration, estimated }: Request, bound: Bound): string | undefined {
  const { parameter } = bound;
  if (parameter === "duration") return estimated ? undefined : breachOf(bound, duration, "s");
  if (!Object.hasOwn(params, parameter)) return undefined;
  return breachOf(bound, params[parameter], Object.hasOwn(units, parameter) ? units[parameter] : undefined);
}

/** What people write in a lab file for a parameter that steps call otherwise. */
const OTHER_WORDS = new Map([
  ["time", "duration"],
  ["speed", "rpm"],
  ["rpm", "frequency"],
]);

const isSlipFor = (written: string, name: string): boolean =>
  OTHER_WORDS.get(written) === name ||
  (written.length > 4 && editDistance(name, written) <= 1) ||
  (written.length > 2 && name.startsWith(written) && !name.includes("_"));

/** A bare temperature above this was hardly meant as kelvin; more often two arguments have changed places. */
const HOTTEST_LIKELY_KELVIN = 600;

/** Says what no device could do with this value, whatever its limits. */
export function impossibilityOf(
  name: string,
  value: Json,
  { dimension, ...unit }: Unit,
): { severity: "error" | "warning"; message: string } | undefined {
  for (const item of valuesIn(value)) {
    const fault = (text: string, severity: "error" | "warning" = "error") => ({
      severity,
      message: `${name} is ${show(item, unit.symbol)}, ${text}`,
    });
    if (typeof item === "object") continue;
    if (typeof item !== "number") return fault(`but must be a number of ${unit.symbol}`);
    if (dimension === "volume" && item < 0) return fault("but cannot be negative");
    if (dimension === "temperature" && item * unit.size + unit.zero < -KELVIN_AT_ZERO_CELSIUS)
      return fault("which is below absolute zero");
    if (unit.symbol === "K" && item > HOTTEST_LIKELY_KELVIN)
      return fault("which is unlikely; are the arguments in the right order?", "warning");
  }
  return undefined;
}

/** No plate reader works below this. */
const SHORTEST_LIKELY_NM = 100;

/** Says what is odd about a speed, a wavelength or a count. Some device may still take it, so it is no error. */
export function oddityOf(name: string, value: Json, unit: Unit | undefined): string | undefined {
  const isCount = name === "cycles" || name === "reads";
  if (!unit && !isCount) return undefined;
  for (const item of valuesIn(value)) {
    if (typeof item !== "number") continue;
    const fault =
      isCount && (item < 0 || !Number.isInteger(item))
        ? "which is no count"
        : unit?.dimension === "frequency" && item < 0
          ? "which is negative"
          : unit?.symbol === "nm" && name.startsWith("wavelength") && item < SHORTEST_LIKELY_NM
            ? "which is unlikely for light"
            : undefined;
    if (fault) return `${name} is ${show(item, unit?.symbol)}, ${fault}`;
  }
  return undefined;
}

type Request = Pick<Command, "action" | "params" | "units" | "duration" | "estimated">;

/** Holds commands against the lab file. */
export class LabCheck {
  private readonly byName: Map<string, LabRules["devices"][number]>;
  private readonly matches = new Map<Device, LabRules["devices"]>();

  constructor(
    private readonly rules: LabRules,
    private readonly ledger: Ledger,
  ) {
    this.byName = new Map(rules.devices.map((device) => [device.name, device]));
  }

  /** `visited` are the two ends of a move. A device that no command uses need not be in the lab. */
  check(command: Request, device: Device, visited: readonly Device[]): void {
    for (const place of visited) this.candidatesFor(place);
    const breaches = this.candidatesFor(device).map(({ name, limits }) =>
      limits.flatMap((bound) => {
        const breach = this.breachIn(command, bound);
        return breach === undefined
          ? []
          : { subject: bound.parameter, message: `${command.action} on ${name}: ${breach}` };
      }),
    );
    // A pool's step is possible as long as one of its devices accepts it.
    if (breaches.some(({ length }) => length === 0)) return;
    for (const { subject, message } of breaches[0] ?? [])
      this.ledger.report("error", "constraint", message, undefined, subject);
  }

  private breachIn(command: Request, bound: Bound): string | undefined {
    const [{ params, estimated }, { parameter, at }] = [command, bound];
    if (parameter === "duration") return breachBy(command, bound);
    const warn = (code: "lab" | "coverage", fault: string): void =>
      this.ledger.report(
        "warning",
        code,
        `the limit on '${parameter}' (${at.file}:${at.line}) ${fault}`,
        undefined,
        parameter,
      );
    if (!Object.hasOwn(params, parameter)) {
      const names = [...Object.keys(params), ...(estimated ? [] : ["duration"])];
      const slip = names.find((name) => isSlipFor(parameter, name));
      if (slip) warn("lab", `does not apply to this step's '${slip}'`);
      return undefined;
    }
    const value = params[parameter];
    if (value !== null && typeof value === "object" && "reading" in value && valuesIn(value).length === 0)
      warn("coverage", "was not checked, because the value depends on a reading; give one with --readings");
    return breachBy(command, bound);
  }

  private candidatesFor(device: Device): LabRules["devices"] {
    const { name, pool } = device.resource;
    let found = this.matches.get(device);
    if (found) return found;
    const named = this.byName.get(name);
    found = pool
      ? this.rules.devices.filter(({ type }) => type !== undefined && device.traits.classes.includes(type))
      : named
        ? [named]
        : [];
    this.matches.set(device, found);
    if (!named && !pool && !device.traits.isInvented) {
      const names = [...this.byName.keys()];
      const hint =
        didYouMean(name, names) || `. It has ${names.slice(0, 20).join(", ")}${names.length > 20 ? ", …" : ""}`;
      this.ledger.report("error", "lab", `the lab ${this.rules.file} has no device '${name}'${hint}`, undefined, name);
    }
    return found;
  }
}
