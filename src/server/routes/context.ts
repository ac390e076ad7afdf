import type {
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Limits } from "../../common/limits.ts";
import type { Admission } from "../admission.ts";
import { errorAnswerSchema } from "../api.ts";
import type { Log } from "../log.ts";
import type { Metrics } from "../metrics.ts";
import type { Runner } from "../runner.ts";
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
}

export const ERRORS = { "4xx": errorAnswerSchema, "5xx": errorAnswerSchema };
