import type {
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import { z } from "zod";
import type { Limits } from "../../common/limits.ts";
import type { Admission } from "../admission.ts";
import { errorAnswerSchema, uploadOptionsSchema } from "../api.ts";
import type { Log } from "../log.ts";
import type { Metrics } from "../metrics.ts";
import type { Outcome, Runner, Task } from "../runner.ts";
import type { RunHost } from "../runs/host.ts";
import type { Store } from "../store.ts";
import type { UploadLimits } from "../uploaded-files.ts";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  Log,
  ZodTypeProvider
>;

/** What the routes work with. */
export interface Context {
  store: Store;
  runner: Runner;
  admission: Admission;
  metrics: Metrics;
  limits: Limits;
  uploadLimits: UploadLimits;
  /** Absent without --lab. */
  runs?: RunHost;
}

export const ERRORS = { "4xx": errorAnswerSchema, "5xx": errorAnswerSchema };

export const UPLOAD = {
  consumes: ["multipart/form-data"],
  body: z.object({
    file: z.array(z.file()).describe("Each part's file name is its relative path. A .zip is unpacked."),
    options: uploadOptionsSchema.optional().describe("As JSON."),
  }),
};

export async function runCounted(task: Task, signal: AbortSignal, { runner, metrics }: Context): Promise<Outcome> {
  try {
    const outcome = await runner.run(task, signal);
    metrics.traces.inc({ outcome: outcome.summary.ok ? "ok" : "faulty" });
    return outcome;
  } catch (error) {
    metrics.traces.inc({ outcome: signal.aborted ? "cancelled" : "failed" });
    throw error;
  }
}
