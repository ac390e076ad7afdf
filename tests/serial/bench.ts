// A made-up instrument on a real pseudo-terminal, and a driver connected to it through the real serialport binding.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { onTestFinished } from "vitest";
import type { Clock, DeviceFault, DriverCommand, DriverContext, DriverFactory } from "../../src/drivers/driver.ts";
import type { Json, Params } from "../../src/lab/records.ts";
import { folderWith } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";

export const SOCAT = systemProgram("socat");

/** The bytes to send back, if any. A list is sent in pieces. */
export type Answer = string | string[] | undefined;
export type Firmware = (command: string) => Answer;

export class FakeInstrument {
  readonly port = join(folderWith({}), "tty");
  private heard = "";
  private socat!: ReturnType<typeof spawn>;
  private output: Promise<unknown> = Promise.resolve();
  private readonly exceptions: { command: string; answer: () => Answer }[] = [];

  constructor(
    private readonly ending: string,
    private readonly firmware: Firmware,
  ) {
    onTestFinished(() => this.unplug());
  }

  async plugIn(): Promise<this> {
    this.socat = spawn(SOCAT ?? "socat", [`PTY,link=${this.port},raw,echo=0`, "STDIO"]);
    let unread = "";
    this.socat.stdin?.on("error", () => {});
    this.socat.stdout?.setEncoding("latin1").on("data", (text: string) => {
      this.heard += text;
      const commands = (unread + text).split(this.ending);
      unread = commands.pop() ?? "";
      for (const command of commands) {
        const index = this.exceptions.findIndex((exception) => exception.command === command);
        this.say(index < 0 ? this.firmware(command) : this.exceptions.splice(index, 1)[0].answer());
      }
    });
    while (!existsSync(this.port)) await delay(2);
    return this;
  }

  async unplug(): Promise<void> {
    if (this.socat.exitCode === null && this.socat.signalCode === null && this.socat.kill())
      await once(this.socat, "exit");
  }

  say(answer: Answer): Promise<unknown> {
    for (const piece of [answer ?? []].flat())
      this.output = this.output.then(() => {
        this.socat.stdin?.write(piece, "latin1");
        return Array.isArray(answer) && delay(2);
      });
    return this.output;
  }

  /** Answers the next `command` in this way, and not as the firmware would. */
  next(command: string, answer: Answer | (() => Answer)): void {
    this.exceptions.push({ command, answer: typeof answer === "function" ? answer : () => answer });
  }

  /** Every byte since the last call. */
  bytes(): string {
    const { heard } = this;
    this.heard = "";
    return heard;
  }

  /** The same, cut at the exact line ending. Any other byte shows in one of the commands. */
  commands(): string[] {
    const commands = this.bytes().split(this.ending);
    return commands.at(-1) === "" ? commands.slice(0, -1) : [...commands, "(no line ending)"];
  }
}

/** Time passes only in `sleep`, and at once. */
class InstantClock implements Clock {
  private time = 0;
  now = () => this.time;
  sleep = async (seconds: number, signal?: AbortSignal) => {
    signal?.throwIfAborted();
    this.time += seconds;
  };
}

export function contextFor(clock: Clock = new InstantClock()): DriverContext {
  let memory: Json | undefined;
  const context = {
    device: "device",
    folder: "/",
    clock,
    resource: () => undefined,
    recall: () => memory,
    remember: (state: Json) => {
      memory = state;
    },
    askOperator: () => Promise.reject(new Error("a serial driver asks nobody")),
  };
  return context;
}

/** `duration` among the parameters is the step's own. */
export function commandFor(action: string, given: Params = {}, more: Partial<DriverCommand> = {}): DriverCommand {
  const { duration, ...params } = given;
  const timing = typeof duration === "number" ? { duration } : { duration: 60, estimated: true as const };
  const command = { key: "plate@1", round: 1, device: "device", labware: ["plate"], action, params, ...timing };
  return { ...command, ...more };
}

export const NEVER = new AbortController().signal;
/** For tests that wait for a reply in vain. */
export const IMPATIENT = { timeout: 0.15 };

export async function connected(factory: DriverFactory, fake: FakeInstrument, settings: Params = {}, clock?: Clock) {
  await fake.plugIn();
  const context = contextFor(clock);
  const driver = factory({ port: fake.port, ...settings }, context);
  onTestFinished(() => driver.close?.());
  const identity = await driver.connect();
  const run = (...command: Parameters<typeof commandFor>) => driver.execute(commandFor(...command), NEVER);
  return { fake, driver, context, identity, run, greeting: fake.bytes(), clock: context.clock };
}

/** How it failed, as `effect: message`. */
export const faultOf = (promise: Promise<unknown> | undefined): Promise<string> =>
  Promise.resolve(promise).then(
    (value) => `no fault, but ${JSON.stringify(value)}`,
    ({ effect, message }: DeviceFault) => `${effect}: ${message.replace(/\/\S+\/tty/g, "PORT")}`,
  );

/** The commands without the polls between them. */
export const without = (queries: RegExp, commands: string[]): string[] => commands.filter((one) => !queries.test(one));

/** A value that moves towards its target by `step` each time that it is read. */
export class Drift {
  target: number | undefined;

  constructor(
    private actual: number,
    private readonly step: number,
    private readonly idle = actual,
  ) {}

  read(): number {
    const { actual, step } = this;
    this.actual += Math.max(-step, Math.min(step, (this.target ?? this.idle) - actual));
    return actual;
  }
}
