// From a file name and options to a finished trace.
import { version } from "../package.json";
import { type Limits, limitMessage, MEGABYTE, withDefaultLimits } from "../src/common/limits.ts";
import { type LabRules, rulesIn } from "../src/lab/bounds.ts";
import type { Params } from "../src/lab/records.ts";
import { type Implementation, type Trace, TraceDraft } from "../src/trace/trace.ts";
import { locateInMemory, locateOnDisk, Misplaced } from "./location.ts";
import type { Job } from "./messages.ts";
import { readParameterFiles } from "./parameter-files.ts";
import type { Pool } from "./pool.ts";
import { type RunPath, searchSides } from "./search.ts";

export interface CheckOptions {
  /** Refuse syntax that came after Python 3.6. */
  python?: "3.6";
  limits?: Partial<Limits>;
  /** Files by relative path, the protocol among them. With these, nothing is read from disk. */
  files?: Record<string, string | Uint8Array>;
  /** Aborting stops the run and rejects its promise. */
  signal?: AbortSignal;
}

export interface TraceOptions extends CheckOptions {
  /** The process class to run, where the file has several. */
  process?: string;
  /** Values for the process's constructor arguments, runtime parameters or top-level constants. Text is read as `--param` reads it. */
  params?: Record<string, string | number | boolean>;
  /** More folders to import from and read. */
  roots?: string[];
  /** Folders of labware definitions, in place of `labware/` beside the file. */
  labware?: string[];
  /** Vendor packages to stand in for. */
  opaque?: string[];
  /** What `random` starts from unless the protocol seeds it. The default is 0. */
  seed?: number;
  /** Values for readings, by the keys of a readings file. With these, only the path that they lead along is followed. */
  readings?: Params;
  /** A lab, as the reader of lab files gives it. Steps are held against its devices and their limits. */
  lab?: LabRules;
  /** Leaves `commands` empty and `setup` out. That is faster, where the run log and the diagnostics are all that is wanted. */
  omitsCommands?: boolean;
}

const paramText = (value: string | number | boolean): string =>
  typeof value === "boolean" ? (value ? "True" : "False") : String(value);

/** All of the options that reach the sandbox, as the trace records them. */
function chosenOptions(options: TraceOptions): Implementation["options"] {
  const { python, process, roots = [], opaque = [], readings, labware } = options;
  const params = Object.fromEntries(
    Object.entries(options.params ?? {}).map(([name, value]) => [name, paramText(value)]),
  );
  return {
    ...(python && { python }),
    ...(process !== undefined && { process }),
    params,
    roots,
    opaque,
    ...(labware && { labware }),
    ...(readings && { readings }),
    ...(options.lab && { lab: rulesIn(options.lab) }),
  };
}

/** Throws `Misplaced`. */
export function jobFor(kind: Job["kind"], file: string, options: TraceOptions): Job {
  const { python, process, params, roots, opaque, labware, readings, lab } = chosenOptions(options);
  const [{ files, seed = 0 }, limits] = [options, withDefaultLimits(options.limits)];
  const { size, ...location } = files
    ? locateInMemory(file, files, roots, labware)
    : locateOnDisk(file, roots, labware);
  if (size > limits.fileSize * MEGABYTE) throw new Misplaced("limit", limitMessage("fileSize", limits));
  const [only36, isSearching] = [python === "3.6", readings === undefined];
  const parameterFiles = readParameterFiles({ params, mainName: file, files: location.files, limits });
  return {
    kind,
    ...location,
    mainName: file,
    only36,
    process,
    params,
    parameterFiles,
    opaque,
    seed,
    limits,
    readings,
    isSearching,
    lab,
    omitsCommands: options.omitsCommands,
  };
}

export async function submit(
  pool: Pick<Pool, "run">,
  kind: Job["kind"],
  file: string,
  options: TraceOptions,
): Promise<Trace> {
  const [{ seed = 0, signal }, limits, chosen] = [options, withDefaultLimits(options.limits), chosenOptions(options)];
  const newDraft = (): TraceDraft => new TraceDraft(file, { version, options: chosen, limits, seed });
  const draft = newDraft();
  try {
    const job = jobFor(kind, file, options);
    await pool.run(job, draft, signal);
    const runPath: RunPath = async (steering, deadline) => {
      const path = newDraft();
      try {
        await pool.run({ ...job, readings: steering }, path, AbortSignal.any(signal ? [signal, deadline] : [deadline]));
      } catch (error) {
        if (signal?.aborted || !deadline.aborted) throw error;
        if (path.startedAt !== undefined) path.fail("limit", limitMessage("time", limits));
      }
      return path;
    };
    return await searchSides(draft, runPath);
  } catch (error) {
    if (!(error instanceof Misplaced)) throw error;
    draft.fail(error.code, error.message);
    return draft.finish();
  }
}
