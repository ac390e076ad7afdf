// A run whose commands come cell by cell, from an interpreter that somebody else keeps.
import type { Diagnostic } from "../common/diagnostic.ts";
import type { Json } from "../common/json.ts";
import type { LiveReading } from "../common/settings.ts";
import type { Progress } from "../trace/trace.ts";
import type { RunResult } from "./events.ts";
import type { LiveRun } from "./live-run.ts";
import type { Run } from "./run.ts";
import { openRun } from "./start.ts";

export class CellRun {
  private constructor(private readonly live: LiveRun) {}

  /** Throws `RunRefusedError`. A device is taken and connected when a cell first uses it. */
  static async open(...request: Parameters<typeof openRun>): Promise<CellRun> {
    return new CellRun(await openRun(...request));
  }

  get run(): Run {
    return this.live;
  }

  /** No more commands will be sent. */
  get hasStopped(): boolean {
    return this.live.recorder.stopping !== undefined;
  }

  /** A command is still to be sent or to finish, or a reading is awaited. */
  get hasWork(): boolean {
    const { worklist, recorder, feed } = this.live;
    return worklist.hasGivenUnsent || recorder.history.underWay.size > 0 || feed.awaited !== undefined;
  }

  /** Nothing is sent from now until `settle`, or until a reading is asked for. */
  beginCell(source: string): void {
    this.live.feed.isBusy = true;
    this.live.recorder.record({ type: "cell", source });
  }

  add(progress: Progress): void {
    if (!this.hasStopped) this.live.feed.add(progress);
  }

  /** Journals the error that ended a cell. */
  report(failure: Diagnostic): void {
    this.live.recorder.report(failure);
  }

  /** For the guest's `{ reading }` question. Null if the run ends without it. */
  async reading(command: number): Promise<Json> {
    const { feed, finished } = this.live;
    if (!this.hasStopped) await Promise.race([feed.answer({ reading: command }), finished]);
    return this.outcomeOf(command).reading ?? null;
  }

  outcomeOf(command: number): { state: "done" | "unknown" | "unsent"; reading?: LiveReading } {
    const attempt = this.live.recorder.history.attempts.get(this.live.worklist.given.list[command - 1]?.key);
    if (attempt?.end !== undefined) return { state: "done", reading: attempt.reading };
    return { state: !attempt || (attempt.failure?.effect === "none" && !attempt.partsDone) ? "unsent" : "unknown" };
  }

  /** Carries out all the commands so far. Resolves with the run's result if that ends first. */
  async settle(): Promise<RunResult | undefined> {
    const { feed, dispatcher, recorder, finished } = this.live;
    const idle = new Promise<undefined>((resolve) => {
      dispatcher.onIdle = () => resolve(undefined);
    });
    feed.isBusy = false;
    recorder.onChange();
    const ending = await Promise.race([finished, idle]);
    feed.isBusy = true;
    return ending;
  }

  close(): Promise<RunResult> {
    // An error ends its cell, not the run.
    this.live.feed.failure = undefined;
    this.live.feed.end();
    return this.live.finished;
  }
}
