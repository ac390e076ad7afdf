// What a driver is. The built-in ones and those in users' packages implement the same interface.
import type { Command, Json, Params, Place, Resource } from "../lab/records.ts";

/** A command of the trace. Every reading in it has its value, and every device and position has been chosen. */
export interface DriverCommand
  extends Pick<Command, "device" | "action" | "labware" | "params" | "units" | "duration" | "estimated" | "label"> {
  /** Names the command for the whole run, across a resume: `plate_1@3` is the third step on plate_1. */
  key: string;
  /** 3 for the third time that this action is done to that labware. */
  round: number;
  /** A LINQ task's mock behaviour says that it fails. Only simulators get such commands. */
  mockFails?: true;
  move?: { from?: Place; to: Place; lid?: "on" | "off" };
  /** Where each piece of `labware` is on the device. */
  positions?: Place["position"][];
}

/** The run's clock, in seconds. A driver that waits on it, and not on timers, also works in simulated time. */
export interface Clock {
  now(): number;
  /** Rejects when `signal` aborts. */
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
}

export interface DriverContext {
  /** The device's name in the lab file. */
  readonly device: string;
  /** The folder of the lab file, where relative paths in the settings start. */
  readonly folder: string;
  readonly clock: Clock;
  /** How many times as fast as real time `clock` runs. It is 1 unless all devices are simulators. */
  readonly speed: number;
  /** A resource of the protocol, by its name. */
  resource(name: string): Resource | undefined;
  /** What the driver last gave to `remember` in this run, even before a crash. */
  recall(): Json | undefined;
  remember(state: Json): void;
  /** Has a person do the command, and gives the value that they entered, if any. */
  askOperator(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined>;
}

export interface Driver {
  /** Its port or URL. Two devices with one address are one instrument, and only one run at a time can have it. */
  readonly address?: string;
  /** Why the command can never be carried out, if so. It is asked before the run starts, and must not touch the device. */
  refuses?(command: DriverCommand): string | undefined;
  /** Likewise, for each position that labware is to have on the device. */
  refusesPosition?(position: Place["position"]): string | undefined;
  /**
   * Gives what the device says of itself, such as model and serial number. It must not change the device's state,
   * because a resumed run connects in the middle of its work. It is called again, after `close`, before a retry.
   */
  connect(): Promise<Params>;
  /**
   * Resolves with the reading, if there is one, when the device has finished. Calls overlap only if the device's
   * capacity allows that. Nothing that changes the device may be sent a second time. On `signal`, stop waiting and reject.
   */
  execute(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined>;
  /** For a store with a door: puts the labware at `position` where another device is about to take it from. */
  release?(position: Place["position"], signal: AbortSignal): Promise<void>;
  /** The reverse: takes in labware that another device has just brought. */
  receive?(position: Place["position"], signal: AbortSignal): Promise<void>;
  /** Stops heating and shaking. It may follow a command that was cut short. */
  makeSafe?(): Promise<void>;
  close?(): Promise<void>;
}

/** A driver's default export. `settings` is the lab file's `driver` without `use`. It checks them, and opens nothing. */
export type DriverFactory = (settings: Params, context: DriverContext) => Driver;

/** A command that failed. Any other error that a driver throws counts as one with an `unknown` effect. */
export class DeviceFault extends Error {
  override readonly name = "DeviceFault";

  constructor(
    message: string,
    /** `none` only if it is certain that the device did no part of the command. */
    readonly effect: "none" | "unknown",
  ) {
    super(message);
  }
}
