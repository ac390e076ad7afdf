// One run on the robot. It is never played, and all its commands are set-up commands: the robot carries those out at
// once, whereas a run that is played ends as soon as its queue is empty.

import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../common/errors.ts";
import { milliseconds } from "../../common/timers.ts";
import type { Json, Params } from "../../lab/records.ts";
import { DeviceFault } from "../driver.ts";
import { quoted } from "../remote.ts";
import { type Http, HttpFault } from "./http.ts";
import type { RobotCommand } from "./vendor-data.ts";

const POLL_MS = 100;
/** The robot holds its answer this long, so that a short command needs no polling. */
const HOLD_MS = 1000;
/** More than a step and a safe state together send. */
const RECENT_COMMANDS = 30;
/** These move nothing. */
const BOOKKEEPING = /^(load|reload|comment)/;

export interface Sent {
  id: string;
  key: string;
  commandType: string;
  status: "queued" | "running" | "succeeded" | "failed";
  result?: Json;
  error?: { detail?: string; errorType?: string };
}

export interface RunState {
  current: boolean;
  status: string;
  labware: { id: string; definitionUri: string; location: Json }[];
  modules: { id: string; serialNumber?: string; location?: { slotName: string } }[];
}

export const isUnderWay = ({ status }: Sent): boolean => status === "queued" || status === "running";

export const failureOf = ({ commandType, error }: Sent): string =>
  quoted(`the robot's ${commandType} failed: ${error?.detail ?? error?.errorType ?? "an earlier command failed"}`);

export class RobotRun {
  private readonly path: string;
  /** Whether the robot may have a command whose end we have not seen. */
  private isInDoubt: boolean;

  constructor(
    private readonly http: Http,
    readonly id: string,
    isNew: boolean,
  ) {
    this.path = `/runs/${encodeURIComponent(id)}`;
    this.isInDoubt = !isNew;
  }

  /** Throws unless the run still takes commands. */
  async state(): Promise<RunState> {
    const state = await this.http.get<RunState>(this.path).catch((error) => {
      if (!(error instanceof HttpFault && error.status === 404)) throw error;
    });
    if (state?.current && state.status === "idle") return state;
    const what = state?.current ? `is ${state.status}` : "has ended";
    throw new Error(
      `its run ${this.id} ${what}, so the robot no longer knows this protocol's labware and tips. It was restarted, or used from elsewhere`,
    );
  }

  /** Without a cursor, the robot would start the list at a command that is running, and leave out those before it. */
  async recent(): Promise<Sent[]> {
    const list = `${this.path}/commands`;
    const { totalLength } = await this.http.get<{ totalLength: number }>(`${list}?pageLength=1`, undefined, "meta");
    return this.http.get(`${list}?cursor=${Math.max(0, totalLength - RECENT_COMMANDS)}&pageLength=${RECENT_COMMANDS}`);
  }

  /** Adding one of these twice is the same as adding it once. */
  async add(what: "labware_definitions" | "labware_offsets", data: Json): Promise<void> {
    await this.http.post(`${this.path}/${what}`, data);
  }

  /** Gives the result of each. One that the robot already has under its key, and has not failed, is only awaited. */
  async perform(commands: RobotCommand[], key: string, signal?: AbortSignal): Promise<Json[]> {
    const results: Json[] = [];
    let hasActed = false;
    try {
      // Until the robot has said, an earlier attempt may be under way.
      hasActed = this.isInDoubt;
      const earlier = this.isInDoubt ? await this.recent() : [];
      hasActed = false;
      this.isInDoubt = true;
      for (const [index, command] of commands.entries()) {
        const ownKey = `${key} ${index + 1}`;
        const known = earlier.findLast((one) => one.key === ownKey && one.status !== "failed");
        const sent = known ? undefined : await this.post(command, ownKey, signal);
        const hadActed: boolean = hasActed;
        hasActed = true;
        const done = await this.follow(sent ?? (await this.lookUp(known as Sent, signal)), signal);
        if (done.status === "failed") {
          hasActed = hadActed || !BOOKKEEPING.test(command.commandType);
          throw new Error(failureOf(done));
        }
        results.push(done.result ?? null);
      }
      this.isInDoubt = false;
      return results;
    } catch (error) {
      throw new DeviceFault(messageOf(error), hasActed || error instanceof Unconfirmed ? "unknown" : "none");
    }
  }

  private async post({ commandType, params }: RobotCommand, key: string, signal?: AbortSignal): Promise<Sent> {
    signal?.throwIfAborted();
    const hold = Math.min(HOLD_MS, milliseconds(this.http.timeout / 2));
    const data: Params = { commandType, params, intent: "setup", key };
    try {
      return await this.http.post(`${this.path}/commands?waitUntilComplete=true&timeout=${hold}`, data);
    } catch (error) {
      if (error instanceof HttpFault && error.effect === "none") throw error;
      // The answer was lost, but the command may not have been.
      const arrived = (await this.recent().catch(() => [])).findLast((one) => one.key === key);
      if (!arrived) throw new Unconfirmed(messageOf(error));
      return this.lookUp(arrived, signal).catch((later) => Promise.reject(new Unconfirmed(messageOf(later))));
    }
  }

  /** A list of commands leaves out their results. */
  private lookUp({ id }: Sent, signal?: AbortSignal): Promise<Sent> {
    return this.http.get(`${this.path}/commands/${encodeURIComponent(id)}`, signal);
  }

  private async follow(first: Sent, signal?: AbortSignal): Promise<Sent> {
    let sent = first;
    while (isUnderWay(sent)) {
      // In a run that has been stopped, it would stay queued for ever.
      if (sent.status === "queued") await this.state();
      await sleep(POLL_MS, undefined, { signal });
      sent = await this.lookUp(sent, signal);
    }
    return sent;
  }
}

/** A command that left, and that the robot may have. */
class Unconfirmed extends Error {}
