// The lab file's settings, and the calls that they make of a step.
import { z } from "zod";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params } from "../../lab/records.ts";
import type { DriverCommand, DriverContext } from "../driver.ts";
import { isPending, isRecord, own } from "../remote.ts";
import { isMeasured, measured, Unfit } from "./to-wire.ts";
import { amountIn } from "./units.ts";

const json = z.custom<Json>();
const memberName = z.string().regex(/.\.\w+$/, "it is written Feature.Name");
const CALL = z
  .strictObject({
    command: memberName.optional(),
    parameters: z.record(z.string(), json).optional(),
    property: memberName.optional(),
    wait: json.optional(),
    ignore: z.array(z.string()).default([]),
    reading: z.string().optional(),
  })
  .refine(
    ({ command, property, wait }) => [command, property, wait].filter((part) => part !== undefined).length === 1,
    "a call has one of command, property and wait",
  )
  .refine(({ command, parameters }) => command || !parameters, "only a command has parameters");
const CALLS = z.preprocess((calls) => (Array.isArray(calls) ? calls : [calls]), z.array(CALL).min(1));

export const SETTINGS = z.strictObject({
  host: z.union([z.hostname(), z.ipv6()], "it is a host's name or an IP address, without a port"),
  port: z.int().min(1).max(65535),
  ca: z.string().optional(),
  server_name: z.string().min(1).optional(),
  insecure: z.boolean().default(false),
  uuid: z.string().optional(),
  timeout: z.number().positive().default(30),
  lock: z.int("it is the seconds for which an idle lock lasts").min(0).optional(),
  metadata: z.record(memberName, json).default({}),
  actions: z.record(z.string(), CALLS),
  safe: CALLS.optional(),
  release: CALLS.optional(),
  receive: CALLS.optional(),
});

export type Settings = z.output<typeof SETTINGS>;
export type Call = z.output<typeof CALL>;

/** A call with the step's values in it. */
export interface FilledCall extends Omit<Call, "wait"> {
  wait?: number;
}

/** What a call can refer to. */
export interface Sources {
  values: Params;
  units: Record<string, string>;
  /** Each must be used, under one of its names, or ignored. */
  needed: string[][];
}

export const NO_SOURCES: Sources = { values: {}, units: {}, needed: [] };

/** These parameters of a move say the same as a part of `move`. */
const MOVE_PARAMS = new Map([
  ["target", "move.to.device"],
  ["position", "move.to.position"],
  ["source", "move.from.device"],
  ["lidded", "move.lid"],
]);

export function sourcesOf(command: DriverCommand, context: DriverContext): Sources {
  const { params, duration, estimated, move, label, key } = command;
  const pieces = command.labware.map((name) => ({ ...context.resource(name)?.properties, name }));
  const labware = pieces.length === 1 ? pieces[0] : undefined;
  const step: Params = JSON.parse(JSON.stringify({ duration, move, label, key, labware, labwares: command.labware }));
  const needed = Object.keys(params).map((name) => [name, (move && MOVE_PARAMS.get(name)) || name]);
  if (!estimated && duration > 0) needed.push(["duration"]);
  return { values: { ...step, ...params }, units: { duration: "s", ...command.units }, needed };
}

const REFERENCE = z.strictObject({
  from: z.string().regex(/^\$\w/, "it starts with $"),
  default: json.optional(),
  unit: z.string().optional(),
  values: z.record(z.string(), json).optional(),
});

/** SiLA's identifiers start with a capital, so a key `from` is never an element of a structure. */
function referenceIn(template: Json): z.output<typeof REFERENCE> | undefined {
  if (typeof template === "string") return /^\$\w/.test(template) ? { from: template } : undefined;
  if (own(template, "from") === undefined) return undefined;
  const { data, error } = REFERENCE.safeParse(template);
  if (data) return data;
  throw new Unfit(`${JSON.stringify(template)}: ${[...error.issues[0].path, error.issues[0].message].join(": ")}`);
}

/** Only the lab file's text is searched for references; what a protocol gave is never looked into. */
function fill(template: Json, sources: Sources, used: string[]): Json {
  const reference = referenceIn(template);
  if (!reference) {
    if (typeof template === "string") return template.replace(/^\$\$/, "$");
    if (Array.isArray(template)) return template.map((item) => fill(item, sources, used));
    if (!isRecord(template)) return template;
    return Object.fromEntries(Object.entries(template).map(([key, item]) => [key, fill(item, sources, used)]));
  }
  const path = reference.from.slice(1);
  const parts = path.split(".");
  used.push(path);
  const value = parts.reduce<Json | undefined>(
    (whole, key) => (isPending(whole) ? whole : own(whole, key)),
    sources.values,
  );
  if (value === undefined) {
    if (reference.default !== undefined) return reference.default;
    throw new Unfit(`the lab file needs '${path}', which the step does not give`);
  }
  if (reference.values && !isPending(value)) {
    const chosen = own(reference.values, typeof value === "string" ? value : JSON.stringify(value));
    if (chosen !== undefined) return chosen;
    throw new Unfit(
      `'${path}' is ${JSON.stringify(value)}; the lab file knows ${Object.keys(reference.values).join(", ")}`,
    );
  }
  const unit = own(sources.units, path) ?? reference.unit;
  if (typeof unit === "string") return measured(value, unit, reference.unit);
  return value;
}

function secondsIn(value: Json): number {
  const { amount, unit } = isMeasured(value) ? value : { amount: value, unit: "s" };
  if (isPending(amount)) return 0;
  const seconds = typeof amount === "number" ? amountIn("s", amount, unit) : undefined;
  if (seconds === undefined || seconds < 0) throw new Unfit(`'wait' needs a time, not ${JSON.stringify(value)}`);
  return seconds;
}

const isReached = (path: string, used: string[]): boolean => used.some((name) => `${path}.`.startsWith(`${name}.`));

/** The parts of a parameter that no reference reaches. */
function unusedParts(path: string, value: Json | undefined, used: string[]): string[] {
  if (isReached(path, used)) return [];
  if (!used.some((name) => name.startsWith(`${path}.`))) return [path];
  if (!isRecord(value) || isPending(value)) return [];
  return Object.entries(value).flatMap(([key, part]) => unusedParts(`${path}.${key}`, part, used));
}

export function fillCalls(calls: Call[], sources: Sources): FilledCall[] {
  const used = calls.flatMap(({ ignore }) => ignore);
  const filled = calls.map(({ wait, parameters = {}, ...call }) => ({
    ...call,
    wait: wait === undefined ? undefined : secondsIn(fill(wait, sources, used)),
    parameters: Object.fromEntries(Object.entries(parameters).map(([name, item]) => [name, fill(item, sources, used)])),
  }));
  for (const [name, alias] of sources.needed) {
    if (isReached(alias, used)) continue;
    const [unused] = unusedParts(name, own(sources.values, name), used);
    if (unused === undefined) continue;
    const advice = didYouMean(unused, used) || `. In the lab file, use it as $${unused} or list it under 'ignore'`;
    throw new Unfit(`'${unused}' would not reach the instrument${advice}`);
  }
  return filled;
}
