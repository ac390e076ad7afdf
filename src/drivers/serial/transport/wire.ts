// Requests and their replies, one at a time. Nothing here sends a request twice.
//
// Replies rarely say which request they answer. So after a missed reply, and on a port that has just been opened, the
// wire is out of step. It then sends the probe, a harmless query whose reply is like no other. Instruments answer in
// order, so whatever comes before that reply is stale, and nothing stale comes after it.
import { setTimeout as delay } from "node:timers/promises";
import { milliseconds } from "../../../common/timers.ts";
import { DeviceFault } from "../../driver.ts";
import { addressOf, Port, type PortSettings } from "./port.ts";
import { Turns } from "./turns.ts";

export interface Dialect {
  /** Follows each request. */
  ending: string;
  /** Ends a reply's line, besides CR and LF. */
  replyEnding?: string;
  /** Without one, only the missed reply itself, or a new connection, brings the wire back into step. */
  probe?: { text: string; reply: RegExp };
  /** Where a reply has several lines: makes a function that takes each line, and gives the reply after the last. */
  gatherer?(): (line: string) => string | undefined;
  /** A fault that the instrument reports unasked. */
  alarm?: RegExp;
  /** Replies that count as such a fault when no request awaits one. */
  errors?: readonly RegExp[];
}

export interface Request<T = unknown> {
  text: string;
  /** Gives undefined for what is not its reply, and throws if the reply reports a fault. Absent if none will come. */
  read?(reply: string): T | undefined;
  /** Seconds that the instrument may work before it replies, on top of the usual timeout. */
  takes?: number;
}

/** The request was sent, and nothing came back that could be its reply. */
export class Silence extends DeviceFault {
  constructor(message: string) {
    super(message, "unknown");
  }
}

export const isPrintable = (text: string): boolean => /^[ -~]*$/.test(text);

/** An instrument's words, made fit for a message. */
export const quoted = (text: string): string =>
  `'${text.slice(0, 120).replace(/[^ -~]/g, (c) => (c === "\n" ? " " : "?"))}'`;

/** Why a reply is awaited: for its own sake, or to get back into step. */
type Purpose = "request" | "probe";

const PROBE_TRIES = 3;
/** Time for a line that is on its way to end, before what there is of it counts as noise. */
const LINE_MS = 50;

export class Wire {
  /** The last reply to the probe. */
  greeting = "";
  private port: Port | undefined;
  private readonly turns = new Turns();
  /** A close that overtook an open would leave the port locked for as long as this process lives. */
  private readonly portTurns = new Turns();
  private awaited: { offer(reply: string, purpose: Purpose): void; lose(): void } | undefined;
  private isInStep = false;
  /** Where there is no probe: the requests whose replies are still owed. */
  private missed: Request[] = [];
  private unansweredProbes = 0;
  /** Those of them that were sent before the missed request, whose replies therefore prove nothing. */
  private staleProbes = 0;
  private alarm: string | undefined;
  private lastHeard: string | undefined;
  private lastSentAt = -Infinity;

  constructor(
    private readonly settings: PortSettings,
    private readonly folder: string,
    private readonly dialect: Dialect,
  ) {}

  get address(): string {
    return addressOf(this.settings.port, this.folder);
  }

  open(): Promise<void> {
    return this.portTurns.take(() => this.openPort());
  }

  close(): Promise<void> {
    return this.portTurns.take(async () => this.port?.close());
  }

  private async openPort(): Promise<void> {
    if (this.port?.isOpen) return;
    const gather = this.dialect.gatherer?.() ?? ((line: string) => line);
    const hear = (line: string): void => {
      this.lastHeard = line;
      if (this.dialect.alarm?.test(line)) this.alarm ??= line;
      else this.receive(gather(line));
    };
    const lose = (): void => {
      if (this.port === port) this.awaited?.lose();
    };
    const port = await Port.open(this.address, this.settings, { hear, lose }, this.dialect.replyEnding);
    this.port = port;
    this.isInStep = !this.dialect.probe;
    this.alarm = undefined;
    this.missed = [];
    this.unansweredProbes = this.staleProbes = 0;
  }

  /** Makes sure that the instrument is there, by the probe. */
  greet(signal?: AbortSignal): Promise<void> {
    return this.turns.take(async () => {
      if (this.dialect.probe) this.isInStep = false;
      await this.getInStep(PROBE_TRIES, signal);
      this.raiseAlarm("none");
    }, signal);
  }

  /** A fault's effect is `none` if the request was not sent, or if `read` says so. */
  send<T>(request: Request<T>, signal?: AbortSignal): Promise<T> {
    return this.turns.take(async () => {
      await this.getInStep(PROBE_TRIES, signal);
      await this.pause();
      this.raiseAlarm("none");
      signal?.throwIfAborted();
      const result = await this.exchange(request);
      this.raiseAlarm("unknown");
      return result;
    }, signal);
  }

  /** For a request that stops the instrument, which is sent even if that has raised an alarm or fallen silent. */
  insist<T>(request: Request<T>): Promise<T> {
    return this.turns.take(async () => {
      const isInStep = await this.getInStep(1).then(
        () => true,
        () => false,
      );
      await this.pause();
      if (isInStep) return this.exchange(request);
      await this.transmit({ text: request.text });
      this.fallOutOfStep(request);
      throw new Silence(`${quoted(request.text)} was sent to ${this.settings.port}, but nothing confirms it`);
    });
  }

  private receive(reply: string | undefined): void {
    if (reply === undefined) return;
    if (this.dialect.probe?.reply.test(reply)) {
      // Some instruments say the same unasked, when they are switched on.
      if (this.unansweredProbes === 0) return;
      this.unansweredProbes--;
      this.greeting = reply;
      if (this.staleProbes > 0) this.staleProbes--;
      else this.isInStep = true;
      this.awaited?.offer(reply, "probe");
    } else if (this.isInStep) {
      if (this.awaited) this.awaited.offer(reply, "request");
      else if (this.dialect.errors?.some((error) => error.test(reply))) this.alarm ??= reply;
    } else if (!this.dialect.probe && this.missed[0] && answers(this.missed[0], reply)) {
      this.missed.shift();
      this.isInStep = this.missed.length === 0;
      this.awaited?.offer(reply, "probe");
    }
  }

  private async getInStep(tries: number, signal?: AbortSignal): Promise<void> {
    const { probe } = this.dialect;
    for (let left = probe ? tries : 1; !this.isInStep; ) {
      await this.pause();
      signal?.throwIfAborted();
      if (this.isInStep) return;
      try {
        if (probe) this.unansweredProbes++;
        await this.transmit({ text: probe?.text ?? this.missed[0].text, read: () => true }, "probe");
      } catch (error) {
        if (!(error instanceof Silence) || --left === 0) throw new DeviceFault((error as Error).message, "none");
      }
    }
  }

  private async exchange<T>(request: Request<T>): Promise<T> {
    try {
      const result = await this.transmit(request);
      if (request.read) this.unansweredProbes = this.staleProbes = 0;
      return result;
    } catch (error) {
      if (error instanceof Silence) this.fallOutOfStep(request);
      throw error;
    }
  }

  private fallOutOfStep(missed: Request): void {
    if (!missed.read) return;
    this.isInStep = false;
    if (!this.dialect.probe) this.missed.push(missed);
    this.staleProbes = this.unansweredProbes;
  }

  private async pause(): Promise<void> {
    const gap = this.lastSentAt + this.settings.gap * 1000 - performance.now();
    if (gap > 0) await delay(gap);
    if (!this.port?.partial) return;
    await delay(LINE_MS);
    this.port.partial = "";
  }

  private transmit<T>({ text, read, takes = 0 }: Request<T>, purpose: Purpose = "request"): Promise<T> {
    const { port, settings, dialect } = this;
    if (!port?.isOpen) throw new DeviceFault(`${settings.port} is not connected`, "none");
    if (!isPrintable(text) || text.includes(dialect.ending))
      throw new DeviceFault(`${quoted(text)} has a character that cannot be part of a command`, "none");
    const seconds = settings.timeout + takes;
    let timer: NodeJS.Timeout;
    return new Promise<T>((resolve, reject) => {
      const giveUp = (): void => {
        const heard = port.partial || this.lastHeard;
        const other = heard === undefined ? "" : `; it sent ${quoted(heard)}`;
        reject(new Silence(`${settings.port} did not answer ${quoted(text)} within ${seconds} s${other}`));
      };
      // If this process was held up, the reply may be waiting to be read.
      timer = setTimeout(() => {
        timer = setTimeout(giveUp, LINE_MS);
      }, milliseconds(seconds));
      this.awaited = {
        lose: () => reject(new DeviceFault(`${settings.port} was disconnected during ${quoted(text)}`, "unknown")),
        offer: (reply, offered) => {
          try {
            const result = offered === purpose ? read?.(reply) : undefined;
            if (result !== undefined) resolve(result);
          } catch (error) {
            reject(error);
          }
        },
      };
      this.lastHeard = undefined;
      // Without a probe there is nothing to send, only the missed reply to wait for.
      if (purpose === "probe" && !dialect.probe) return;
      this.lastSentAt = performance.now();
      port.write(text + dialect.ending, read ? undefined : () => resolve(undefined as T));
    }).finally(() => {
      clearTimeout(timer);
      this.awaited = undefined;
    });
  }

  private raiseAlarm(effect: DeviceFault["effect"]): void {
    const { alarm } = this;
    this.alarm = undefined;
    if (alarm !== undefined) throw new DeviceFault(`the instrument reports ${quoted(alarm)}`, effect);
  }
}

function answers({ read }: Request, reply: string): boolean {
  try {
    return read?.(reply) !== undefined;
  } catch {
    return true;
  }
}
