// Any program that speaks JSON lines on its standard streams.

import { z } from "zod";
import { messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params } from "../../lab/records.ts";
import { DeviceFault, type Driver, type DriverCommand, type DriverContext, type DriverFactory } from "../driver.ts";
import { isRecord, patienceFor, quoted } from "../remote.ts";
import { readSettings } from "../settings.ts";
import { startChild } from "./child.ts";
import { Program } from "./running-program.ts";

const PROTOCOL = "lpdl-process/1";

const word = z.union([z.string(), z.number().transform(String)]);
export const SETTINGS = z.strictObject({
  command: z.array(word, "it is a list, as in [python3, reader.py]; no shell splits it").min(1),
  env: z.record(z.string(), word).default({}),
  options: z.custom<Params>(isRecord, "it is a mapping").default({}),
  address: z.string().min(1).optional(),
  timeout: z.number().positive().default(60),
});

const METHODS = ["make_safe", "release", "receive"] as const;
type Method = (typeof METHODS)[number];

const GREETING = z.strictObject({
  identity: z.custom<Params>(isRecord, "it must be an object"),
  actions: z.record(z.string(), z.array(z.string())).optional(),
  methods: z.array(z.enum(METHODS)).default([]),
});

class ProcessDriver implements Driver {
  readonly address: string | undefined;
  /** Until the program has said which it has, it may have all: a resumed run relies on them before it connects. */
  private methods: readonly Method[] = METHODS;
  private program: Program | undefined;
  private actions: Map<string, string[]> | undefined;

  constructor(
    private readonly settings: z.output<typeof SETTINGS>,
    private readonly context: DriverContext,
  ) {
    this.address = settings.address;
  }

  get release(): Driver["release"] {
    return this.atDoor("release");
  }

  get receive(): Driver["receive"] {
    return this.atDoor("receive");
  }

  get makeSafe(): Driver["makeSafe"] {
    return this.methods.includes("make_safe") ? () => this.askForSafety() : undefined;
  }

  refuses({ action, params }: DriverCommand): string | undefined {
    if (!this.actions) return undefined;
    const known = this.actions.get(action);
    if (!known) return quoted(`the program has no action '${action}'${didYouMean(action, this.actions.keys())}`);
    const extra = Object.keys(params).find((name) => !known.includes(name));
    if (extra === undefined) return undefined;
    return quoted(`the program's '${action}' takes no '${extra}'${didYouMean(extra, known)}`);
  }

  async connect(): Promise<Params> {
    await this.close();
    const { command, env, options, timeout } = this.settings;
    const { device, folder } = this.context;
    try {
      const child = await startChild({ command, env, folder }).catch((error: NodeJS.ErrnoException) => {
        const reasons: Record<string, string> = { ENOENT: "there is no such program", EACCES: "it is not executable" };
        throw new Error(quoted(`cannot start '${command[0]}': ${reasons[error.code ?? ""] ?? error.message}`));
      });
      this.program = new Program(child, (state) => this.context.remember(state));
      const state = this.context.recall() ?? null;
      return this.greet(await this.ask("connect", { protocol: PROTOCOL, device, options, state }, timeout));
    } catch (error) {
      await this.program?.stop(0);
      throw new DeviceFault(messageOf(error), "none");
    }
  }

  async execute(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined> {
    const refusal = this.refuses(command);
    if (refusal) throw new DeviceFault(refusal, "none");
    const { key, action, labware, params, units = {}, duration, estimated = false, label, move } = command;
    const propertiesOf = (name: string) => this.context.resource(name)?.properties ?? {};
    const properties = { device: propertiesOf(command.device), labware: labware.map(propertiesOf) };
    const step = { key, action, labware, params, units, duration, estimated, label, move, properties };
    return (await this.ask("execute", step, patienceFor(duration, this.settings.timeout), signal)) ?? undefined;
  }

  async close(): Promise<void> {
    await this.program?.stop();
    this.program = undefined;
  }

  private async ask(method: string, fields: object, seconds: number, signal?: AbortSignal): Promise<Json> {
    if (!this.program) throw new DeviceFault("the program is not running", "none");
    return this.program.ask(method, fields, seconds, signal);
  }

  private atDoor(method: "release" | "receive"): Driver["release"] {
    if (!this.methods.includes(method)) return undefined;
    return async (position, signal) => {
      await this.ask(method, { position: position ?? null }, this.settings.timeout, signal);
    };
  }

  private greet(result: Json): Params {
    const { data, error } = GREETING.safeParse(result);
    if (!data) {
      const [{ path, message }] = error.issues;
      throw new Error(quoted(["the program's answer to 'connect' is wrong", ...path, message].join(": ")));
    }
    const { identity, actions, methods } = data;
    this.actions = actions && new Map(Object.entries(actions));
    this.methods = methods;
    return identity;
  }

  /** A program that has died or hangs leaves its heater on, so a new one is started to turn it off. */
  private async askForSafety(): Promise<void> {
    if (!(await this.program?.isListening())) {
      await this.program?.stop(0);
      await this.connect();
    }
    if (this.makeSafe) await this.ask("make_safe", {}, this.settings.timeout);
  }
}

const processDriver: DriverFactory = (settings, context) =>
  new ProcessDriver(readSettings(SETTINGS, settings), context);
export default processDriver;
