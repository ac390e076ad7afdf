// Checks a finished plan against the traces and the lab by playing it through. It shares no logic with the search,
// so that a fault there cannot pass unseen.
import type { Command, Constraint, Place } from "../lab/records.ts";
import type { Plan, PlanStep } from "./plan.ts";
import type { Protocol, Station, Workcell } from "./workcell.ts";

/** Plans are in whole microseconds, and a gap is the sum of a few of those. */
const TOLERANCE = 1e-4;

/** "Directly" leaves time for the longest chain of moves that leads from the one command to the other. */
function movesBetween(commands: ReadonlyMap<number, Command>, { from = 0, to }: Constraint): number {
  const untilTarget = new Map([[to, 0]]);
  for (let id = to; id > from; id--) {
    const [command, time] = [commands.get(id), untilTarget.get(id)];
    if (!command || time === undefined) continue;
    const own = id !== to && command.move ? command.duration : 0;
    for (const earlier of [...command.after, 0])
      untilTarget.set(earlier, Math.max(untilTarget.get(earlier) ?? 0, time + own));
  }
  return untilTarget.get(from) ?? 0;
}

type Reserved = { part: string; start: number; end: number };

function* timingFaults(
  protocol: Protocol,
  steps: readonly PlanStep[],
  devicesFor: (name: string) => string[],
  reserved: Reserved[],
): Generator<string> {
  const commands = new Map(protocol.commands.map((command) => [command.id, command]));
  const done = new Map<number, PlanStep>();
  for (const step of steps) {
    const [command, name] = [commands.get(step.command), `command ${step.command}`];
    if (!command || done.has(command.id)) return yield `${name} is planned twice, or is not in the trace`;
    if (Math.abs(step.end - step.start - command.duration) > TOLERANCE) yield `${name} has the wrong duration`;
    if (!devicesFor(command.device).includes(step.device)) yield `${name} is on ${step.device}`;
    if (command.after.some((id) => (done.get(id)?.end ?? Infinity) > step.start)) yield `${name} starts too soon`;
    const { device = "", position } = command.move?.to ?? {};
    const isAstray = (place: Place, index: number): boolean =>
      !devicesFor(device).includes(place.device) ||
      (index === 0 && position !== undefined && `${position}` !== `${place.position}`);
    if (!command.move !== !step.to || step.to?.some(isAstray)) yield `${name} takes its labware to the wrong place`;
    done.set(command.id, step);
  }
  if (done.size < commands.size) return yield "a command is missing";
  for (const constraint of protocol.constraints) {
    const [from, to] = [done.get(constraint.from ?? 0), done.get(constraint.to)];
    if (!to || constraint.kind === "wait_cost") continue;
    if (constraint.kind === "reserve") {
      reserved.push({
        part: `the ${constraint.part} of ${(from ?? to).device}`,
        start: (from ?? to).start,
        end: to.end,
      });
      continue;
    }
    const gap = to[constraint.toEdge ?? "start"] - (from?.[constraint.fromEdge ?? "end"] ?? 0);
    const seconds = constraint.kind === "direct_after" ? movesBetween(commands, constraint) : constraint.seconds;
    const excess =
      constraint.kind === "min_wait"
        ? seconds - gap
        : constraint.kind === "max_wait"
          ? gap - seconds
          : Math.max(-gap, gap - seconds);
    if (excess > TOLERANCE) yield `the ${constraint.kind} before command ${constraint.to} is broken`;
  }
}

/** One device, as the plan is played through. */
class Occupancy {
  private running: PlanStep[] = [];
  private readonly pieces = new Set<string>();
  private readonly positions = new Map<string, string>();
  private departures: { time: number; piece: string; position: Place["position"]; isGone: boolean }[] = [];

  constructor(readonly station: Station) {}

  *run(step: PlanStep): Generator<string> {
    const { name, processCapacity, allowsOverlap } = this.station;
    this.running = this.running.filter(({ end }) => end > step.start);
    if (this.running.length >= processCapacity) yield `${name} does too many steps at ${step.start} s`;
    if (!allowsOverlap && this.running.some(({ start }) => start < step.start))
      yield `steps overlap on ${name} at ${step.start} s`;
    this.running.push(step);
  }

  *arrive(piece: string, position: Place["position"], time: number): Generator<string> {
    const { name, capacity, positions } = this.station;
    for (const departure of this.departures.filter((one) => one.time <= time)) {
      if (departure.isGone) this.pieces.delete(departure.piece);
      this.positions.delete(`${departure.position}`);
    }
    this.departures = this.departures.filter((one) => one.time > time);
    if (position !== undefined) {
      if ((this.positions.get(`${position}`) ?? piece) !== piece)
        yield `position ${position} of ${name} is taken at ${time} s`;
      if (positions && !positions.some((known) => `${known}` === `${position}`))
        yield `${name} has no position ${position}`;
      this.positions.set(`${position}`, piece);
    }
    if (this.pieces.add(piece).size > capacity) yield `${name} holds too much at ${time} s`;
  }

  leave(piece: string, position: Place["position"], time: number, isGone: boolean): void {
    this.departures.push({ time, piece, position, isGone });
  }
}

function* deviceFaults(
  plan: Plan,
  protocols: readonly Protocol[],
  stations: readonly Station[],
  devicesFor: (protocol: number, name: string) => string[],
): Generator<string> {
  const devices = new Map(stations.map((station) => [station.name, new Occupancy(station)]));
  const occupancy = (name: string) => devices.get(name) as Occupancy;
  const places = new Map<string, Place>();
  for (const stay of plan.stays) if (stay.command === undefined) places.set(`${stay.protocol} ${stay.labware}`, stay);
  for (const [protocol, { resources }] of protocols.entries()) {
    for (const { name, start } of resources) {
      const place = places.get(`${protocol} ${name}`);
      if (!start) continue;
      if (
        !place ||
        !devicesFor(protocol, start.device).includes(place.device) ||
        `${start.position ?? place.position}` !== `${place.position}`
      )
        return yield `${name} starts in the wrong place`;
      yield* occupancy(place.device).arrive(`${protocol} ${name}`, place.position, 0);
    }
  }
  const wanted = protocols.map(({ commands }) => new Map(commands.map(({ id, device }) => [id, device])));
  const loads = new Map<string, { least: number; pieces: number }>();
  for (const step of plan.steps) {
    const device = occupancy(step.device);
    yield* device.run(step);
    for (const [index, name] of [...new Set(step.labware)].entries()) {
      const piece = `${step.protocol} ${name}`;
      const [from, to] = [places.get(piece), step.to?.[index]];
      if (to) {
        yield* occupancy(to.device).arrive(piece, to.position, step.start);
        if (from && (from.device !== to.device || `${from.position}` !== `${to.position}`))
          occupancy(from.device).leave(piece, from.position, step.end, from.device !== to.device);
        places.set(piece, to);
        continue;
      }
      const options = devicesFor(step.protocol, wanted[step.protocol].get(step.command) ?? "");
      if (index === 0 && from && from.device !== step.device && options.includes(from.device))
        yield `command ${step.command} runs on ${step.device}, but ${name} is on ${from.device}`;
      const key = `${step.device} at ${step.start} s`;
      if (device.station.minCapacity > 1)
        loads.set(key, { least: device.station.minCapacity, pieces: (loads.get(key)?.pieces ?? 0) + 1 });
    }
  }
  for (const [run, { least, pieces }] of loads) if (pieces < least) yield `too little labware is on ${run}`;
}

/** The first thing that is wrong with the plan, if anything is. */
export function faultIn(
  plan: Plan,
  protocols: readonly Protocol[],
  { stations, candidates }: Workcell,
): string | undefined {
  const devicesFor = (protocol: number, name: string): string[] =>
    (candidates[protocol].get(name) ?? []).map((one) => stations[one].name);
  if (plan.steps.some(({ start }, index) => !(start >= (plan.steps[index - 1]?.start ?? 0))))
    return "the steps are out of order";
  if (plan.steps.reduce((last, { end }) => Math.max(last, end), 0) !== plan.makespan) return "the makespan is wrong";
  const reserved: Reserved[] = [];
  for (const [number, protocol] of protocols.entries()) {
    const own = plan.steps.filter((step) => step.protocol === number);
    for (const fault of timingFaults(protocol, own, (name) => devicesFor(number, name), reserved)) return fault;
  }
  const freeFrom = new Map<string, number>();
  for (const { part, start, end } of reserved.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < (freeFrom.get(part) ?? 0)) return `${part} is reserved twice at ${start} s`;
    freeFrom.set(part, end);
  }
  for (const fault of deviceFaults(plan, protocols, stations, devicesFor)) return fault;
  return undefined;
}
