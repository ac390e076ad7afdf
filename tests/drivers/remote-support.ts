import { onTestFinished, vi } from "vitest";
import type { DeviceFault, Driver, DriverCommand, DriverContext, DriverFactory } from "../../src/drivers/driver.ts";
import type { Json, Params, Resource } from "../../src/lab/records.ts";

export const NEVER = new AbortController().signal;

/** A run's context. Two drivers that share one are a run and its resumption. */
export function contextIn(folder: string, resources: Pick<Resource, "name" | "properties">[] = []) {
  let state: string | undefined;
  const [waits, asked]: [number[], string[]] = [[], []];
  const context: DriverContext = {
    device: "device",
    folder,
    speed: 1,
    askOperator: async ({ action }) => void asked.push(action),
    clock: { now: () => 0, sleep: async (seconds) => void waits.push(seconds) },
    resource: (name) => resources.find((resource) => resource.name === name) as Resource | undefined,
    recall: () => (state === undefined ? undefined : (JSON.parse(state) as Json)),
    remember: (value) => {
      state = JSON.stringify(value);
    },
  };
  return Object.assign(context, { waits, asked });
}

export function made(factory: DriverFactory, settings: Params, context: DriverContext): Driver {
  const driver = factory(settings, context);
  onTestFinished(() => driver.close?.());
  return driver;
}

export const step = (action: string, params: Params = {}, more: Partial<DriverCommand> = {}): DriverCommand => ({
  key: `plate@${action}`,
  round: 1,
  device: "device",
  action,
  labware: ["plate"],
  params,
  duration: 0,
  estimated: true,
  ...more,
});

/** As `effect: message`. */
export const faultOf = (attempt: Promise<unknown> | undefined): Promise<string> =>
  Promise.resolve(attempt).then(
    () => "no fault",
    ({ effect, message }: DeviceFault) => `${effect}: ${message}`,
  );

/** From now on the date leaps ahead, so a driver soon stops trying again. Its timers keep their time. */
export function exhaustPatience(): void {
  vi.useFakeTimers({ toFake: ["Date"] });
  const leaping = setInterval(() => vi.setSystemTime(Date.now() + 100_000), 150);
  onTestFinished(() => {
    clearInterval(leaping);
    vi.useRealTimers();
  });
}
