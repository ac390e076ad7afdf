// What crosses the walls. All of it travels as JSON text.
import type { DiagnosticCode } from "../src/common/diagnostic.ts";
import type { Json } from "../src/common/json.ts";
import type { Settings } from "../src/common/settings.ts";
import type { LabRules } from "../src/lab/bounds.ts";
import type { Host } from "../src/python/core/host.ts";
import type { Progress } from "../src/trace/trace.ts";
import type { Stamp } from "./stamps.ts";

export interface Job extends Settings {
  kind: "trace" | "check" | "session";
  lab?: LabRules;
  /** Base64 content by absolute path. With this, the disk is not read at all. */
  files?: Record<string, string>;
  /** Somebody answers the guest's questions. */
  isConversation?: boolean;
  /** The worker sends a stamp of each path before it looks at it. */
  isWatched?: boolean;
}

/** From a worker to its pool, one a line. Each job ends in `done`. */
export type WorkerMessage =
  | { progress: Progress }
  | { stamp: Stamp }
  | { failure: { code: DiagnosticCode; message: string } }
  /** The worker waits for a `Reply`. An idle session gives the result of one request, and asks for the next. */
  | { question: Json; isIdle?: true }
  /** The guest is busy, and the worker wants to know at once whether it may go on. */
  | { poll: true }
  | { done: true }
  /** The worker cannot work at all, and exits. */
  | { unavailable: string };

export interface Reply {
  answer: Json;
  isInterrupted?: boolean;
}

/** The one function through which the guest reaches the worker: a method of `Host` by name, and its argument. */
export type HostCall = (method: keyof Host, argument: string, progress: string) => string;

/** What the guest's bundle exports. Unless it says otherwise, each returns a `Progress`. */
export interface Guest {
  start(job: string, callHost: HostCall, loadPart: (number: number) => void): string;
  /** After the worker has interrupted `start`, for time. */
  salvage(): string;
  /** Once a session has started: returns the result of a request. */
  serve(request: string): string;
  /** Returns the result of a request that the worker has interrupted, for time. */
  recover(): string;
  report(): string;
}
