// The state of the one run that this interpreter serves. Each protocol gets a fresh isolate, and so a fresh copy.
import { Halt, type LimitName, type Limits, limitMessage, MEGABYTE, withDefaultLimits } from "../../common/limits.ts";
import type { PyException } from "./errors.ts";
import type { Frame } from "./functions.ts";
import type { Host } from "./host.ts";

/** For each megabyte of the memory limit. So few steps cannot allocate much of it unseen. */
const STEPS_BETWEEN_CHECKPOINTS = 1500;
/** Allocations are added up, and the host is asked about memory after each so many bytes. */
const BYTES_BETWEEN_CHECKPOINTS = 4 * MEGABYTE;

class Thread {
  /** The innermost call. After a `Halt` it stays where the run stopped. */
  frame: Frame | undefined = undefined;
  depth = 0;
  /** Steps left until the next checkpoint. */
  fuel = 0;
  stepsGranted = 0;
  /** Brings checkpoints closer together, for a run that can be interrupted. */
  mostFuel = Infinity;
  bytesReserved = 0;
  /** The exception that the innermost running `except` or `finally` clause is handling. */
  handling: PyException | undefined = undefined;
  limits: Limits = withDefaultLimits();
  declare host: Host;
  output = "";
  /** Seconds of virtual time that the protocol has slept. */
  clock = 0;
  /** Told of each sleep, so that a dialect can record it. */
  onSleep: ((seconds: number) => void) | undefined = undefined;
  /** Told of each file that is opened for writing, as the protocol named it. */
  onWrite: ((path: string) => void) | undefined = undefined;
  /** What a dialect adds to an error that a name of its own, misremembered as `name`, may have caused. */
  adviceOnName: (name: string) => string | undefined = () => undefined;
  /** What `random` starts from unless the protocol seeds it. */
  seed = 0;
  /** The files that were read, by the name that users see, with their SHA-256. */
  readonly filesRead = new Map<string, string>();
}

export const thread = new Thread();

export const limitPassed = (name: LimitName): Halt => new Halt("limit", limitMessage(name, thread.limits));

function checkpoint(wanted: number): void {
  thread.bytesReserved = 0;
  const passed = thread.host.checkpoint(wanted);
  if (passed) throw limitPassed(passed);
}

export function refuel(): void {
  const left = thread.limits.steps - thread.stepsGranted + thread.fuel;
  if (left < 0) throw limitPassed("steps");
  if (thread.stepsGranted > 0) checkpoint(0);
  const grant = Math.min(left, thread.mostFuel, STEPS_BETWEEN_CHECKPOINTS * Math.min(thread.limits.memory, 1000)) | 0;
  thread.stepsGranted += grant - thread.fuel;
  thread.fuel = grant;
}

/** Counts one step. Every loop that a protocol can make long must call this, or `charge`. */
export function tick(): void {
  if (--thread.fuel < 0) refuel();
}

/** Counts `steps` at once, before work of a known size. */
export function charge(steps: number): void {
  if (steps > thread.limits.steps) throw limitPassed("steps");
  thread.fuel -= Math.ceil(steps);
  if (thread.fuel < 0) refuel();
}

/** Call before one operation allocates an amount that the protocol chose. */
export function reserve(bytes: number): void {
  thread.bytesReserved += bytes > BYTES_BETWEEN_CHECKPOINTS ? BYTES_BETWEEN_CHECKPOINTS + 1 : bytes | 0;
  if (thread.bytesReserved > BYTES_BETWEEN_CHECKPOINTS) checkpoint(bytes);
}

export const reserveItems = (count: number): void => reserve(count * 8);

export function writeOutput(text: string): void {
  const room = thread.limits.output - thread.output.length;
  thread.output += text.slice(0, room);
  if (text.length > room) throw limitPassed("output");
}

/** For what CPython does and we do not. It ends the run: if the protocol could catch it, its result might differ silently. */
export const unsupported = (feature: string): Halt => new Halt("unsupported", `lpdl does not support ${feature}`);
