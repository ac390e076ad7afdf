import { type Diagnostic, hasErrors, type Origin } from "../common/diagnostic.ts";
import type { Limits } from "../common/limits.ts";
import type { RuntimeParameter } from "../common/runtime-parameter.ts";
import type { Recording } from "../common/settings.ts";
import type { LabRules } from "../lab/bounds.ts";
import type { SetupSheet } from "../lab/liquids/setup-sheet.ts";
import type { Changes, Command, Constraint, Decision, Fork, Params, Process, Resource } from "../lab/records.ts";

export const TRACE_FORMAT = "lpdl-trace/1";

/** The specification's Implementation Parameter Module: all that is needed to make the same trace again. */
export interface Implementation {
  name: "lpdl";
  version: string;
  options: {
    python?: "3.6";
    process?: string;
    params: Record<string, string>;
    roots: string[];
    opaque: string[];
    labware?: string[];
    readings?: Params;
    lab?: LabRules;
  };
  limits: Limits;
  seed: number;
  sources: { file: string; sha256: string }[];
  parameters: Params;
  defaults: Params;
}

export interface CheckResult {
  file: string;
  ok: boolean;
  diagnostics: Diagnostic[];
}

export interface Trace extends CheckResult {
  format: typeof TRACE_FORMAT;
  process?: Process;
  resources: Resource[];
  commands: Command[];
  constraints: Constraint[];
  decisions: Decision[];
  /** Present if the protocol declares any. Their values are in `implementation.parameters`. */
  runtimeParameters?: RuntimeParameter[];
  /** Present if the protocol follows liquids or tips. */
  setup?: SetupSheet;
  /** Present if an Opentrons robot logged anything. */
  runLog?: string[];
  output: string;
  implementation: Implementation;
}

/** One report from a running protocol. Anything that is absent has not changed. */
export interface Progress
  extends Partial<Changes>,
    Partial<Pick<Implementation, "sources" | "parameters" | "defaults">> {
  process?: Process;
  setup?: SetupSheet;
  runtimeParameters?: RuntimeParameter[];
  /** Printed since the last report. */
  output?: string;
  /** Where the protocol is, in case this is the last that is heard of it. */
  origin?: Origin;
  /** In a forecast: the commands whose readings were assumed. */
  openReadings?: number[];
  fileAnswers?: Recording["answers"];
}

/** Puts a trace together from reports, so that a run which is cut short still has one. */
export class TraceDraft {
  readonly forks: Fork[] = [];
  /** When the protocol was first heard of, which leaves out its wait for a worker. */
  startedAt: number | undefined;
  private readonly trace: Trace;
  private origin: Origin;

  constructor(file: string, settings: Pick<Implementation, "version" | "options" | "limits" | "seed">) {
    this.origin = { at: { file, line: 1, column: 1 } };
    this.trace = {
      format: TRACE_FORMAT,
      file,
      ok: true,
      resources: [],
      commands: [],
      constraints: [],
      decisions: [],
      output: "",
      diagnostics: [],
      implementation: { name: "lpdl", ...settings, sources: [], parameters: {}, defaults: {} },
    };
  }

  add(progress: Progress): void {
    const { trace } = this;
    const { implementation } = trace;
    this.startedAt ??= Date.now();
    for (const fork of progress.forks ?? []) this.forks.push(fork);
    for (const command of progress.commands ?? []) trace.commands.push(command);
    for (const constraint of progress.constraints ?? []) trace.constraints.push(constraint);
    for (const decision of progress.decisions ?? []) trace.decisions.push(decision);
    for (const [index, resource] of progress.resources ?? []) trace.resources[index] = resource;
    for (const [index, diagnostic] of progress.diagnostics ?? []) trace.diagnostics[index] = diagnostic;
    for (const line of progress.runLog ?? []) {
      trace.runLog ??= [];
      trace.runLog.push(line);
    }
    trace.output += progress.output ?? "";
    if (progress.process) trace.process = progress.process;
    if (progress.runtimeParameters) trace.runtimeParameters = progress.runtimeParameters;
    if (progress.setup) trace.setup = progress.setup;
    implementation.sources = progress.sources ?? implementation.sources;
    implementation.parameters = progress.parameters ?? implementation.parameters;
    implementation.defaults = progress.defaults ?? implementation.defaults;
    this.origin = progress.origin ?? this.origin;
  }

  /** For a failure that the protocol could not report itself. It is placed where the protocol was last heard of. */
  fail(code: Diagnostic["code"], message: string): void {
    this.trace.diagnostics.push({ severity: "error", code, message, ...this.origin });
  }

  finish(): Trace {
    return { ...this.trace, ok: !hasErrors(this.trace.diagnostics) };
  }
}
