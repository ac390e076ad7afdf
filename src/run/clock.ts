import { setTimeout } from "node:timers/promises";
import { milliseconds } from "../common/timers.ts";
import type { Clock } from "../drivers/driver.ts";

/** Real time, or a multiple of it. */
export class RunningClock implements Clock {
  /** It starts when it is first read, so that the checks before a run are no part of it. */
  private began: number | undefined;

  constructor(
    private readonly origin: number,
    readonly speed = 1,
  ) {}

  now(): number {
    this.began ??= performance.now();
    return this.origin + ((performance.now() - this.began) / 1000) * this.speed;
  }

  async sleep(seconds: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    // A timer may fire early, and a minimum wait must not.
    for (const end = this.now() + seconds; this.now() < end; )
      await setTimeout(milliseconds((end - this.now()) / this.speed), undefined, { signal });
  }
}

/** Time that passes only when the dispatcher has nothing else to do. */
export class VirtualClock implements Clock {
  /** The latest first. */
  private sleepers: { until: number; wake(): void }[] = [];

  constructor(private time: number) {}

  now(): number {
    return this.time;
  }

  sleep(seconds: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.sleepers = this.sleepers.filter((other) => other !== sleeper);
        reject(signal?.reason);
      };
      const sleeper = {
        until: this.time + Math.max(0, seconds),
        wake(): void {
          signal?.removeEventListener("abort", leave);
          resolve();
        },
      };
      signal?.addEventListener("abort", leave, { once: true });
      this.sleepers.splice(this.sleepers.findLastIndex(({ until }) => until > sleeper.until) + 1, 0, sleeper);
    });
  }

  /** Goes to the next waking, or to `latest` if that comes first. Returns whether there was either. */
  advance(latest: number): boolean {
    const next = Math.min(latest, this.sleepers.at(-1)?.until ?? Infinity);
    if (next === Infinity) return false;
    this.time = Math.max(this.time, next);
    while ((this.sleepers.at(-1)?.until ?? Infinity) <= this.time) this.sleepers.pop()?.wake();
    return true;
  }
}
