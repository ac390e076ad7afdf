import type { z } from "zod";
import type { ErrorAnswer, ErrorCode } from "./api.ts";

/** A request that cannot be served. The client gets the message. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Omit<ErrorAnswer["error"], "code" | "message"> = {},
  ) {
    super(message);
  }
}

/** A server or worker cannot start. The message says how to mend that. */
export class StartError extends Error {}

/** Refuses `value` with the place of each fault, such as `options.seed`. */
export function validated<Value>(schema: z.ZodType<Value>, value: unknown, name: string): Value {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const faults = error.issues.slice(0, 5).map(({ path, message }) => `${[name, ...path].join(".")}: ${message}`);
  throw new Refusal("bad-request", faults.join("; "));
}
