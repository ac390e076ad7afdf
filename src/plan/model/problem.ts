// The scheduling problem, with the lab's words taken out.
//
// A *task* is a command, or a batch of commands that run as one. *Lags* tie the starts of tasks. A *lane* is whatever
// serves one user at a time: a position for labware, or room for one step. A *hold* takes one of its lanes from the
// start of one task to the end of another, so a plate holds its position from the move that brings it to the move that
// takes it away. A schedule in which no two holds overlap on a lane is therefore free of deadlock.
import type { Location } from "../../common/diagnostic.ts";
import type { Command, Constraint, Place, Resource } from "../../lab/records.ts";
import type { Station } from "../workcell.ts";

/** Times are whole microseconds, so that sums and comparisons are exact. */
export const TICKS_PER_SECOND = 1e6;
/** Task 0 is the start of the run. */
export const ORIGIN = 0;
/** The last task of a hold that is never given up. */
export const NEVER = -1;

export interface Piece {
  readonly protocol: number;
  readonly resource: Resource;
  readonly priority: number;
}

/** A command, among those of all the protocols. */
export interface Step {
  readonly index: number;
  readonly protocol: number;
  readonly command: Command;
  readonly pieces: readonly Piece[];
  readonly after: readonly Step[];
  readonly stations: readonly number[];
  readonly priority: number;
}

export interface Task {
  readonly steps: readonly Step[];
  readonly duration: number;
  /** 0 for the most urgent. */
  readonly urgency: number;
  readonly lagsIn: Lag[];
  readonly lagsOut: Lag[];
  readonly takes: Hold[];
  readonly frees: Hold[];
}

/** `to` starts at least `ticks` after `from` starts. A maximum wait is a negative lag that points backwards. */
export interface Lag {
  readonly from: number;
  readonly to: number;
  readonly ticks: number;
  /** `from` ends before `to` starts, and has the lower number. */
  readonly isOrder: boolean;
  readonly constraint?: Constraint;
}

/** The cost is `rate` for each second of `start[to] - start[from] + offset`. */
export interface Wait {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
  readonly rate: number;
}

export interface Stay {
  readonly piece: Piece;
  readonly first: number;
  readonly at: Location;
  choice: number;
  last: number;
  position: Place["position"];
  /** The same labware's stay on the same device, in another position, that this one follows. */
  readonly continues: Stay | undefined;
}

/** A part of a device, such as its door, that two tasks keep to themselves from the first one's start. */
export interface Reservation {
  readonly first: number;
  readonly last: number;
  readonly part: string;
  readonly at: Location;
}

export interface Lane {
  readonly station: number;
  readonly position: Place["position"];
}

export interface Hold {
  readonly index: number;
  readonly first: number;
  readonly last: number;
  /** The least time that it can take. */
  readonly length: number;
  readonly lanes: readonly number[];
  /** Holds with the same choice are on the same station. */
  readonly choice: number;
  /** The hold of a step has neither of these. */
  readonly stay?: Stay;
  readonly reservation?: Reservation;
}

export interface Problem {
  readonly stations: readonly Station[];
  readonly tasks: readonly Task[];
  readonly waits: readonly Wait[];
  readonly urgencies: number;
  /** The stations that each choice may fall on. */
  readonly choices: readonly (readonly number[])[];
  readonly choiceOfTask: readonly number[];
  readonly lanes: readonly Lane[];
  readonly holds: readonly Hold[];
  readonly stays: readonly Stay[];
  /** The hold whose lane is the stay's position, or the position itself where nothing competes for it. */
  readonly seats: ReadonlyMap<Stay, Hold | Lane>;
}

export interface Schedule {
  readonly start: Float64Array;
  /** The tasks as they start. This settles what comes first among those that take no time. */
  readonly order: Int32Array;
  readonly laneOfHold: Int32Array;
  readonly stationOfChoice: Int32Array;
}

/** Tasks by start. `order` breaks ties. */
export const byStart = (order: ArrayLike<number>, start: Float64Array): Int32Array =>
  Int32Array.from(Array.from(order).sort((a, b) => start[a] - start[b]));

/** The list that `key` has in `groups`, which is made if need be. */
export function listFor<Key, Item>(groups: Map<Key, Item[]>, key: Key): Item[] {
  const list = groups.get(key) ?? [];
  if (list.length === 0) groups.set(key, list);
  return list;
}
