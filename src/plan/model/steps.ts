// The commands of all protocols as one list, and their constraints as lags.
import { breachBy } from "../../lab/bounds.ts";
import type { Command, Constraint } from "../../lab/records.ts";
import type { Protocol, Station, Workcell } from "../workcell.ts";
import {
  type Lag,
  listFor,
  ORIGIN,
  type Piece,
  type Reservation,
  type Step,
  type Task,
  TICKS_PER_SECOND,
  type Wait,
} from "./problem.ts";

/** For a script, which has no process to give it one. */
const MIDDLE_PRIORITY = 5;
/** Of a tick: 0.1 s is not quite 100,000 of them in binary. */
const NOISE = 1e-3;

export interface Rule {
  readonly constraint: Constraint;
  readonly from: Step | undefined;
  readonly to: Step;
}

export interface Work {
  readonly steps: readonly Step[];
  readonly pieces: readonly Piece[];
  readonly rules: readonly Rule[];
}

// What must pass is rounded down and what may pass is rounded up, so rounding never makes a protocol impossible.
const ticksAtLeast = (seconds: number): number => Math.floor(seconds * TICKS_PER_SECOND + NOISE);
const ticksAtMost = (seconds: number): number => Math.ceil(seconds * TICKS_PER_SECOND - NOISE);

/** Of a pool's devices, those whose limits allow the command. If none does, the dry run has said so. */
function ableStations(command: Command, pool: readonly number[], stations: readonly Station[]): readonly number[] {
  if (pool.length < 2) return pool;
  const able = pool.filter((station) => stations[station].limits.every((limit) => !breachBy(command, limit)));
  return able.length > 0 && able.length < pool.length ? able : pool;
}

export function workOf(protocols: readonly Protocol[], { candidates, stations }: Workcell): Work {
  const [steps, pieces, rules]: [Step[], Piece[], Rule[]] = [[], [], []];
  for (const [protocol, { process, resources, commands, constraints }] of protocols.entries()) {
    const general = process?.priority ?? MIDDLE_PRIORITY;
    const named = new Map<string, Piece>();
    for (const resource of resources) {
      if (resource.kind !== "labware") continue;
      const { priority } = resource.properties;
      const piece = { protocol, resource, priority: typeof priority === "number" ? priority : general };
      named.set(resource.name, piece);
      pieces.push(piece);
    }
    const byId = new Map<number, Step>();
    const lastOn = new Map<Piece, Step>();
    const openers = new Map<number, number[]>();
    for (const { kind, from, to } of constraints) if (kind === "reserve" && from) listFor(openers, to).push(from);
    for (const command of commands) {
      const awaited = [...command.after, ...(openers.get(command.id) ?? [])];
      const own = [...new Set(command.labware)].flatMap((name) => named.get(name) ?? []);
      const after = new Set<Step>();
      for (const earlier of [...awaited.map((id) => byId.get(id)), ...own.map((piece) => lastOn.get(piece))])
        if (earlier) after.add(earlier);
      const step: Step = {
        index: steps.length,
        protocol,
        command,
        pieces: own,
        after: [...after],
        stations: ableStations(command, candidates[protocol].get(command.device) ?? [], stations),
        priority: own.reduce((most, { priority }) => Math.min(most, priority), own[0]?.priority ?? general),
      };
      steps.push(step);
      byId.set(command.id, step);
      for (const piece of own) lastOn.set(piece, step);
    }
    for (const constraint of constraints) {
      const [from, to] = [byId.get(constraint.from ?? 0), byId.get(constraint.to)];
      if (to) rules.push({ constraint, from, to });
    }
  }
  return { steps, pieces, rules };
}

/** The time of the moves that must lie between two steps, for which "directly" leaves room. */
function transportBetween(from: Step | undefined, to: Step): number {
  const lowest = from?.index ?? -1;
  const between = new Set([to]);
  for (const step of between) for (const earlier of step.after) if (earlier.index > lowest) between.add(earlier);
  const reached = new Map<Step | undefined, number>([[from, 0]]);
  for (const step of [...between].sort((a, b) => a.index - b.index)) {
    const stated = new Set(step.command.after);
    const before = step.after
      .filter(({ command }) => stated.has(command.id))
      .reduce((most, one) => Math.max(most, reached.get(one) ?? -1), from ? -1 : 0);
    const own = step !== to && step.command.move ? ticksAtLeast(step.command.duration) : 0;
    if (before >= 0) reached.set(step, before + own);
  }
  return reached.get(to) ?? 0;
}

/** `batches` are in an order that their steps' `after` allows. */
export function tasksOf(
  { steps, rules }: Work,
  batches: readonly (readonly Step[])[],
): { tasks: Task[]; waits: Wait[]; reservations: Reservation[]; urgencies: number } {
  const priorities = [...new Set(steps.map(({ priority }) => priority))].sort((a, b) => a - b);
  const urgencies = new Map(priorities.map((priority, index) => [priority, index]));
  const numbers = new Int32Array(steps.length);
  const tasks = [[], ...batches].map((batch, number): Task => {
    for (const { index } of batch) numbers[index] = number;
    const urgency = urgencies.get(batch.reduce((most, { priority }) => Math.min(most, priority), Infinity)) ?? 0;
    const duration = ticksAtLeast(batch[0]?.command.duration ?? 0);
    return { steps: batch, duration, urgency, lagsIn: [], lagsOut: [], takes: [], frees: [] };
  });
  const add = (lag: Lag): void => {
    tasks[lag.from].lagsOut.push(lag);
    tasks[lag.to].lagsIn.push(lag);
  };
  for (let to = 1; to < tasks.length; to++) {
    for (const { after } of tasks[to].steps) {
      for (const from of after.length > 0 ? after.map(({ index }) => numbers[index]) : [ORIGIN])
        add({ from, to, ticks: tasks[from].duration, isOrder: true });
    }
  }
  const [waits, reservations]: [Wait[], Reservation[]] = [[], []];
  for (const rule of rules) {
    const { constraint } = rule;
    const [from, to] = [rule.from ? numbers[rule.from.index] : ORIGIN, numbers[rule.to.index]];
    const offset = (constraint.toEdge ? tasks[to].duration : 0) - (constraint.fromEdge ? 0 : tasks[from].duration);
    const atLeast = (gap: number): void => {
      const ticks = gap - offset;
      add({ from, to, ticks, isOrder: from < to && !constraint.fromEdge && !constraint.toEdge, constraint });
    };
    const atMost = (gap: number): void => add({ from: to, to: from, ticks: offset - gap, isOrder: false, constraint });
    if (constraint.kind === "wait_cost") waits.push({ from, to, offset, rate: constraint.cost });
    else if (constraint.kind === "reserve")
      reservations.push({ first: rule.from ? from : to, last: to, part: constraint.part, at: constraint.at });
    else if (constraint.kind === "direct_after") {
      atLeast(0);
      atMost(transportBetween(rule.from, rule.to));
    } else if (constraint.kind === "min_wait") atLeast(ticksAtLeast(constraint.seconds));
    else atMost(ticksAtMost(constraint.seconds));
  }
  return { tasks, waits, reservations, urgencies: Math.max(1, priorities.length) };
}
