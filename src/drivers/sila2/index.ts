// Any SiLA 2 server. The lab file says which of its commands and properties each action stands for.

import type { ChannelCredentials } from "@grpc/grpc-js";
import { messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import type { Json, Params, Place } from "../../lab/records.ts";
import { DeviceFault, type Driver, type DriverCommand, type DriverContext, type DriverFactory } from "../driver.ts";
import { markPending, patienceFor, quoted } from "../remote.ts";
import { readSettings } from "../settings.ts";
import { addressOf, Channel, credentialsFor } from "./channel.ts";
import { Lock } from "./lock.ts";
import { type Call, type FilledCall, fillCalls, NO_SOURCES, SETTINGS, type Settings, sourcesOf } from "./mapping.ts";
import { bodyFor, Server, type Watch } from "./server.ts";
import { checkNames, Unfit } from "./to-wire.ts";

/** No response has this name, since SiLA's start with a capital. */
const ALL = "all";

/** A plain value serves `od < 0.2` as well as `od.Response.value`. */
function readingOf(responses: Params, chosen: string | undefined): Json | undefined {
  if (chosen !== undefined) return chosen === ALL ? responses : responses[chosen];
  const values = Object.values(responses);
  if (values.length > 1) return responses;
  const [only] = values;
  return typeof only === "object" && only !== null ? { Response: only, ...responses } : only;
}

const asFault = (error: unknown, effect: DeviceFault["effect"]) => new DeviceFault(quoted(messageOf(error)), effect);

class SilaDriver implements Driver {
  readonly address: string;
  readonly release: Driver["release"];
  readonly receive: Driver["receive"];
  private readonly actions: Map<string, Call[]>;
  private readonly security: ChannelCredentials;
  private server: Server | undefined;
  private lock: Lock | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly context: DriverContext,
  ) {
    if (settings.insecure && (settings.ca ?? settings.server_name) !== undefined)
      throw new Error("'insecure' turns TLS off, so 'ca' and 'server_name' would have no effect");
    this.address = addressOf(settings).toLowerCase();
    this.actions = new Map(Object.entries(settings.actions));
    this.security = credentialsFor(settings, context.folder);
    const atDoor = (calls: Call[] | undefined) =>
      calls &&
      (async (position: Place["position"], signal: AbortSignal) => {
        const values: Params = position === undefined ? {} : { position };
        await this.perform(() => fillCalls(calls, { ...NO_SOURCES, values }), { signal });
      });
    this.release = atDoor(settings.release);
    this.receive = atDoor(settings.receive);
  }

  refuses(command: DriverCommand): string | undefined {
    try {
      const calls = this.callsFor({ ...command, params: markPending(command.params) });
      if (this.server) bodiesFor(this.server, calls);
      return undefined;
    } catch (error) {
      if (error instanceof Unfit) return quoted(error.message);
      throw error;
    }
  }

  async connect(): Promise<Params> {
    await this.close();
    const { uuid, lock: lockSeconds, metadata, safe = [], release = [], receive = [] } = this.settings;
    const server = new Server(new Channel(this.settings, this.security));
    try {
      const identity = await server.identify();
      if (uuid !== undefined && uuid.toLowerCase() !== identity.uuid)
        throw new Error(`the server at ${this.address} is ${identity.uuid} (${identity.name}), not ${uuid}`);
      for (const call of [...this.actions.values(), safe, release, receive].flat()) await load(server, call);
      for (const [name, value] of Object.entries(metadata)) await server.addMetadata(name, value);
      // An emergency is too late to learn that these are wrong.
      bodiesFor(server, fillCalls(safe, NO_SOURCES));
      const lock = lockSeconds === undefined ? undefined : new Lock(server, this.context, lockSeconds);
      await lock?.load();
      [this.server, this.lock] = [server, lock];
      return identity;
    } catch (error) {
      server.close();
      throw asFault(error, "none");
    }
  }

  execute(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined> {
    const seconds = patienceFor(command.duration, this.settings.timeout);
    return this.perform(() => this.callsFor(command), { signal, seconds });
  }

  /** A heater that will not answer is no reason to leave the shaker running. */
  async makeSafe(): Promise<void> {
    await this.server?.settle();
    const faults: string[] = [];
    for (const call of this.settings.safe ?? [])
      await this.perform(() => fillCalls([call], NO_SOURCES), {}).catch((error) => faults.push(messageOf(error)));
    if (faults.length > 0) throw new DeviceFault(faults.join("; "), "unknown");
  }

  async close(): Promise<void> {
    const { server, lock } = this;
    this.server = this.lock = undefined;
    await server?.settle();
    // If this fails, the lock has run out or soon will.
    await lock?.giveBack().catch(() => {});
    server?.close();
  }

  private callsFor(command: DriverCommand): FilledCall[] {
    const calls = this.actions.get(command.action);
    if (calls) return fillCalls(calls, sourcesOf(command, this.context));
    const hint = didYouMean(command.action, this.actions.keys());
    throw new Unfit(`the lab file has no '${command.action}' under this device's 'actions'${hint}`);
  }

  private async perform(fill: () => FilledCall[], watch: Watch): Promise<Json | undefined> {
    const { server, lock } = this;
    let hasActed = false;
    try {
      if (!server) throw new Error("the server is not connected");
      const calls = fill();
      // All are checked before the first is sent.
      const bodies = bodiesFor(server, calls);
      let responses: Params = {};
      for (const [index, { command, property, wait }] of calls.entries()) {
        if (wait !== undefined) await this.context.clock.sleep(wait, watch.signal);
        else await lock?.take();
        if (property)
          responses = { ...responses, ...(await server.read(server.member("Property", property), watch.signal)) };
        if (!command) continue;
        responses = { ...responses, ...(await server.run(server.member("Command", command), bodies[index], watch)) };
        hasActed = true;
      }
      return readingOf(responses, calls.findLast(({ reading }) => reading !== undefined)?.reading);
    } catch (error) {
      throw asFault(error, hasActed ? "unknown" : error instanceof DeviceFault ? error.effect : "none");
    }
  }
}

const bodiesFor = (server: Server, calls: FilledCall[]): Buffer[] =>
  calls.map(({ command, parameters = {} }) =>
    command ? bodyFor(server.member("Command", command), parameters) : Buffer.of(),
  );

async function load(server: Server, { command, property, parameters = {}, reading }: Call): Promise<void> {
  const name = command ?? property;
  const member = name === undefined ? undefined : await server.load(command ? "Command" : "Property", name);
  if (member) checkNames(member.parameters, Object.keys(parameters), member.name);
  const responses = member?.responses.map(({ name }) => name) ?? [];
  if (reading !== undefined && reading !== ALL && !responses.includes(reading))
    throw new Error(`${name ?? "a wait"} has no response '${reading}'${didYouMean(reading, responses)}`);
}

export { SETTINGS };

const sila2: DriverFactory = (settings, context) => new SilaDriver(readSettings(SETTINGS, settings), context);
export default sila2;
