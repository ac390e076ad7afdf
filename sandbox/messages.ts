// What crosses the walls. All of it travels as JSON text.
import type { DiagnosticCode } from "../src/common/diagnostic.ts";
import type { Json } from "../src/common/json.ts";
import type { Settings } from "../src/common/settings.ts";
import type { LabRules } from "../src/lab/bounds.ts";
import type { Host } from "../src/python/core/host.ts";
import type { Progress } from "../src/trace/trace.ts";

export interface Job extends Settings {
  kind: "trace" | "check";
  lab?: LabRules;
  /** Base64 content by absolute path. With this, the disk is not read at all. */
  files?: Record<string, string>;
  /** Somebody answers the guest's questions. */
  isConversation?: boolean;
}

/** From a worker to its pool, one a line. Each job ends in `done`. */
export type WorkerMessage =
  | { progress: Progress }
  | { failure: { code: DiagnosticCode; message: string } }
  /** The worker waits for a `Reply`. */
  | { question: Json }
  | { done: true }
  /** The worker cannot work at all, and exits. */
  | { unavailable: string };

export interface Reply {
  answer: Json;
}

/** The one function through which the guest reaches the worker: a method of `Host` by name, and its argument. */
export type HostCall = (method: keyof Host, argument: string, progress: string) => string;

/** What the guest's bundle exports. Each returns a last `Progress`. */
export interface Guest {
  start(job: string, callHost: HostCall): string;
  /** After the worker has interrupted `start`, for time. */
  salvage(): string;
}
