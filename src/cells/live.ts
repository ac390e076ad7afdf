// A session's instruments: its cells' steps go to one journalled run.

import type { Diagnostic } from "../common/diagnostic.ts";
import { messageOf } from "../common/errors.ts";
import type { Json } from "../common/json.ts";
import type { CellEnd } from "../dialects/cells/messages.ts";
import type { Command } from "../lab/records.ts";
import { CellRun } from "../run/cell-run.ts";
import { RunRefusedError } from "../run/errors.ts";
import type { RunEvent, RunResult } from "../run/events.ts";
import { describeCommand } from "../trace/text/quantities.ts";
import { counted } from "../trace/text/style.ts";
import type { Progress } from "../trace/trace.ts";
import type { RunningCell } from "./cell.ts";
import { SessionError, type SessionOptions } from "./options.ts";

const MOST_STEPS_NAMED = 5;
const AFTERWARDS =
  "The variables are kept, but what the session believes of the lab no longer holds, so it sends no more steps. Look at the lab, and start a new session";

function listed(label: string, commands: readonly Command[]): string[] {
  const named = commands.slice(0, MOST_STEPS_NAMED).map((command) => `#${command.id} ${describeCommand(command)}`);
  const more = commands.length - named.length;
  return named.length > 0 ? [`${label}: ${named.join("; ")}${more > 0 ? `; and ${more} more` : ""}`] : [];
}

export class LiveCells {
  private cell: RunningCell | undefined;
  /** The subject of the question that the operator has been given, and the way to take it back. */
  private asked: { subject: string; withdrawal: AbortController } | undefined;
  /** The guest's own diagnostics come back as events, and the cell already has those. */
  private isJournalling = false;
  private isEndTold = false;
  private isDetached = false;

  private constructor(private readonly cellRun: CellRun) {
    cellRun.run.onEvent((event) => this.notice(event));
  }

  static async open({ name = "session", ...where }: NonNullable<SessionOptions["instruments"]>): Promise<LiveCells> {
    try {
      return new LiveCells(await CellRun.open(name, { ...where, canAsk: true }));
    } catch (error) {
      throw error instanceof RunRefusedError ? new SessionError(error.message) : error;
    }
  }

  get id(): string {
    return this.cellRun.run.id;
  }

  begin(cell: RunningCell, code: string): void {
    this.cell = cell;
    this.cellRun.beginCell(code);
  }

  add(progress: Progress): void {
    this.journal(() => this.cellRun.add(progress));
  }

  async reading(command: number): Promise<Json> {
    return this.isDetached ? null : this.cellRun.reading(command);
  }

  /** Whether the command, once done, has given a value. Nobody is asked for one. */
  async hasValue(command: number): Promise<boolean> {
    await this.settle();
    return !this.isDetached && (this.cellRun.outcomeOf(command).reading?.value ?? null) !== null;
  }

  /** Returns whether the steps so far are all done. */
  async settle(): Promise<boolean> {
    return (await this.cellRun.settle()) === undefined || this.cell?.records.commands.length === 0;
  }

  /** Steps cannot be taken out of the lab model, so dropping any ends the run. */
  dropSteps(reason: string): void {
    if (this.cellRun.hasWork) this.cellRun.run.interrupt(reason);
  }

  /** For when the interpreter is lost: the next one numbers its commands afresh. */
  detach(reason: string): void {
    this.isDetached = true;
    this.cellRun.run.interrupt(reason);
  }

  /** The steps before an error are carried out, as they would be on a robot. Those of a runaway are not. */
  async finish(cell: RunningCell, end: CellEnd): Promise<void> {
    const { failure } = end;
    if (failure) this.journal(() => this.cellRun.report(failure));
    if (cell.wasInterrupted) this.dropSteps("the operator interrupted it");
    else if (failure?.code === "limit" || failure?.code === "internal") this.dropSteps("the cell was cut short");
    const ending = await this.cellRun.settle();
    this.cell = undefined;
    if (!ending) return;
    if (!this.isEndTold || cell.records.commands.length > 0) cell.afterwards.push(this.account(cell, ending));
    else if (end.value?.labware) {
      const message = "the run has ended, so this may show steps that were never done";
      cell.afterwards.push({ severity: "warning", code: "driver", message, at: cell.start });
    }
    this.isEndTold = true;
  }

  close(): Promise<RunResult> {
    return this.cellRun.close();
  }

  private account({ records: { commands }, start }: RunningCell, { id, status, message }: RunResult): Diagnostic {
    const inState = (wanted: string): Command[] =>
      commands.filter((command) => (this.isEndTold ? "unsent" : this.cellRun.outcomeOf(command.id).state) === wanted);
    const sentences = [
      `the run ${id} is ${status}${message ? `: ${message}` : ""}`,
      ...(commands.length > 0
        ? [`Done: ${inState("done").length} of this cell's ${counted(commands.length, "step")}`]
        : []),
      ...listed("Begun, and perhaps not finished", inState("unknown")),
      ...listed("Not done", inState("unsent")),
      AFTERWARDS,
    ];
    return { severity: "error", code: "driver", message: sentences.join(". "), at: start };
  }

  private journal(write: () => void): void {
    this.isJournalling = true;
    try {
      write();
    } finally {
      this.isJournalling = false;
    }
  }

  private notice(event: RunEvent): void {
    if (event.type !== "diagnostic") this.cell?.options.onEvent?.(event);
    else if (!this.isJournalling) this.cell?.afterwards.push(event.diagnostic);
    // Another process may answer too.
    if (event.type === "ended" || (event.type === "answered" && event.subject === this.asked?.subject))
      this.asked?.withdrawal.abort();
    if (event.type === "asked") queueMicrotask(() => this.askOperator());
  }

  /** One question at a time. */
  private async askOperator(): Promise<void> {
    const { run } = this.cellRun;
    const [question] = run.progress().questions;
    if (this.asked || !question) return;
    const [{ subject }, withdrawal] = [question, new AbortController()];
    this.asked = { subject, withdrawal };
    try {
      const answer = await this.cell?.options.onQuestion?.(question, withdrawal.signal);
      if (!withdrawal.signal.aborted && answer) run.steer({ subject, answer });
      else if (!withdrawal.signal.aborted) return run.leaveUnattended();
    } catch (error) {
      return run.interrupt(`the question about ${subject} got no usable answer (${messageOf(error)})`);
    } finally {
      this.asked = undefined;
    }
    return this.askOperator();
  }
}
