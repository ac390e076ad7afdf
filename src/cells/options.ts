import { locateFolder, Misplaced } from "../../sandbox/location.ts";
import type { Job } from "../../sandbox/messages.ts";
import type { TraceOptions } from "../../sandbox/submit.ts";
import { withDefaultLimits } from "../common/limits.ts";
import { rulesIn } from "../lab/bounds.ts";

/** Each limit holds for one cell, except that on memory. */
export interface SessionOptions extends Omit<TraceOptions, "process" | "params" | "files" | "signal"> {
  /** Cells import from it, read it, and find `labware/` in it. The default is the working folder. */
  folder?: string;
  /** Sends the steps to the instruments of this lab file. `name` is what the list of runs calls the session. */
  instruments?: { lab: string; store?: string; name?: string };
}

/** The options name something that cannot be used. */
export class SessionError extends Error {
  override readonly name = "SessionError";
}

export function sessionJob(options: SessionOptions): Job {
  const { folder = ".", roots = [], labware, opaque = [], seed = 0, python, readings, lab } = options;
  if (readings && options.instruments)
    throw new SessionError(
      "on instruments, readings come from the instruments. Leave out --readings, or add --dry-run",
    );
  try {
    return {
      kind: "session",
      ...locateFolder(folder, roots, labware),
      mainName: "<cells>",
      only36: python === "3.6",
      process: undefined,
      params: {},
      opaque,
      seed,
      limits: withDefaultLimits(options.limits),
      readings,
      live: options.instruments && { readings: [], waits: true },
      lab: lab && rulesIn(lab),
    };
  } catch (error) {
    throw error instanceof Misplaced ? new SessionError(error.message) : error;
  }
}

export async function rulesOf(labFile: string): Promise<TraceOptions["lab"]> {
  const { lab, diagnostics } = await (await import("../lab-file/read.ts")).readLabFile(labFile);
  if (lab) return lab;
  const [{ at, message }] = diagnostics;
  throw new SessionError(`${at.file}:${at.line}:${at.column}: ${message}`);
}
