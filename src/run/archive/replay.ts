// Runs an exported run's protocol again on its readings, with no instrument and no file of this computer.
import type { Job } from "../../../sandbox/messages.ts";
import { withDefaultLimits } from "../../common/limits.ts";
import type { LiveReading } from "../../common/settings.ts";
import type { Command } from "../../lab/records.ts";
import { RunRefusedError } from "../errors.ts";
import { Forecast } from "../protocol/forecast.ts";
import { substanceOf } from "../protocol/steps.ts";
import { runSchema } from "../schema.ts";

export interface RunReplay {
  /** Each command that was sent is one that the protocol gives, and a completed run sent them all. */
  ok: boolean;
  /** In program order, as far as the run came. */
  commands: (Command & { key: string })[];
  differences: string[];
}

const replayable = runSchema.pick({ format: true, status: true, commands: true, sources: true }).required();

/** `exported` is what `exportRun` gave, or its JSON parsed. */
export async function replayRun(
  exported: unknown,
  signal: AbortSignal = new AbortController().signal,
): Promise<RunReplay> {
  const parsed = replayable.safeParse(exported);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new RunRefusedError(
      "usage",
      `it is no export of a protocol's run (${path.join(".") || "the whole"}: ${message})`,
    );
  }
  const { status, commands, sources } = parsed.data;
  const job = { ...sources.job, kind: "trace", files: {}, limits: withDefaultLimits(sources.job.limits) } as Job;
  const readings = commands.flatMap<[string, LiveReading]>(({ key, reading }) => (reading ? [[key, reading]] : []));
  const { steps, failure } = await Forecast.make(job, sources.files, readings, signal);
  const sent = new Set(commands.map(({ key }) => key));
  const differences = commands.flatMap(({ key, order }) => {
    const again = steps.get(key)?.command;
    if (again && substanceOf(again) === substanceOf(order)) return [];
    // A plate that ran ahead of an error was never reached.
    if (!again && status === "failed") return [];
    return [
      `${key} was sent as ${substanceOf(order)}, but the replay gives ${again ? substanceOf(again) : (failure ?? "no such command")}`,
    ];
  });
  const unsent = status === "completed" ? steps.list.filter(({ key }) => !sent.has(key)) : [];
  for (const { key, command } of unsent)
    differences.push(`${key} was not sent, but the replay gives ${substanceOf(command)}`);
  const replayed = steps.list.filter(({ key }) => sent.has(key) || status === "completed");
  return {
    ok: differences.length === 0,
    commands: replayed.map(({ key, command }) => ({ key, ...command })),
    differences,
  };
}
