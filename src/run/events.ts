// What happens in a run. The journal is a list of these, and the terminal, the server and the page all show them.
import type { Diagnostic } from "../common/diagnostic.ts";
import type { LiveReading } from "../common/settings.ts";
import type { Command, Json, Params, Place } from "../lab/records.ts";

export const RUN_FORMAT = "lpdl-run/1";

/** Only an `interrupted` run can be resumed. */
export const ENDINGS = ["completed", "failed", "cancelled", "aborted", "interrupted"] as const;
export type Ending = (typeof ENDINGS)[number];
export type RunStatus = "running" | "paused" | Ending;

export const isGoing = (status: RunStatus): boolean => status === "running" || status === "paused";

/** What an operator can tell a run as a whole. */
export const CONTROLS = ["pause", "continue", "cancel", "abort"] as const;
export type Control = (typeof CONTROLS)[number];

export const CHOICES = ["retry", "skip", "done", "continue", "abort"] as const;
export type Choice = (typeof CHOICES)[number];

export interface Question {
  /** The key of a command, the name of a device or of labware, or `start`. */
  subject: string;
  kind: "failure" | "unknown" | "task" | "reading" | "safe" | "blocked" | "warning";
  message: string;
  choices: Choice[];
  /** Whether `done` may or must come with the command's reading. */
  value?: "optional" | "required";
}

export interface Answer {
  choice: Choice;
  value?: Json;
}

/** A command as the protocol gave it. It has no id, because a later plate's id is not known while it runs ahead. */
export type Order = Omit<Command, "id" | "after" | "effect">;

/** An order, with what the plan chose for it. */
export interface Booking {
  key: string;
  round: number;
  order: Order;
  device: string;
  /** Where each piece of labware is, if that is known, and for a move where it goes. */
  from: (Place | null)[];
  to?: Place[];
  /** It changes tips or liquids that the dry run follows. */
  pipettes?: true;
}

/** The parts of a move between devices that hand labware out and take it in. */
export type Part = "release" | "execute" | "receive";

export type Happening =
  | { type: "started" | "resumed" | "paused" | "continued" | "cancelling" | "aborting" }
  | { type: "connected"; device: string; driver: string; identity: Params }
  | { type: "placed"; labware: string; place: Place; declared: Place }
  | { type: "planned"; reason: "start" | "decision" | "drift" | "blocked"; steps: number; end: number }
  | ({ type: "sent" } & Booking)
  | { type: "part"; key: string; part: Part }
  | { type: "done"; key: string; reading?: LiveReading; by?: "hand" | "skipping" }
  | { type: "failed"; key: string; message: string; effect: "none" | "unknown" }
  | { type: "asked"; question: Question }
  | { type: "answered"; subject: string; answer: Answer }
  | { type: "aside"; labware: string }
  | { type: "output"; text: string }
  | { type: "diagnostic"; diagnostic: Diagnostic }
  | { type: "cell"; source: string }
  | { type: "switching-off"; devices: string[] }
  | { type: "safe"; device: string; fault?: string }
  | { type: "ended"; status: Ending; message?: string };

export type RunEvent = Happening & {
  /** Counts from 1 in each run. */
  number: number;
  /** Seconds on the run's clock, which on simulators is not the real one. */
  time: number;
  /** The real time, in ISO 8601. */
  date: string;
};

export interface RunSummary {
  id: string;
  status: RunStatus;
  file: string;
  lab: string;
  created: string;
}

export interface RunResult extends RunSummary {
  /** Why it did not complete. */
  message?: string;
  output: string;
  /** The number of commands that were done. */
  done: number;
  /** On the run's clock, as is the makespan of its first plan. */
  seconds: number;
  planned?: number;
  diagnostics: Diagnostic[];
  /** What nobody was there to answer. */
  questions: Question[];
}

export interface TimelineStep {
  key: string;
  device: string;
  action: string;
  labware: string[];
  start: number;
  end: number;
}

/** A run's latest plan, kept in the journal for other processes to show. */
export interface Outlook {
  /** The number of the last event before it was taken. */
  after: number;
  steps: TimelineStep[];
}

export interface RunProgress {
  status: RunStatus;
  time: number;
  done: number;
  /** Along the path that is expected now. */
  total: number;
  timeLeft: number;
  devices: { name: string; running: TimelineStep[] }[];
  questions: Question[];
}
