// What the lab model records. These are the entries of a trace; src/trace/schema.ts documents each field.
import type { Diagnostic, Location } from "../common/diagnostic.ts";
import type { Json } from "../common/json.ts";
import type { Effect } from "./liquids/effects.ts";

export type { Json };
export type Params = Record<string, Json>;

export interface Place {
  device: string;
  /** Absent where the plan will choose one. */
  position?: number | string;
}

export interface Resource {
  name: string;
  kind: "labware" | "device" | "substance" | "data";
  class: string;
  at: Location;
  properties: Params;
  pool?: true;
  classes?: string[];
  reachesAnywhere?: true;
  fetched?: true;
  start?: Place;
  end?: Place;
  lidded?: { start: boolean; end: boolean };
}

export interface Command {
  id: number;
  device: string;
  action: string;
  labware: string[];
  params: Params;
  units?: Record<string, string>;
  duration: number;
  estimated?: true;
  after: number[];
  label?: string;
  move?: { from?: Place; to: Place; lid?: "on" | "off" };
  effect?: Effect;
  at: Location;
}

export type Timing =
  | { kind: "min_wait" | "max_wait"; seconds: number }
  | { kind: "direct_after" }
  | { kind: "wait_cost"; cost: number }
  /** From the start of one command to the end of the other, nothing else reserves this part of their device. */
  | { kind: "reserve"; part: string };

/** The gap runs from the end of `from` to the start of `to`, unless an edge says otherwise. */
export type Constraint = Timing & { from?: number; fromEdge?: "start"; to: number; toEdge?: "end"; at: Location };

export interface Decision {
  id: number;
  kind: "branch" | "value";
  expression: string;
  outcome: Json;
  readings: number[];
  assumed: Params;
  given?: true;
  holdsAll?: string;
  follows: number;
  at: Location;
  otherSide?: Side;
}

/** What happens when a branch goes the other way, up to where that path rejoins the one that holds the decision. */
export interface Side {
  status: "followed" | "no-readings" | "stopped";
  readings?: Params;
  commands: Command[];
  omitted?: number;
  constraints: Constraint[];
  decisions: Decision[];
  follows?: number;
  rejoins?: number;
  fails?: true;
}

/** For the search: a path has taken this side of a branch. */
export interface Fork {
  /** The branch's place in the source, with the calls that led there. */
  site: string;
  truth: boolean;
  decision: number;
  /** Readings that take the other side, if any were found. */
  otherwise?: Params;
}

export interface Process {
  name: string;
  class: string;
  priority: number;
}

/** What a run has recorded since its last report. Resources and diagnostics may be reported again, by index, when they change. */
export interface Changes {
  commands: Command[];
  constraints: Constraint[];
  decisions: Decision[];
  forks: Fork[];
  /** Lines of an Opentrons run log, each with its indent. */
  runLog: string[];
  resources: [index: number, resource: Resource][];
  diagnostics: [index: number, diagnostic: Diagnostic][];
}
