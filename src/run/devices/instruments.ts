// The drivers of one run, and its hold on their devices.

import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { Driver, DriverContext } from "../../drivers/driver.ts";
import { loadDriver } from "../../drivers/registry.ts";
import type { Params, Place, Resource } from "../../lab/records.ts";
import type { LabDevice, LabFile } from "../../lab-file/lab-file.ts";
import { RunRefusedError } from "../errors.ts";
import { DEVICE_LOCKS, takeLock } from "../journal/locks.ts";
import { driverOf, NO_USE } from "./driver-entry.ts";
import { within } from "./within.ts";

const LONGEST_CONNECT_S = 120;
const LONGEST_CLOSE_S = 10;

/** Devices that a LINQ workflow implies. Code tasks have run in the sandbox by the time that their step comes. */
const IMPLIED_DRIVERS = new Map([
  ["operator", "operator"],
  ["computer", "sandbox"],
]);
const CODE_TASK = "run_code";
const SANDBOX: Driver = {
  connect: async () => ({}),
  refuses: ({ action }) =>
    action === CODE_TASK
      ? undefined
      : "lpdl fetches and sends no data itself. Give the lab file a device 'computer' with a driver that does, or with driver: operator to have a person do it",
  execute: async () => undefined,
};

/** 1 if any of the devices is real. Else the simulators' least `speed`, or Infinity for virtual time. */
export function speedOf(lab: LabFile, devices: Iterable<string>): number {
  const wanted = new Set(devices);
  const drivers = lab.devices.filter(({ name }) => wanted.has(name)).flatMap((device) => driverOf(device) ?? []);
  if (drivers.some(({ use }) => use !== "simulator")) return 1;
  return Math.min(
    ...drivers.map(({ settings: { speed } }) => (typeof speed === "number" && speed > 0 ? speed : Infinity)),
  );
}

export interface Instrument {
  readonly name: string;
  readonly use: string;
  readonly driver: Driver;
  isConnected: boolean;
}

export class Instruments {
  private readonly loaded = new Map<string, Instrument | undefined>();
  private readonly computers = new Set<string>();
  private readonly locks = new Map<string, { release(): void }>();
  private readonly closed = new AbortController();
  private readonly connecting = new Map<Instrument, Promise<Params>>();

  constructor(
    private readonly lab: LabFile,
    private readonly labFile: string,
    private readonly contextFor: (device: string, folder: string) => DriverContext,
  ) {}

  get all(): Instrument[] {
    return [...this.loaded.values()].flatMap((instrument) => instrument ?? []);
  }

  get(name: string): Instrument | undefined {
    return this.loaded.get(name);
  }

  /** A driver that was given to the computer for its data is not sent the code tasks too. A simulator takes their time. */
  doerOf(name: string, action: string): Instrument | undefined {
    const instrument = this.get(name);
    const hasRun = action === CODE_TASK && this.computers.has(name) && instrument?.use !== "simulator";
    return hasRun ? { name, use: "sandbox", driver: SANDBOX, isConnected: true } : instrument;
  }

  /** Makes the drivers, and opens nothing. A device that only holds labware needs none; those in `working` do. */
  async load(
    names: Iterable<string>,
    working: ReadonlySet<string>,
    resource: (name: string) => Resource | undefined,
  ): Promise<void> {
    const faults: Diagnostic[] = [];
    for (const name of names) {
      const device = this.lab.devices.find((one) => one.name === name);
      const at = device?.at ?? { file: this.lab.file, line: 1, column: 1 };
      try {
        if (!this.loaded.has(name)) this.loaded.set(name, await this.make(name, device, resource(name)));
        if (!working.has(name) || this.loaded.get(name)) continue;
        const message = `${name} has no driver. Give it one, such as driver: { use: simulator } or driver: { use: operator }`;
        faults.push({ severity: "error", code: "driver", message, at });
      } catch (error) {
        faults.push({ severity: "error", code: "driver", message: `the driver of ${name}: ${messageOf(error)}`, at });
      }
    }
    if (faults.length > 0) throw new RunRefusedError("faulty", faults[0].message, faults);
  }

  objectionToPlace({ device, position }: Place): string | undefined {
    const objection = this.loaded.get(device)?.driver.refusesPosition?.(position);
    return objection && `${device}: ${objection}`;
  }

  /** Takes the devices from all other runs on this computer. */
  lock(names: Iterable<string>, holder: string): void {
    for (const name of names) {
      if (!this.lab.devices.some((device) => device.name === name)) continue;
      const address = this.loaded.get(name)?.driver.address;
      for (const identity of [`${name} of ${trueName(this.labFile)}`, ...(address ? [trueName(address)] : [])]) {
        const lock = this.locks.get(identity) ?? takeLock(DEVICE_LOCKS, identity, holder);
        if ("holder" in lock) throw new RunRefusedError("busy", `${name} is in use by ${lock.holder}`);
        this.locks.set(identity, lock);
      }
    }
  }

  /** Gives its identity. Throws what the driver throws. */
  connect(instrument: Instrument): Promise<Params> {
    return this.shared(instrument, () => this.open(instrument));
  }

  reconnect(instrument: Instrument): Promise<Params> {
    return this.shared(instrument, () => this.disconnect(instrument).then(() => this.open(instrument)));
  }

  /** Commands that need a device at the same moment must not close the line that one of them is opening. */
  private shared(instrument: Instrument, open: () => Promise<Params>): Promise<Params> {
    const opening = this.connecting.get(instrument) ?? open().finally(() => this.connecting.delete(instrument));
    this.connecting.set(instrument, opening);
    return opening;
  }

  private async open(instrument: Instrument): Promise<Params> {
    const { signal } = this.closed;
    signal.throwIfAborted();
    const connecting = Promise.resolve(instrument.driver.connect());
    // The run may close the driver before that has anything to close.
    connecting.then(() => (signal.aborted ? this.disconnect(instrument) : undefined)).catch(() => undefined);
    const identity = await within(LONGEST_CONNECT_S, connecting, signal);
    instrument.isConnected = true;
    return identity ?? {};
  }

  private async disconnect(instrument: Instrument): Promise<void> {
    instrument.isConnected = false;
    try {
      await within(LONGEST_CLOSE_S, instrument.driver.close?.());
    } catch {
      // A line that is already gone is as closed as it can be.
    }
  }

  async close(): Promise<void> {
    this.closed.abort();
    await Promise.all(this.all.map((instrument) => this.disconnect(instrument)));
    for (const lock of this.locks.values()) lock.release();
    this.locks.clear();
  }

  private async make(
    name: string,
    device: LabDevice | undefined,
    resource: Resource | undefined,
  ): Promise<Instrument | undefined> {
    const implied =
      resource?.properties.implied === true ? IMPLIED_DRIVERS.get(name.replace(/ \(built in\)$/, "")) : undefined;
    if (implied === "sandbox") this.computers.add(name);
    const chosen = (device && driverOf(device)) ?? (implied === undefined ? undefined : { use: implied, settings: {} });
    if (!chosen && device?.driver !== undefined && device.driver !== null) throw new Error(NO_USE);
    if (!chosen) return undefined;
    const [{ use, settings }, folder] = [chosen, dirname(this.labFile)];
    const driver =
      use === implied && use === "sandbox"
        ? SANDBOX
        : (await loadDriver(use, folder))(settings, this.contextFor(name, folder));
    if (typeof driver?.connect !== "function" || typeof driver.execute !== "function")
      throw new Error(`${use} made no driver with connect() and execute()`);
    return { name, use, driver, isConnected: false };
  }
}

/** A port or a file may go by several names. */
export function trueName(path: string): string {
  try {
    return realpathSync(resolve(path));
  } catch {
    return path;
  }
}
