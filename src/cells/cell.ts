// One cell while it runs, and its result.
import { type Diagnostic, hasErrors, type Location, type Origin } from "../common/diagnostic.ts";
import type { Json } from "../common/json.ts";
import type { CellEnd, CellQuestion, Shown } from "../dialects/cells/messages.ts";
import type { Command, Constraint, Decision } from "../lab/records.ts";
import type { Answer, Question, RunEvent } from "../run/events.ts";
import type { Progress } from "../trace/trace.ts";

export interface CellOptions {
  /** What its lines are said to lie in. The default is `cell 1`, `cell 2` and so on. */
  name?: string;
  /** The number of its first line, where it is a part of a longer text. */
  firstLine?: number;
  /** Told of printed text while the cell runs. */
  onOutput?(text: string): void;
  /** Told of each value that the cell gives to `display()`. */
  onDisplay?(value: Shown): void;
  /** Answers `input()`. Undefined is the end of the input. The signal aborts when the answer is no longer wanted. */
  onInput?(prompt: string, signal: AbortSignal): Promise<string | undefined>;
  /** Told of what happens on the instruments. */
  onEvent?(event: RunEvent): void;
  /** Answers for the operator. Without an answer, the run ends. */
  onQuestion?(question: Question, signal: AbortSignal): Promise<Answer | undefined>;
}

export interface CellResult extends Omit<CellEnd, "failure"> {
  name: string;
  ok: boolean;
  commands: Command[];
  constraints: Constraint[];
  decisions: Decision[];
  output: string;
  diagnostics: Diagnostic[];
}

export class RunningCell {
  /** Where the cell was last heard of. */
  origin: Origin;
  readonly start: Location;
  wasInterrupted = false;
  /** What went wrong on the instruments. */
  readonly afterwards: Diagnostic[] = [];
  readonly records: Pick<CellResult, "commands" | "constraints" | "decisions" | "output">;
  /** By their index in the session, since a fault that repeats is reported again. */
  private readonly faults = new Map<number, Diagnostic>();
  private inputs = new AbortController();

  constructor(
    readonly name: string,
    readonly options: CellOptions,
  ) {
    this.start = { file: name, line: options.firstLine ?? 1, column: 1 };
    this.origin = { at: this.start };
    this.records = { commands: [], constraints: [], decisions: [], output: "" };
  }

  add({ commands = [], constraints = [], decisions = [], diagnostics = [], output, origin }: Progress): void {
    for (const command of commands) this.records.commands.push(command);
    for (const constraint of constraints) this.records.constraints.push(constraint);
    for (const decision of decisions) this.records.decisions.push(decision);
    for (const [index, diagnostic] of diagnostics) this.faults.set(index, diagnostic);
    this.origin = origin ?? this.origin;
    if (!output) return;
    this.records.output += output;
    this.options.onOutput?.(output);
  }

  async answer(question: CellQuestion): Promise<Json> {
    if ("input" in question) return (await this.options.onInput?.(String(question.input), this.inputs.signal)) ?? null;
    this.options.onDisplay?.(question.display);
    return null;
  }

  stopInput(): void {
    this.inputs.abort();
    this.inputs = new AbortController();
  }

  finish({ failure, ...end }: CellEnd): CellResult {
    this.stopInput();
    const diagnostics = [...this.faults.values(), ...(failure ? [failure] : []), ...this.afterwards];
    return { name: this.name, ok: !hasErrors(diagnostics), ...this.records, diagnostics, ...end };
  }
}
