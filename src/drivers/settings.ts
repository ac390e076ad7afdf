import type { z } from "zod";
import { didYouMean } from "../common/nearest-name.ts";
import type { Params } from "../lab/records.ts";

/** A driver's settings by its schema, which must be strict at every level, so that no misspelt key is ignored. */
export function readSettings<Schema extends z.ZodObject>(schema: Schema, settings: Params): z.output<Schema> {
  const result = schema.safeParse(settings, { reportInput: true });
  if (result.success) return result.data;
  // A misspelt key also shows as a missing one.
  const issue = result.error.issues.find(({ code }) => code === "unrecognized_keys") ?? result.error.issues[0];
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const known = Object.keys(schema.shape);
    const hint = path ? ` in ${path}` : didYouMean(key, known) || `. Its keys are ${known.join(", ")}`;
    throw new Error(`there is no key '${key}'${hint}`);
  }
  throw new Error(issue.input === undefined ? `'${path}' is missing` : `${path}: ${issue.message}`);
}

export function faultInSettings(schema: z.ZodObject, settings: Params): string | undefined {
  try {
    readSettings(schema, settings);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
