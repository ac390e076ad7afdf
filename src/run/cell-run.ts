// A run whose commands come cell by cell, from an interpreter that somebody else keeps.
import type { Json } from "../common/json.ts";
import type { Progress } from "../trace/trace.ts";
import type { RunResult } from "./events.ts";
import type { LiveRun, Run } from "./run.ts";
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

  /** Nothing is sent from now until the cell ends or asks for a reading. */
  beginCell(source: string): void {
    this.live.feed.isBusy = true;
    this.live.recorder.record({ type: "cell", source });
  }

  add(progress: Progress): void {
    this.live.feed.add(progress);
  }

  /** For the guest's `{ reading }` question. Undefined if the run ends first. */
  reading(question: Json): Promise<Json | undefined> {
    return Promise.race([this.live.feed.answer(question), this.live.finished.then(() => undefined)]);
  }

  /** Resolves when all the cell's commands are done, or with the result if the run ends first. */
  endCell(): Promise<RunResult | undefined> {
    const { feed, dispatcher, recorder, finished } = this.live;
    const idle = new Promise<undefined>((resolve) => {
      dispatcher.onIdle = () => resolve(undefined);
    });
    feed.isBusy = false;
    recorder.onChange();
    return Promise.race([idle, finished]);
  }

  close(): Promise<RunResult> {
    // An error ends its cell, not the run.
    this.live.feed.failure = undefined;
    this.live.feed.end();
    return this.live.finished;
  }
}
