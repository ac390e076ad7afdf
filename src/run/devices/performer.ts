// Sees one command through: sends it, and on a failure does what the operator says.
import { messageOf } from "../../common/errors.ts";
import type { LiveReading } from "../../common/settings.ts";
import { DeviceFault, type DriverCommand } from "../../drivers/driver.ts";
import { breachBy } from "../../lab/bounds.ts";
import type { Json } from "../../lab/records.ts";
import type { LabFile } from "../../lab-file/lab-file.ts";
import type { Desk } from "../desk.ts";
import type { Booking, Part, Question } from "../events.ts";
import { type Attempt, bookingOf } from "../journal/history.ts";
import type { Recorder } from "../journal/recorder.ts";
import type { Worklist } from "../protocol/worklist.ts";
import { orderSchema } from "../schema.ts";
import { describeBooking } from "../text.ts";
import { choicesFor, driverCommandOf } from "./driver-command.ts";
import type { Instrument, Instruments } from "./instruments.ts";

export const describeWithLine = (booking: Booking): string =>
  `${describeBooking(booking)} (${booking.order.at.file}:${booking.order.at.line})`;

/** JSON would turn NaN into null without a word. */
function asJson(reading: unknown): Json {
  const text = JSON.stringify(reading, (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`its driver gave ${value} as a reading`);
    return value;
  });
  return JSON.parse(text ?? "null");
}

export class Performer {
  /** The commands whose promise has not settled. */
  active = 0;
  /** Each sends its command again. Like any other, it must wait while the run is paused, in doubt or being replayed. */
  private retries: (() => void)[] = [];

  constructor(
    private readonly recorder: Recorder,
    private readonly desk: Desk,
    private readonly instruments: Instruments,
    private readonly worklist: Worklist,
    private readonly lab: LabFile,
  ) {
    // Once the run has stopped none is permitted, so this only ends their wait.
    recorder.stopped.signal.addEventListener("abort", () => this.sendRetries());
  }

  sendRetries(): void {
    for (const send of this.retries.splice(0)) send();
  }

  /** The sandbox has checked all this, but its word counts for nothing here. */
  objectionTo(booking: Booking): string | undefined {
    const shape = orderSchema.safeParse(booking.order).error?.issues[0];
    if (shape) return `it is malformed (${shape.path.join(".")}: ${shape.message})`;
    const limits = this.lab.devices.find(({ name }) => name === booking.device)?.limits ?? [];
    const [breach] = limits.flatMap((bound) => breachBy(booking.order, bound) ?? []);
    const places = booking.to ? [...booking.from, ...booking.to] : [];
    const [misplaced] = places.flatMap((place) => (place && this.instruments.objectionToPlace(place)) ?? []);
    const doer = this.instruments.doerOf(booking.device, booking.order.action);
    return breach ?? misplaced ?? doer?.driver.refuses?.(driverCommandOf(booking));
  }

  /** Returns whether it was sent. */
  send(booking: Booking): boolean {
    if (!this.recorder.permit({ type: "sent", ...booking })) return false;
    this.follow(this.recorder.history.attempts.get(booking.key) as Attempt, true);
    return true;
  }

  /** For a command that an earlier process left under way. */
  inquire(attempt: Attempt): void {
    this.follow(attempt, false);
  }

  /** Has a person do the command. */
  async delegate(command: DriverCommand, signal: AbortSignal): Promise<Json | undefined> {
    const attempt = this.recorder.history.attempts.get(command.key) as Attempt;
    const message = `Please do this: ${describeWithLine(attempt)}`;
    const value = command.move ? undefined : this.worklist.forecast?.open.has(command.key) ? "required" : "optional";
    const answer = await this.desk.ask({
      subject: command.key,
      kind: "task",
      message,
      choices: ["done", "abort"],
      value,
    });
    signal.throwIfAborted();
    if (!answer) throw this.recorder.stopped.signal.reason;
    return answer.value;
  }

  private follow(attempt: Attempt, isSent: boolean): void {
    this.active++;
    this.seeThrough(attempt, isSent)
      .catch((error) =>
        this.recorder.stop({
          status: "interrupted",
          message: `lpdl itself failed (${messageOf(error)}); please report it`,
        }),
      )
      .finally(() => {
        this.active--;
        this.recorder.onChange();
      });
  }

  private async seeThrough(attempt: Attempt, isSent: boolean): Promise<void> {
    const [{ recorder }, { key }] = [this, attempt];
    if (isSent && (await this.tryOnce(attempt))) return;
    for (;;) {
      const answer = await this.desk.ask(this.questionAbout(attempt));
      if (!answer) return;
      if (answer.choice !== "retry") {
        const reading = answer.value === undefined ? undefined : { value: answer.value };
        return recorder.record({ type: "done", key, reading, by: answer.choice === "skip" ? "skipping" : "hand" });
      }
      if (!(await this.permitRetry(attempt)) || (await this.tryOnce(attempt))) return;
    }
  }

  private async permitRetry(attempt: Attempt): Promise<boolean> {
    const { recorder } = this;
    if (recorder.stopping) return false;
    return new Promise((resolve) => {
      this.retries.push(() => resolve(recorder.permit({ type: "sent", ...bookingOf(attempt) })));
      recorder.onChange();
    });
  }

  private questionAbout(attempt: Attempt): Question {
    const { key, failure, order, partsDone = [] } = attempt;
    const rest = partsDone.length > 0 ? ` Its ${partsDone.join(" and ")} is done, and a retry does only the rest.` : "";
    const [, store] = this.partsOf(attempt, driverCommandOf(attempt)).find(([part]) => part === "receive") ?? [];
    const inside = store
      ? ` Answer done only if it is in its place inside ${store.name}, which will not take it in then.`
      : "";
    const outcome = !failure
      ? "was under way when the run stopped, and may or may not have happened. Look before you answer."
      : `failed: ${failure.message}. ${failure.effect === "none" ? "The device did none of it." : "It may have happened in part, or in full."}`;
    return {
      subject: key,
      kind: failure ? "failure" : "unknown",
      message: `${describeWithLine(attempt)} ${outcome}${rest}${inside}`,
      choices: choicesFor(attempt),
      value: order.move ? undefined : "optional",
    };
  }

  /** Returns false if it failed, and true if it is done or the run has been cut short. */
  private async tryOnce(attempt: Attempt): Promise<boolean> {
    const [{ recorder }, { key }] = [this, attempt];
    const [command, { signal }] = [driverCommandOf(attempt), recorder.cutShort];
    const parts = this.partsOf(attempt, command).filter(([part]) => !attempt.partsDone?.includes(part));
    let reading: LiveReading | undefined = { value: null };
    for (const [index, [part, instrument]] of parts.entries()) {
      try {
        if (instrument && !instrument.isConnected) await this.reconnect(instrument);
        const objection = index === 0 ? this.objectionTo(attempt) : undefined;
        if (objection !== undefined) throw new DeviceFault(objection, "none");
        signal.throwIfAborted();
        if (part === "release") await instrument?.driver.release?.(command.move?.from?.position, signal);
        else if (part === "receive") await instrument?.driver.receive?.(command.move?.to.position, signal);
        else if (instrument)
          reading = this.readingFrom(instrument, key, await instrument.driver.execute(command, signal));
        else await this.delegate(command, signal);
      } catch (error) {
        if (signal.aborted || error === recorder.stopped.signal.reason) return true;
        // The line may be gone, so a retry opens it anew, unless another command is using it.
        if (instrument && !this.isUsedByOthers(instrument, attempt)) instrument.isConnected = false;
        const message = `${part === "execute" ? "" : `${instrument?.name} could not ${part} it: `}${messageOf(error)}`;
        // A user's package may have its own copy of the class.
        const isHarmless =
          error instanceof Error && error.name === "DeviceFault" && (error as DeviceFault).effect === "none";
        recorder.record({ type: "failed", key, message, effect: isHarmless ? "none" : "unknown" });
        return false;
      }
      if (index === parts.length - 1) break;
      recorder.record({ type: "part", key, part });
      if (signal.aborted || recorder.unwritten.length > 0) return true;
    }
    recorder.record({ type: "done", key, reading });
    return true;
  }

  private isUsedByOthers({ name, driver }: Instrument, attempt: Attempt): boolean {
    const { working, traffic } = this.recorder.history.floor.site(name);
    const users = [...working, ...(driver.release || driver.receive ? traffic : [])] as Attempt[];
    return users.some((other) => other !== attempt && !other.failure);
  }

  /** Labware that was set aside is brought back by hand, which is the part without an instrument. */
  private partsOf({ device, order }: Attempt, { move }: DriverCommand): [Part, Instrument | undefined][] {
    const isByHand = order.labware.some((piece) => this.recorder.history.floor.isAside(piece));
    const [source, target] = [move?.from, move?.to].map((place) =>
      place && place.device !== device ? this.instruments.get(place.device) : undefined,
    );
    const parts: [Part, Instrument | undefined][] = [
      ["execute", isByHand ? undefined : this.instruments.doerOf(device, order.action)],
    ];
    if (source?.driver.release) parts.unshift(["release", source]);
    if (target?.driver.receive) parts.push(["receive", target]);
    return parts;
  }

  private async reconnect(instrument: Instrument): Promise<void> {
    const identity = await this.instruments.reconnect(instrument).catch((error) => {
      throw new DeviceFault(messageOf(error), "none");
    });
    this.recorder.record({ type: "connected", device: instrument.name, driver: instrument.use, identity });
  }

  private readingFrom({ use }: Instrument, key: string, value: Json | undefined): LiveReading | undefined {
    if (use === "operator") return value === undefined ? undefined : { value };
    if (use !== "simulator") return { value: asJson(value) };
    return {
      isSimulated: true,
      ...(value === undefined ? { assumed: this.worklist.forecast?.open.get(key) ?? {} } : { value }),
    };
  }
}
