// Cells that run one after another in one sandboxed interpreter.
import { version } from "../../package.json";
import type { Job } from "../../sandbox/messages.ts";
import type { Json } from "../common/json.ts";
import { calleeAtEnd, dottedNameAtEnd, LogicalLines } from "../common/python-lines.ts";
import type { CellEnd, CellQuestion, LiveQuestion, Requests } from "../dialects/cells/messages.ts";
import type { RunResult } from "../run/events.ts";
import { printable } from "../trace/text/style.ts";
import { type CellOptions, type CellResult, RunningCell } from "./cell.ts";
import { indentWanted } from "./completeness.ts";
import { Interpreter, Loss } from "./interpreter.ts";
import type { LiveCells } from "./live.ts";
import { rulesOf, type SessionOptions, sessionJob } from "./options.ts";

export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

/** Positions in code count UTF-16 units, as JavaScript does. */
export class Session {
  private interpreter: Interpreter;
  private queue: Promise<unknown> = Promise.resolve();
  private cell: RunningCell | undefined;
  private cellCount = 0;
  private isClosed = false;

  private constructor(
    private readonly job: Job,
    private readonly live: LiveCells | undefined,
  ) {
    this.interpreter = this.startInterpreter();
  }

  static async open(options: SessionOptions = {}): Promise<Session> {
    const { instruments } = options;
    const job = sessionJob(instruments ? { ...options, lab: await rulesOf(instruments.lab) } : options);
    const live = instruments && (await (await import("./live.ts")).LiveCells.open(instruments));
    const session = new Session(job, live);
    try {
      await session.interpreter.started;
    } catch (error) {
      await session.close();
      throw error;
    }
    return session;
  }

  /** In the journal, if the session drives instruments. */
  get runId(): string | undefined {
    return this.live?.id;
  }

  get banner(): string {
    if (!this.live) return `lpdl ${version}. This is a dry run: no instrument moves.`;
    return `lpdl ${version}. Cells drive the instruments of ${printable(this.job.lab?.file ?? "")}, as the run ${this.live.id}.`;
  }

  /** Whatever is wrong with the cell is in its diagnostics, and what earlier cells defined stays. */
  run(code: string, options: CellOptions = {}): Promise<CellResult> {
    return this.inTurn(async () => {
      const cell = new RunningCell(options.name ?? `cell ${++this.cellCount}`, options);
      this.cell = cell;
      this.live?.begin(cell, code);
      try {
        const result = await this.interpreter.request("run", { name: cell.name, firstLine: cell.start.line, code });
        const end = result instanceof Loss ? await this.startAgain(result, cell) : (result ?? {});
        await this.live?.finish(cell, end);
        return cell.finish(end);
      } finally {
        this.cell = undefined;
      }
    });
  }

  /** Each of `matches` can replace the code from `start` to the cursor. */
  async complete(code: string, cursor = code.length): Promise<{ matches: string[]; start: number }> {
    const before = code.slice(0, cursor);
    const word = dottedNameAtEnd(before).replace(/^.*\./, "");
    return { matches: (await this.look("complete", before)) ?? [], start: cursor - word.length };
  }

  /** The signature and documentation of the name at the cursor, or else of the function whose arguments it is among. */
  async inspect(code: string, cursor = code.length, withSource = false): Promise<string | undefined> {
    const before = code.slice(0, cursor);
    const atCursor = dottedNameAtEnd(before) + (/^\p{ID_Continue}*/u.exec(code.slice(cursor))?.[0] ?? "");
    for (const dottedName of [atCursor, calleeAtEnd(LogicalLines.of(before).lines.at(-1)?.code ?? "")]) {
      const text = dottedName && (await this.look("inspect", { dottedName, withSource }));
      if (text) return text;
    }
    return undefined;
  }

  async completeness(code: string): Promise<Completeness> {
    const indent = indentWanted(code);
    if (indent !== undefined) return { status: "incomplete", indent };
    return { status: (await this.look("parses", code)) === false ? "invalid" : "complete" };
  }

  /**
   * Raises KeyboardInterrupt in the running cell. A second call stops a cell that has caught the first.
   * If steps are still to be done on instruments, it ends the run and makes them safe.
   */
  interrupt(): void {
    if (!this.cell) return;
    this.cell.wasInterrupted = true;
    this.interpreter.interrupt();
    this.live?.dropSteps("the operator interrupted it");
    this.cell.stopInput();
  }

  /** Gives the run's result, if the session drives instruments. */
  async close(): Promise<RunResult | undefined> {
    this.isClosed = true;
    this.cell?.stopInput();
    // Before the cell ends, which would send what it has made so far.
    this.live?.dropSteps("the session was closed");
    await this.interpreter.close();
    return this.live?.close();
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => {
      if (this.isClosed) throw new Error("the session is closed");
      return work();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** For requests that run no cell. If the interpreter is lost, the next cell says so. */
  private async look<Kind extends Exclude<keyof Requests, "run">>(kind: Kind, argument: Parameters<Requests[Kind]>[0]) {
    const result = await this.inTurn(() => this.interpreter.request(kind, argument));
    return result instanceof Loss ? null : result;
  }

  private startInterpreter(): Interpreter {
    return new Interpreter(this.job, {
      onProgress: (progress) => {
        this.cell?.add(progress);
        this.live?.add(progress);
      },
      answer: (question) => this.answer(question as CellQuestion | LiveQuestion),
    });
  }

  private async answer(question: CellQuestion | LiveQuestion): Promise<Json> {
    const { cell, live } = this;
    if ("reading" in question) return live?.reading(Number(question.reading)) ?? null;
    if ("hasValue" in question) return live?.hasValue(Number(question.hasValue)) ?? null;
    // Whoever is asked may take the steps before the question for done.
    if ("input" in question && live && !(await live.settle())) return null;
    return cell?.answer(question) ?? null;
  }

  private async startAgain({ code, message }: Loss, { origin }: RunningCell): Promise<CellEnd> {
    if (this.isClosed) return { failure: { severity: "error", code: "usage", message, ...origin } };
    this.live?.detach("the interpreter was lost");
    this.interpreter = this.startInterpreter();
    await this.interpreter.started;
    const consequence = "The interpreter had to be started again, so all that earlier cells defined is gone";
    return { failure: { severity: "error", code, message: `${message}. ${consequence}`, ...origin } };
  }
}
