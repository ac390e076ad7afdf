// The shell at a terminal: line editing, history, completion and Ctrl-C.
import { type CompleterResult, createInterface, type Interface, type Key } from "node:readline";
import { Writable } from "node:stream";
import { printableLine } from "../../trace/text/style.ts";
import { INDENT, indentWanted } from "../completeness.ts";
import type { Session } from "../session.ts";
import { addToHistory, MOST_LINES, readHistory } from "./history.ts";
import type { Screen } from "./screen.ts";

const PROMPTS = { first: ">>> ", further: "... " };
/** Asks the terminal to mark what is pasted. */
const MARK_PASTES = { on: "\x1b[?2004h", off: "\x1b[?2004l" };
const CLEAR_LINE = "\r\x1b[K";

type Typed = { line: string; isPasted: boolean } | "cancelled" | "end";

export class Terminal {
  private readonly editor: Interface;
  /** Typing goes on while a cell runs. */
  private readonly typedAhead: Typed[] = [];
  private reader: ((typed: Typed) => void) | undefined;
  private lines: string[] = [];
  private isRunning = false;
  private isPasting = false;
  private hasEnded = false;

  constructor(
    private readonly session: Session,
    private readonly screen: Screen,
  ) {
    this.editor = createInterface({
      input: process.stdin,
      output: this.editorOutput(),
      terminal: true,
      history: readHistory(),
      historySize: MOST_LINES,
      tabSize: INDENT.length,
      completer: (line, done) => this.complete(line).then((result) => done(null, result), done),
    });
    process.stdin.on("keypress", (_, key?: Key) => {
      if (key?.name === "paste-start" || key?.name === "paste-end") this.isPasting = key.name === "paste-start";
    });
    screen.aroundPrompt = (print) => {
      if (this.reader) process.stdout.write(CLEAR_LINE);
      print();
      if (this.reader) this.editor.prompt(true);
    };
    this.editor.on("line", (line) => this.take({ line, isPasted: this.isPasting }));
    this.editor.on("SIGINT", () => this.interrupt());
    this.editor.on("SIGCONT", () => this.editor.prompt(true));
    this.editor.on("close", () => {
      this.hasEnded = true;
      this.take("end");
    });
  }

  /** Returns the exit code. */
  async run(): Promise<number> {
    const marksPastes = process.env.TERM !== "dumb";
    if (marksPastes) process.stdout.write(MARK_PASTES.on);
    try {
      for (let code = await this.readCell(); code !== undefined; code = await this.readCell()) {
        this.isRunning = true;
        const { exitCode } = await this.screen.run(code, (prompt, signal) => this.readInput(prompt, signal));
        this.isRunning = false;
        if (exitCode !== undefined) return exitCode;
      }
      this.screen.print("\n");
      return 0;
    } finally {
      if (marksPastes) process.stdout.write(MARK_PASTES.off);
      this.editor.close();
    }
  }

  /** Ends `run`, once the running cell has ended. */
  leave(): void {
    this.typedAhead.length = 0;
    this.editor.close();
  }

  /** What was typed ahead is dropped too, as it may count on the cell's success. */
  interrupt(): void {
    const wasMidLine = this.reader !== undefined;
    this.typedAhead.length = 0;
    if (!this.hasEnded) this.abandonLine();
    process.stdout.write(wasMidLine ? "\n" : "^C\n");
    if (this.isRunning) this.session.interrupt();
    else this.take("cancelled");
  }

  /** What is typed ahead is shown when its turn comes, and not among a cell's output. */
  private editorOutput(): Writable {
    const output = new Writable({
      write: (chunk, _, done) => {
        if (this.reader) process.stdout.write(chunk);
        done();
      },
    });
    process.stdout.on("resize", () => output.emit("resize"));
    return Object.defineProperty(output, "columns", { get: () => process.stdout.columns });
  }

  /** Leaves the text on the screen. Readline has no call for that. */
  private abandonLine(): void {
    this.editor.write(null, { name: "end" });
    Object.assign(this.editor, { line: "", cursor: 0, prevRows: 0, historyIndex: -1 });
  }

  private take(typed: Typed): void {
    const { reader } = this;
    this.reader = undefined;
    if (reader) reader(typed);
    else this.typedAhead.push(typed);
  }

  private read(prompt: string): Promise<Typed> {
    const early = this.typedAhead.shift() ?? (this.hasEnded ? "end" : undefined);
    if (typeof early === "object") this.screen.print(`${prompt}${printableLine(early.line)}\n`);
    if (early) return Promise.resolve(early);
    return new Promise((resolve) => {
      this.reader = resolve;
      Object.assign(this.editor, { prevRows: 0 }).setPrompt(prompt);
      this.editor.prompt(true);
    });
  }

  /** What is pasted is one cell, blank lines and all, and waits for Enter. */
  private async readCell(): Promise<string | undefined> {
    this.lines = [];
    for (;;) {
      const typed = await this.read(this.lines.length === 0 ? PROMPTS.first : PROMPTS.further);
      if (typed === "end") return undefined;
      if (typed === "cancelled") {
        this.screen.print("KeyboardInterrupt\n");
        this.lines = [];
        continue;
      }
      addToHistory(typed.line);
      this.lines.push(typed.line);
      if (typed.isPasted) continue;
      const code = this.lines.join("\n");
      if (code.trim() === "") this.lines = [];
      else if (indentWanted(code) === undefined) return code;
    }
  }

  /** Only what is typed after a question answers it. */
  private async readInput(prompt: string, signal: AbortSignal): Promise<string | undefined> {
    const [earlier, withdraw] = [this.typedAhead.splice(0), () => this.reader && this.take("cancelled")];
    const lastLine = prompt.lastIndexOf("\n") + 1;
    this.screen.print(prompt.slice(0, lastLine));
    signal.addEventListener("abort", withdraw);
    const typed = await this.read(prompt.slice(lastLine));
    signal.removeEventListener("abort", withdraw);
    if (typeof typed === "string") return undefined;
    this.typedAhead.unshift(...earlier);
    return typed.line;
  }

  private async complete(line: string): Promise<CompleterResult> {
    if (line.trim() === "" || this.isPasting) return [[INDENT], ""];
    if (this.isRunning) return [[], line];
    const code = [...this.lines, line].join("\n");
    const { matches, start } = await this.session.complete(code);
    return [matches, code.slice(start)];
  }
}
