// Turns stays and steps into holds on lanes. A limit that can never bind gets no lanes, which keeps the search small.
import type { Place } from "../../lab/records.ts";
import type { Station, Workcell } from "../workcell.ts";
import { runsInBatches } from "./batches.ts";
import {
  type Hold,
  type Lane,
  listFor,
  NEVER,
  type Piece,
  type Problem,
  type Reservation,
  type Stay,
  type Step,
  type Task,
} from "./problem.ts";
import { type Routes, routesOf } from "./stays.ts";
import { tasksOf, type Work } from "./steps.ts";

type Position = Place["position"];

class Holds {
  readonly lanes: Lane[] = [];
  readonly holds: Hold[] = [];
  private readonly lists = new Map<string, readonly number[]>();

  constructor(
    private readonly tasks: readonly Task[],
    private readonly routes: Routes,
  ) {}

  addLanes(station: number, positions: readonly Position[]): number[] {
    return positions.map((position) => this.lanes.push({ station, position }) - 1);
  }

  /** Holds with the same `kind` on the same stations share one list of lanes. */
  add(
    kind: string,
    span: Pick<Hold, "first" | "last" | "choice" | "stay" | "reservation">,
    lanesOn: (station: number) => number[],
  ): Hold {
    const { first, last, choice, stay, reservation } = span;
    const stations = this.routes.choices[choice];
    const key = `${stations.join()} ${kind}`;
    const lanes = this.lists.get(key) ?? stations.flatMap(lanesOn);
    this.lists.set(key, lanes);
    const hold = {
      index: this.holds.length,
      first,
      last,
      length: this.leastLength(span),
      lanes,
      choice,
      stay,
      reservation,
    };
    this.holds.push(hold);
    this.tasks[first].takes.push(hold);
    if (last !== NEVER) this.tasks[last].frees.push(hold);
    return hold;
  }

  /** Along the labware's own steps, backwards from the move that takes it away. */
  private leastLength({ first, last, stay }: Pick<Hold, "first" | "last" | "stay">): number {
    if (last === NEVER) return this.tasks[first].duration;
    let length = this.tasks[last].duration;
    for (let task = last; task > first; ) {
      let [previous, ticks] = [first, 0];
      for (const lag of this.tasks[task].lagsIn) {
        if (!lag.isOrder || lag.from < previous) continue;
        if (!this.tasks[lag.from].steps.some(({ pieces }) => stay && pieces.includes(stay.piece))) continue;
        [previous, ticks] = [lag.from, lag.from > previous ? lag.ticks : Math.max(ticks, lag.ticks)];
      }
      [task, length] = [previous, length + ticks];
    }
    return length;
  }
}

const blanks = (count: number): Position[] => Array.from({ length: count }, () => undefined);

/** The positions that the stays name, and as many others as could be of use. Those have names only if these are known. */
function positionsOf(
  station: Station,
  stays: readonly Stay[],
  countsFrom: number,
): { named: Position[]; others: Position[] } {
  const named = new Map(
    stays.flatMap(({ position }) => (position === undefined ? [] : [[String(position), position]])),
  );
  const wanted = stays.filter(({ position }) => position === undefined).length;
  if (station.positions) {
    const others = station.positions.filter((position) => !named.has(String(position)));
    return { named: [...named.values()], others: others.slice(0, wanted) };
  }
  const count = Math.max(0, Math.min(wanted, station.capacity - named.size));
  const isNumbered =
    (named.size > 0 || (station.isDriven && station.capacity > 1)) &&
    [...named.values()].every((position) => typeof position === "number");
  const others = isNumbered ? [] : blanks(count);
  for (let number = station.isDriven ? 1 : countsFrom; others.length < count; number++)
    if (!named.has(String(number))) others.push(number);
  return { named: [...named.values()], others };
}

/** A position of its own for each piece, if the station has enough and no two pieces name the same. */
function privatePositions(stays: readonly Stay[], spare: readonly Position[], capacity: number) {
  const [owners, homes] = [new Map<string, Piece>(), new Map<Piece, Position>()];
  for (const { piece, position } of stays) {
    if (position === undefined) continue;
    if ((owners.get(String(position)) ?? piece) !== piece) return undefined;
    owners.set(String(position), piece);
    if (!homes.has(piece)) homes.set(piece, position);
  }
  let given = 0;
  for (const { piece } of stays) if (!homes.has(piece)) homes.set(piece, spare[given++]);
  return given <= spare.length && homes.size <= capacity ? homes : undefined;
}

function holdStays(holds: Holds, { stays, choices }: Routes, stations: readonly Station[]): Problem["seats"] {
  const seats = new Map<Stay, Hold | Lane>();
  const visits = new Map<number, Stay[]>();
  for (const stay of stays) for (const station of choices[stay.choice]) listFor(visits, station).push(stay);
  const countsFrom = stays.some(({ position }) => position === 0) ? 0 : 1;
  const lanes = stations.map((station, number) => {
    const own = visits.get(number) ?? [];
    const { named, others } = positionsOf(station, own, countsFrom);
    const isPooled = own.some(({ choice }) => choices[choice].length > 1);
    const homes = isPooled ? undefined : privatePositions(own, others, station.capacity);
    if (homes)
      for (const stay of own) seats.set(stay, { station: number, position: stay.position ?? homes.get(stay.piece) });
    const positions = homes ? [] : holds.addLanes(number, [...others, ...named]);
    const byName = new Map(positions.map((lane) => [String(holds.lanes[lane].position), lane]));
    // Where there are more positions than the device holds pieces, a piece needs one of those rooms as well.
    const rooms = holds.addLanes(number, blanks(Math.min(station.capacity, positions.length)));
    return { positions, byName, rooms };
  });
  const sequels = new Map(stays.flatMap((stay) => (stay.continues ? [[stay.continues, stay]] : [])));
  for (const stay of stays) {
    if (seats.has(stay)) continue;
    const { first, choice, position } = stay;
    const seat = holds.add(
      position === undefined ? "any" : `position ${position}`,
      { first, last: stay.last, choice, stay },
      (station) =>
        position === undefined ? lanes[station].positions : [lanes[station].byName.get(String(position)) as number],
    );
    seats.set(stay, seat);
    if (stay.continues || choices[choice].every((one) => lanes[one].positions.length <= stations[one].capacity))
      continue;
    let final = stay;
    for (let next = sequels.get(stay); next; next = sequels.get(next)) final = next;
    const visit = { ...stay, last: final.last, position: undefined };
    holds.add("room", { first, last: final.last, choice, stay: visit }, (station) => lanes[station].rooms);
  }
  return seats;
}

function holdSteps(
  holds: Holds,
  tasks: readonly Task[],
  routes: Routes,
  stations: readonly Station[],
  isBatched: boolean,
): void {
  const { choices, choiceOfTask, seated } = routes;
  const users = new Map<number, number[]>();
  for (let task = 1; task < tasks.length; task++)
    for (const station of choices[choiceOfTask[task]]) listFor(users, station).push(task);
  const rooms = stations.map((station, number) => {
    const own = users.get(number) ?? [];
    const atOnce = isBatched && runsInBatches(station) ? 1 : station.processCapacity;
    const followsFromCapacity = atOnce >= station.capacity && own.every((task) => seated.has(task));
    const binds = own.length > atOnce && !followsFromCapacity && own.some((task) => tasks[task].duration > 0);
    return { binds, lanes: holds.addLanes(number, blanks(Math.min(atOnce, own.length))) };
  });
  for (let task = 1; task < tasks.length; task++) {
    const choice = choiceOfTask[task];
    if (choices[choice].some((station) => rooms[station].binds))
      holds.add("step", { first: task, last: task, choice }, (station) => rooms[station].lanes);
  }
}

function holdParts(holds: Holds, reservations: readonly Reservation[], { choiceOfTask }: Routes): void {
  const lanes = new Map<string, number[]>();
  for (const reservation of reservations) {
    const { first, last, part } = reservation;
    holds.add(`part ${part}`, { first, last, choice: choiceOfTask[first], reservation }, (station) => {
      const lane = lanes.get(`${station} ${part}`) ?? holds.addLanes(station, blanks(1));
      lanes.set(`${station} ${part}`, lane);
      return lane;
    });
  }
}

/**
 * Without `batches`, the rules on starting together are left out. That problem is then easier than the real one,
 * so its bounds and its proofs of impossibility hold whatever the batches. Throws `Infeasible`.
 */
export function problemOf(work: Work, workcell: Workcell, batches?: readonly (readonly Step[])[]): Problem {
  const { stations } = workcell;
  const { tasks, waits, reservations, urgencies } = tasksOf(work, batches ?? work.steps.map((step) => [step]));
  const routes = routesOf(tasks, work.pieces, reservations, workcell);
  const holds = new Holds(tasks, routes);
  const seats = holdStays(holds, routes, stations);
  holdSteps(holds, tasks, routes, stations, batches !== undefined);
  holdParts(holds, reservations, routes);
  const { stays, choices, choiceOfTask } = routes;
  return {
    stations,
    tasks,
    waits,
    urgencies,
    choices,
    choiceOfTask,
    lanes: holds.lanes,
    holds: holds.holds,
    stays,
    seats,
  };
}
