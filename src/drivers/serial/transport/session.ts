// The requests of one step. It knows whether any has changed the instrument, and so what a fault's effect is.
import { type Clock, DeviceFault } from "../../driver.ts";
import { type Request, Silence, type Wire } from "./wire.ts";

/** The instrument says that it did not take the request, and may take it in a moment. */
export class Busy extends DeviceFault {
  constructor(message: string) {
    super(message, "none");
  }
}

const TRIES_AFTER_SILENCE = 3;
const TRIES_WHILE_BUSY = 10;
const BUSY_SECONDS = 0.1;
const POLL_SECONDS = 1;

export class Session {
  /** Whether some part of the step may have been done. */
  hasBegun = false;

  /** Without a `signal` it is an emergency, which nothing calls off and no silent query holds up. */
  constructor(
    private readonly wire: Wire,
    readonly clock: Clock,
    readonly signal?: AbortSignal,
    private readonly isStopping = false,
  ) {}

  /** Runs the step, and gives any fault the effect of the step as a whole. */
  async run<T>(step: (session: Session) => Promise<T>): Promise<T> {
    try {
      return await step(this);
    } catch (error) {
      if (!(error instanceof DeviceFault)) throw error;
      throw new DeviceFault(error.message, this.hasBegun ? "unknown" : "none");
    }
  }

  /** For a request that changes nothing, and so can be repeated. */
  async ask<T>(request: Request<T>, tries = TRIES_AFTER_SILENCE): Promise<T> {
    try {
      return await this.send(request);
    } catch (error) {
      if (!(error instanceof Silence) || tries <= 1 || !this.signal) throw error;
      return this.ask(request, tries - 1);
    }
  }

  /** For a request that changes the instrument. */
  async tell<T>(request: Request<T>): Promise<T> {
    try {
      const result = await this.send(request);
      this.hasBegun = true;
      return result;
    } catch (error) {
      if (!(error instanceof DeviceFault && error.effect === "none")) this.hasBegun = true;
      throw error;
    }
  }

  greet(): Promise<void> {
    return this.wire.greet(this.signal);
  }

  sleep(seconds: number): Promise<void> {
    return this.clock.sleep(seconds, this.signal);
  }

  /** Polls until `look` gives nothing. What it gives otherwise says what is still amiss. */
  async waitUntil(seconds: number, look: () => Promise<string | undefined>): Promise<void> {
    const deadline = this.clock.now() + seconds;
    for (let amiss = await look(); amiss !== undefined; amiss = await look()) {
      if (this.clock.now() >= deadline) throw fault(`after ${seconds} s, ${amiss}`);
      await this.sleep(POLL_SECONDS);
    }
  }

  /** Tries each way of stopping the instrument, even if one fails. */
  async stopAll(stops: readonly ((session: Session) => Promise<unknown>)[]): Promise<void> {
    const faults: string[] = [];
    for (const stop of stops)
      await stop(new Session(this.wire, this.clock, this.signal, true)).catch((error: Error) =>
        faults.push(error.message),
      );
    if (faults.length > 0) throw fault([...new Set(faults)].join("; "));
  }

  /** Runs `work`. If that fails, what it has started is not left running while the fault waits for a person. */
  async guard(stops: Parameters<Session["stopAll"]>[0], work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // A run that is called off makes its devices safe itself.
      if (!this.hasBegun || this.signal?.aborted || stops.length === 0) throw error;
      const outcome = await new Session(this.wire, this.clock).stopAll(stops).then(
        () => "It has been switched off",
        () => "It may still be running",
      );
      throw fault(`${(error as Error).message}. ${outcome}`);
    }
  }

  private async send<T>(request: Request<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await (this.isStopping ? this.wire.insist(request) : this.wire.send(request, this.signal));
      } catch (error) {
        if (!(error instanceof Busy) || tries === TRIES_WHILE_BUSY) throw error;
        await this.sleep(BUSY_SECONDS);
      }
    }
  }
}

/** A fault whose effect the session decides, by what it has sent. */
export const fault = (message: string): DeviceFault => new DeviceFault(message, "unknown");
