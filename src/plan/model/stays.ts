// Follows each piece of labware from place to place, and finds what must be on the same device of a pool.
import type { Location } from "../../common/diagnostic.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Place } from "../../lab/records.ts";
import { capacityFact, describeStep, Infeasible, listed, stayFact } from "../refusal.ts";
import type { Station, Workcell } from "../workcell.ts";
import { listFor, NEVER, ORIGIN, type Piece, type Reservation, type Stay, type Step, type Task } from "./problem.ts";

export interface Routes {
  readonly stays: readonly Stay[];
  readonly choices: readonly (readonly number[])[];
  readonly choiceOfTask: readonly number[];
  /** Tasks that have labware on their own device, which then limits how many of them run at once. */
  readonly seated: ReadonlySet<number>;
}

/** Choices of a station, which can be joined. Choice n, for each station n, is that station alone. */
class Choices {
  readonly options: (readonly number[])[];
  private readonly parents: number[];

  constructor(stations: readonly Station[]) {
    this.options = stations.map((_, station) => [station]);
    this.parents = stations.map((_, station) => station);
  }

  among(stations: readonly number[]): number {
    if (stations.length === 1) return stations[0];
    this.options.push(stations);
    return this.parents.push(this.parents.length) - 1;
  }

  find(choice: number): number {
    let root = choice;
    while (this.parents[root] !== root) root = this.parents[root] = this.parents[this.parents[root]];
    return root;
  }

  /** Returns whether they can be the same station. */
  join(first: number, second: number): boolean {
    const [a, b] = [this.find(first), this.find(second)];
    if (a === b) return true;
    const common = this.options[a].filter((station) => this.options[b].includes(station));
    if (common.length === 0) return false;
    const root = common.length === 1 ? common[0] : Math.min(a, b);
    this.options[root] = common;
    this.parents[a] = this.parents[b] = root;
    return true;
  }
}

/** Labs count from 0 or from 1, so a device that holds 6 may have a position 0 and may have a position 6. */
function hasPosition({ capacity, positions, isAssumed }: Station, position: Place["position"]): boolean {
  if (position === undefined) return capacity > 0;
  if (positions) return positions.some((name) => String(name) === String(position));
  return capacity > 0 && (isAssumed || typeof position === "string" || position <= capacity);
}

function positionFact(station: Station, position: Place["position"]) {
  if (!station.positions || position === undefined) return capacityFact(station);
  const names = station.positions.map(String);
  const hint = didYouMean(String(position), names) || `, only ${listed(names)}`;
  return { message: `${station.name} has no position ${position}${hint}`, at: station.at };
}

/** Refuses more labware at the start, or at the end, than there is room for. */
function checkCrowding(stays: readonly Stay[], choices: Routes["choices"], stations: readonly Station[]): void {
  const crowds = new Map<string, Stay[]>();
  for (const stay of stays) {
    listFor(crowds, choices[stay.choice].join()).push(stay);
    if (stay.position !== undefined) listFor(crowds, `${choices[stay.choice].join()} ${stay.position}`).push(stay);
  }
  for (const [key, crowd] of crowds) {
    const [options, isOnePosition] = [choices[crowd[0].choice].map((station) => stations[station]), key.includes(" ")];
    const room = options.reduce((sum, { capacity }) => sum + (isOnePosition ? 1 : capacity), 0);
    if (crowd.length <= room) continue;
    const name = options.map((station) => station.name).join(" or ");
    if (isOnePosition) throw new Infeasible(crowd.map((stay) => stayFact(stay, name)));
    const verb = crowd.every(({ first }) => first === ORIGIN) ? "start" : "end";
    const message = `${listed(crowd.map(({ piece }) => piece.resource.name))} all ${verb} on ${name}`;
    throw new Infeasible([{ message, at: crowd[room].at }, ...options.map(capacityFact)]);
  }
}

export function routesOf(
  tasks: readonly Task[],
  pieces: readonly Piece[],
  reservations: readonly Reservation[],
  { stations, candidates }: Workcell,
): Routes {
  const choices = new Choices(stations);
  const [stays, current, seated] = [[] as Stay[], new Map<Piece, Stay>(), new Set<number>()];

  const arrive = (piece: Piece, { device, position }: Place, first: number, at: Location): void => {
    const all = candidates[piece.protocol].get(device) ?? [];
    const fitting = all.filter((station) => hasPosition(stations[station], position));
    const previous = current.get(piece);
    const now = previous ? choices.options[choices.find(previous.choice)] : [];
    const continues = previous && now.every((station) => fitting.includes(station)) ? previous : undefined;
    if (continues) {
      if (now.every((station) => stations[station].capacity === 1)) continues.position ??= position;
      if (position === undefined || String(position) === String(continues.position)) return;
    }
    const choice = continues?.choice ?? choices.among(fitting);
    const stay = { piece, first, last: NEVER, choice, position, at, continues };
    if (fitting.length === 0)
      throw new Infeasible([stayFact(stay, device), ...all.map((one) => positionFact(stations[one], position))]);
    if (previous) previous.last = first;
    current.set(piece, stay);
    stays.push(stay);
  };

  /** A step runs where its labware is, if that is a device of its pool. It may be one that cannot do the step. */
  const refuseOtherMember = (step: Step, stay: Stay): void => {
    const pool = candidates[step.protocol].get(step.command.device) ?? [];
    const now = choices.options[choices.find(stay.choice)];
    if (!now.every((station) => pool.includes(station))) return;
    const message = `${describeStep(step)} cannot run there, given its other labware and the devices' limits`;
    throw new Infeasible([
      stayFact(stay, now.map((one) => stations[one].name).join(" or ")),
      { message, at: step.command.at },
    ]);
  };

  for (const piece of pieces) if (piece.resource.start) arrive(piece, piece.resource.start, ORIGIN, piece.resource.at);
  const choiceOfTask = tasks.map(({ steps }, task) => {
    if (task === ORIGIN) return 0;
    const choice = choices.among(steps[0].stations);
    const { move, at } = steps[0].command;
    let present = 0;
    for (const [index, piece] of steps.flatMap((step) => step.pieces).entries()) {
      const stay = current.get(piece);
      // One position takes one piece, so any others of the same move go where there is room.
      if (move) arrive(piece, index === 0 ? move.to : { device: move.to.device }, task, at);
      else if (stay && choices.join(stay.choice, choice)) present++;
      else if (stay) refuseOtherMember(steps[0], stay);
    }
    const shifted = move?.to.device === steps[0].command.device && current.get(steps[0].pieces[0]);
    if (shifted) choices.join(shifted.choice, choice);
    if (present > 0) seated.add(task);
    const options = choices.options[choices.find(choice)].map((station) => stations[station]);
    if (steps.length === 1 && options.every(({ capacity }) => capacity < present)) {
      const message = `${describeStep(steps[0])} needs ${present} pieces there at once`;
      throw new Infeasible([{ message, at }, ...options.map(capacityFact)]);
    }
    return choice;
  });

  for (const { first, last } of reservations) choices.join(choiceOfTask[first], choiceOfTask[last]);
  for (const stay of stays) stay.choice = choices.find(stay.choice);
  checkCrowding(
    stays.filter(({ first }) => first === ORIGIN),
    choices.options,
    stations,
  );
  checkCrowding([...current.values()], choices.options, stations);
  const roots = choiceOfTask.map((choice, task) => (task === ORIGIN ? choice : choices.find(choice)));
  return { stays, choices: choices.options, choiceOfTask: roots, seated };
}
