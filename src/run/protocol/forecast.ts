// A dry run with the readings so far. It shows what is likely to come, and which of that is certain to.
import type { Job } from "../../../sandbox/messages.ts";
import { sharedPool } from "../../../sandbox/pool.ts";
import type { LiveReading, Recording } from "../../common/settings.ts";
import type { Decision, Params } from "../../lab/records.ts";
import type { Trace } from "../../trace/trace.ts";
import { Steps } from "./steps.ts";

export class Forecast {
  readonly steps = new Steps();
  /** The commands whose readings were assumed, each with the values that its parts were given. */
  readonly open = new Map<string, Params>();
  /** What ended it early, if anything did. */
  failure: string | undefined;
  /** The steps that wait for none of those. The protocol gives them however its open decisions fall. */
  private readonly certain = new Set<string>();

  /** The dry run before the start has readings in its parameters, so none of its steps can be sent as it is. */
  static ofDryRun({ commands, constraints, resources, process }: Trace): Forecast {
    const forecast = new Forecast();
    forecast.steps.add({ commands, constraints, resources: [...resources.entries()], process });
    return forecast;
  }

  static async make(
    job: Job,
    answers: Recording["answers"],
    readings: [string, LiveReading][],
    signal: AbortSignal,
  ): Promise<Forecast> {
    const [forecast, decisions] = [new Forecast(), [] as Decision[]];
    const { steps, open, certain } = forecast;
    await sharedPool.run(
      { ...job, isSearching: false, live: { readings, waits: false }, recording: { answers, isSealed: true } },
      {
        add(progress) {
          steps.add(progress);
          for (const [, { severity, message }] of progress.diagnostics ?? [])
            if (severity === "error") forecast.failure = message;
          for (const id of progress.openReadings ?? []) open.set(steps.keyOf(id), {});
          for (const decision of progress.decisions ?? []) decisions.push(decision);
        },
        fail(_, message) {
          forecast.failure = message;
        },
      },
      signal,
    );
    forecast.noteAssumptions(decisions);
    for (const { key, after } of steps.list)
      if (after.every((one) => certain.has(one) && !open.has(one))) certain.add(key);
    return forecast;
  }

  isCertain(key: string): boolean {
    return this.certain.has(key);
  }

  private noteAssumptions(decisions: readonly Decision[]): void {
    for (const { assumed, readings } of decisions) {
      for (const [text, value] of Object.entries(assumed)) {
        const id = readings.find((one) => new RegExp(`#${one}(?!\\d)`).test(text));
        const parts = id === undefined ? undefined : this.open.get(this.steps.keyOf(id));
        if (parts) parts[text.replace(`#${id}`, "#")] = value;
      }
    }
  }
}
