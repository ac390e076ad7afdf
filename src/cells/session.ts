// Cells that run one after another in one sandboxed interpreter.
import { version } from "../../package.json";
import type { Job } from "../../sandbox/messages.ts";
import type { Json } from "../common/json.ts";
import { calleeAtEnd, dottedNameAtEnd, LogicalLines } from "../common/python-lines.ts";
import type { CellEnd, CellQuestion, Requests } from "../dialects/cells/messages.ts";
import { type CellOptions, type CellResult, RunningCell } from "./cell.ts";
import { indentWanted } from "./completeness.ts";
import { Interpreter, Loss } from "./interpreter.ts";
import { type SessionOptions, sessionJob } from "./options.ts";

export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

/** Positions in code count UTF-16 units, as JavaScript does. */
export class Session {
  private interpreter: Interpreter;
  private queue: Promise<unknown> = Promise.resolve();
  private cell: RunningCell | undefined;
  private cellCount = 0;
  private isClosed = false;

  private constructor(private readonly job: Job) {
    this.interpreter = this.startInterpreter();
  }

  static async open(options: SessionOptions = {}): Promise<Session> {
    const session = new Session(sessionJob(options));
    await session.interpreter.started;
    return session;
  }

  get banner(): string {
    return `lpdl ${version}. This is a dry run: no instrument moves.`;
  }

  /** Whatever is wrong with the cell is in its diagnostics, and what earlier cells defined stays. */
  run(code: string, options: CellOptions = {}): Promise<CellResult> {
    return this.inTurn(async () => {
      const cell = new RunningCell(options.name ?? `cell ${++this.cellCount}`, options);
      this.cell = cell;
      try {
        const end = await this.interpreter.request("run", { name: cell.name, firstLine: options.firstLine ?? 1, code });
        return cell.finish(end instanceof Loss ? await this.startAgain(end, cell) : (end ?? {}));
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

  /** Raises KeyboardInterrupt in the running cell. A second call stops a cell that has caught the first. */
  interrupt(): void {
    if (!this.cell) return;
    this.interpreter.interrupt();
    this.cell.stopInput();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.cell?.stopInput();
    await this.interpreter.close();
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
      onProgress: (progress) => this.cell?.add(progress),
      answer: async (question): Promise<Json> => this.cell?.answer(question as CellQuestion) ?? null,
    });
  }

  private async startAgain({ code, message }: Loss, { origin }: RunningCell): Promise<CellEnd> {
    if (this.isClosed) return { failure: { severity: "error", code: "usage", message, ...origin } };
    this.interpreter = this.startInterpreter();
    await this.interpreter.started;
    const consequence = "The interpreter had to be started again, so all that earlier cells defined is gone";
    return { failure: { severity: "error", code, message: `${message}. ${consequence}`, ...origin } };
  }
}
