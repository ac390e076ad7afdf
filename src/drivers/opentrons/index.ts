// An OT-2 or a Flex, through the HTTP API of its robot server.

import { z } from "zod";
import { messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params } from "../../lab/records.ts";
import { DeviceFault, type Driver, type DriverCommand, type DriverContext, type DriverFactory } from "../driver.ts";
import { own, quoted } from "../remote.ts";
import { readSettings } from "../settings.ts";
import { type AttachedModule, type Equipment, equipmentOf, kindOf, lackFor } from "./equipment.ts";
import { Http } from "./http.ts";
import { OFFSET, offsetFor, VECTOR } from "./offsets.ts";
import { RobotRun } from "./robot-run.ts";
import { makeModulesSafe } from "./safe-state.ts";
import { isMoveByHand, translate, Untranslatable } from "./translate.ts";
import { CommandSchema, type RobotCommand, snakeCase } from "./vendor-data.ts";

/** What a protocol can ask for, but the HTTP API has no way to say. */
const UNSENDABLE = ["presses", "increment", "pick_up_current", "max_speeds", "default_speed"] as const;
const BUSY = /^(running|paused|blocked|awaiting|finishing|stop-requested)/;

export const SETTINGS = z.strictObject({
  host: z.union([z.hostname(), z.ipv6()], "it is a host's name or an IP address, without a port"),
  port: z.int().min(1).max(65535).default(31950),
  timeout: z.number().positive().default(30),
  offsets: z.array(OFFSET).default([]),
  ignore: z.array(z.enum(UNSENDABLE)).default([]),
});

const MEMORY = z.object({
  run: z.string().optional(),
  isHomed: z.boolean().default(false),
  /** Of this protocol's modules, by their names. */
  models: z.custom<Params>().default({}),
  earlierModules: z.array(z.string()).default([]),
  timesMadeSafe: z.number().default(0),
});
type Memory = z.output<typeof MEMORY>;

class OpentronsDriver implements Driver {
  readonly address: string;
  private readonly http: Http;
  private readonly schema = new CommandSchema();
  private equipment: Equipment | undefined;
  private run: RobotRun | undefined;

  constructor(
    private readonly settings: z.output<typeof SETTINGS>,
    private readonly context: DriverContext,
  ) {
    const { host, port, timeout } = settings;
    this.http = new Http(new URL(`http://${host.includes(":") ? `[${host}]` : host}:${port}`), timeout);
    this.address = this.http.url.origin;
  }

  refuses(command: DriverCommand): string | undefined {
    try {
      this.commandsFor(command);
      return undefined;
    } catch (error) {
      if (error instanceof Untranslatable) return quoted(error.message);
      throw error;
    }
  }

  async connect(): Promise<Params> {
    try {
      const { run: id } = this.memory;
      this.equipment = await equipmentOf(this.http);
      this.run = id === undefined ? undefined : new RobotRun(this.http, id, false);
      if (this.run) await this.run.state();
      else {
        const runs = await this.http.get<{ current: boolean; status: string }[]>("/runs");
        const active = runs.find(({ current, status }) => current && BUSY.test(status));
        if (active) throw new Error(`the robot has another run, which is ${active.status}`);
      }
      return this.equipment.identity;
    } catch (error) {
      throw new DeviceFault(quoted(messageOf(error)), "none");
    }
  }

  async execute(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined> {
    const { action, key } = command;
    const refusal = this.refuses(command);
    if (refusal) throw new DeviceFault(refusal, "none");
    // On the robot, a delay would keep a shaker from being stopped, and a pause would end the taking of commands.
    if (action === "wait_for_duration")
      return void (await this.context.clock.sleep(Number(command.params.seconds), signal));
    if (action === "wait_for_resume") return void (await this.context.askOperator(command, signal));
    const run = await this.prepareFor(command, signal).catch((error) => {
      throw new DeviceFault(quoted(messageOf(error)), "none");
    });
    if (isMoveByHand(command)) await this.context.askOperator(command, signal);
    // What a module did before it was turned off does not count as done.
    const attempt = action.includes("/") ? `${key} ${this.memory.timesMadeSafe}` : key;
    const results = await run.perform(this.commandsFor(command), attempt, signal).catch((fault) => {
      throw isMoveByHand(command) ? new DeviceFault(messageOf(fault), "unknown") : fault;
    });
    if (action === "load_module") await this.confirmOpenLid(run, command, signal);
    return action === "absorbance_reader/read" ? own(results.at(-1), "data") : undefined;
  }

  async makeSafe(): Promise<void> {
    const { run, models, earlierModules, timesMadeSafe } = this.memory;
    if (run === undefined || Object.keys(models).length + earlierModules.length === 0) return;
    try {
      await makeModulesSafe(this.http, new RobotRun(this.http, run, true), earlierModules);
    } finally {
      this.note({ timesMadeSafe: timesMadeSafe + 1 });
    }
  }

  private get memory(): Memory {
    return MEMORY.parse(this.context.recall() ?? {});
  }

  private note(change: Partial<Memory>): void {
    this.context.remember(JSON.parse(JSON.stringify({ ...this.memory, ...change })));
  }

  /** Each is valid, and within the robot's means as far as those are known. */
  private commandsFor(command: DriverCommand): RobotCommand[] {
    const { action, device } = command;
    const { ignore } = this.settings;
    const { robot_type: wanted, ...properties } = this.context.resource(device)?.properties ?? {};
    if (this.equipment && wanted !== undefined && wanted !== this.equipment.type)
      throw new Untranslatable(
        `the protocol is for the ${wanted}, but this robot is of the type ${this.equipment.type}`,
      );
    const slows = action === "load_pipette" ? properties.slowed_by : undefined;
    const asked = [...Object.keys(command.params), ...(Array.isArray(slows) ? slows : [])];
    const lost = UNSENDABLE.find((name) => asked.includes(name) && !ignore.includes(name));
    if (lost)
      throw new Untranslatable(
        `the robot's HTTP API cannot take '${lost}'. To run without it, list it under the driver's 'ignore'`,
      );
    if (action === "start_protocol") return [];
    if (action === "set_offset" && !VECTOR.safeParse(command.params).success)
      throw new Untranslatable("an offset has x, y and z");
    const params = Object.fromEntries(
      Object.entries(command.params).filter(([name]) => !ignore.some((one) => one === name)),
    );
    const commands = translate({ ...command, params }, this.context);
    for (const one of commands) {
      const { types } = this.schema;
      if (!types.includes(one.commandType))
        throw new Untranslatable(`the robot has no command '${action}'${didYouMean(action, types.map(snakeCase))}`);
      const fault = this.schema.faultIn(one);
      const objection = fault ? `the robot's ${action} ${fault}` : this.equipment && lackFor(one, this.equipment);
      if (objection) throw new Untranslatable(objection);
    }
    return commands;
  }

  /** All that must come before the step. None of it is part of the step, and none is harmful to do again. */
  private async prepareFor(command: DriverCommand, signal: AbortSignal): Promise<RobotRun> {
    const { action, params, labware, key } = command;
    if (action === "start_protocol") await this.forgetDeck();
    if (!this.run) {
      const { id } = await this.http.post<{ id: string }>("/runs", { labwareOffsets: this.settings.offsets });
      this.note({ run: id, isHomed: false });
      this.run = new RobotRun(this.http, id, true);
    }
    const { run } = this;
    const { isHomed, models } = this.memory;
    if (!isHomed || !isMoveByHand(command)) await this.requireClosedDoor(signal);
    if (!isHomed) {
      await run.perform([{ commandType: "home", params: {} }], "start", signal);
      this.note({ isHomed: true });
    }
    if (action === "load_module") this.note({ models: { ...models, [String(params.module)]: params.model } });
    if (action === "set_offset")
      await run.add("labware_offsets", offsetFor(labware[0], params, await run.state(), models));
    const definition = action === "load_labware" ? this.context.resource(labware[0])?.properties.definition : undefined;
    if (definition !== undefined) await run.add("labware_definitions", definition);
    const slot = own(params.location, "slot_name");
    if (slot !== undefined) await this.clear(run, slot, labware[0], key, signal);
    return run;
  }

  /** Each protocol of a process starts with a deck of its own, and so with a run of its own. */
  private async forgetDeck(): Promise<void> {
    const serials = (await this.run?.state())?.modules.flatMap(({ serialNumber }) => serialNumber ?? []) ?? [];
    this.note({
      run: undefined,
      models: {},
      earlierModules: [...new Set([...this.memory.earlierModules, ...serials])],
    });
    this.run = undefined;
  }

  /** Up to API level 2.13, `del deck[slot]` frees a slot without a command. */
  private async clear(run: RobotRun, slot: Json, newcomer: string, key: string, signal: AbortSignal): Promise<void> {
    const old = (await run.state()).labware.find(
      ({ id, location }) => id !== newcomer && own(location, "slotName") === slot,
    );
    if (!old) return;
    const params = { labwareId: old.id, newLocation: "offDeck", strategy: "manualMoveWithoutPause" };
    await run.perform([{ commandType: "moveLabware", params }], `before ${key}`, signal);
  }

  /** A run takes a thermocycler's lid to be closed until it has opened it. Up to level 2.13, protocols need not. */
  private async confirmOpenLid(
    run: RobotRun,
    { device, params, key }: DriverCommand,
    signal: AbortSignal,
  ): Promise<void> {
    const level = Number(String(this.context.resource(device)?.properties.api_level).split(".")[1]);
    if (kindOf(String(params.model)) !== "thermocyclerModule" || level > 13) return;
    const attached = await this.http.get<AttachedModule[]>("/modules", signal);
    if (
      !attached.some(
        ({ moduleModel, data }) => kindOf(moduleModel) === "thermocyclerModule" && data?.lidStatus === "open",
      )
    )
      return;
    await run.perform(
      [{ commandType: "thermocycler/openLid", params: { moduleId: params.module } }],
      `after ${key}`,
      signal,
    );
  }

  /** The robot heeds its door only in a run that is played. */
  private async requireClosedDoor(signal: AbortSignal): Promise<void> {
    const door = await this.http.get<{ status: string; doorRequiredClosedForProtocol: boolean }>(
      "/robot/door/status",
      signal,
    );
    if (door.doorRequiredClosedForProtocol && door.status === "open") throw new Error("the robot's door is open");
  }
}

const opentrons: DriverFactory = (settings, context) => new OpentronsDriver(readSettings(SETTINGS, settings), context);
export default opentrons;
