// The plan format. schema.ts documents each field.
import type { Diagnostic, Location } from "../common/diagnostic.ts";
import type { Place } from "../lab/records.ts";

export const PLAN_FORMAT = "lpdl-plan/1";

export interface PlanStep {
  protocol: number;
  command: number;
  device: string;
  action: string;
  labware: string[];
  start: number;
  end: number;
  estimated?: true;
  /** Where a move puts each piece of its labware. */
  to?: Place[];
  at: Location;
}

export interface PlanStay extends Place {
  protocol: number;
  labware: string;
  start: number;
  end: number;
  /** The move that brings it. Absent where the labware starts. */
  command?: number;
  at: Location;
}

export interface DeviceUse {
  name: string;
  capacity: number;
  processCapacity: number;
  assumed?: true;
  steps: number;
  busy: number;
  peak: number;
  use: number;
}

export interface PlannedProtocol {
  file: string;
  name: string;
  priority?: number;
  end: number;
}

/** One of the facts that cannot all hold. */
export interface Clash {
  message: string;
  at: Location;
}

export interface Plan {
  format: typeof PLAN_FORMAT;
  ok: boolean;
  lab?: string;
  protocols: PlannedProtocol[];
  makespan: number;
  lowerBound: number;
  waitCost: number;
  bottleneck?: string;
  search?: { seed: number; stopped: "optimal" | "no_improvement" | "time_limit" };
  devices: DeviceUse[];
  steps: PlanStep[];
  stays: PlanStay[];
  clashes?: Clash[];
  diagnostics: Diagnostic[];
}
