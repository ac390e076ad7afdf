// Shows a run on the terminal, and takes the operator's word.
import { createInterface, type Interface } from "node:readline";
import { RunRefusedError } from "../../run/errors.ts";
import { CONTROLS, type Question, type RunEvent, type RunResult } from "../../run/events.ts";
import type { OperatorOptions, Run } from "../../run/run.ts";
import { choicesOf, renderEvent, renderOutput, renderResult } from "../../run/text.ts";
import { parseAnswer } from "../../run/typed-answer.ts";
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { printable, styleFor } from "../../trace/text/style.ts";
import { EXIT, jsonLine, wantsColour } from "../results.ts";
import { boardLines } from "./board.ts";
import type { RunFlags } from "./options.ts";

const REDRAW_MS = 250;
const LAST_WAIT_MS = 2000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

class Console {
  private readonly isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  private readonly style = styleFor(this.isTerminal && !process.env.NO_COLOR);
  private run: Run | undefined;
  private input: Interface | undefined;
  private timer: NodeJS.Timeout | undefined;
  private boardHeight = 0;
  /** Piped answers that came before their questions. */
  private readonly early: string[] = [];
  private hasInputEnded = false;
  /** Questions are put one at a time, so that an answer can only mean the one that was read last. */
  private question: Question | undefined;

  constructor(private readonly flags: RunFlags) {}

  get canAsk(): boolean {
    return this.flags.ask ?? process.stdin.isTTY === true;
  }

  show(event: RunEvent): void {
    if (event.type === "output" && this.flags.format === "text") this.write(renderOutput(event.text), process.stdout);
    else this.write(renderEvent(event, this.style));
    if (event.type === "asked" || event.type === "answered") setImmediate(() => this.takeEarly());
  }

  attach(run: Run): void {
    this.run = run;
    this.write(`Run ${run.id}\n`);
    if (this.isTerminal) this.timer = setInterval(() => this.redraw(), REDRAW_MS);
    if (!this.canAsk) return;
    const terminal = this.isTerminal && process.stdin.isTTY;
    this.input = createInterface({
      input: process.stdin,
      output: terminal ? process.stderr : undefined,
      terminal,
      prompt: "> ",
    });
    this.input.on("SIGINT", () => process.emit("SIGINT"));
    this.input.on("line", (line) => {
      if (terminal && this.boardHeight > 0) this.boardHeight++;
      if (process.stdin.isTTY) return this.obey(line);
      this.early.push(line);
      this.takeEarly();
    });
    this.input.on("close", () => {
      [this.hasInputEnded, this.input] = [true, undefined];
      this.takeEarly();
    });
  }

  detach(): void {
    clearInterval(this.timer);
    this.run = undefined;
    this.input?.close();
    this.erase();
  }

  write(text: string, stream: NodeJS.WriteStream = process.stderr): void {
    if (!text) return;
    this.erase();
    stream.write(text);
  }

  private putQuestion(): void {
    const [question] = (this.canAsk && this.run?.progress().questions) || [];
    if (question && question !== this.question) {
      const message = this.style.yellow(`${printable(question.subject)}  ${printable(question.message)}`);
      this.write(`${this.isTerminal ? "\x07" : ""}${message}\n  Answers: ${choicesOf(question).join(", ")}\n`);
    }
    this.question = question;
  }

  private takeEarly(): void {
    const isDue = (line: string): boolean =>
      this.question !== undefined || /^\s*(pause|cancel)\s*$/.test(line) || this.run?.progress().status === "paused";
    for (this.putQuestion(); this.early.length > 0 && isDue(this.early[0]); this.putQuestion())
      this.obey(this.early.shift() ?? "");
    if (this.hasInputEnded && this.early.length === 0) this.run?.leaveUnattended();
  }

  private obey(line: string): void {
    const [word, { question }] = [line.trim().toLowerCase(), this];
    const control = CONTROLS.find((one) => one === word && !question?.choices.some((choice) => choice === one));
    try {
      if (control) this.run?.steer({ do: control });
      else if (question && word) this.run?.steer({ subject: question.subject, answer: parseAnswer(line) });
      else if (word) throw new RangeError(`nothing is asked now. Type ${CONTROLS.join(", ")}`);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.write(`${printable(error.message)}\n`);
    }
  }

  private erase(): void {
    if (this.boardHeight > 0) process.stderr.write(`\r\x1b[${this.boardHeight}A\x1b[J`);
    this.boardHeight = 0;
  }

  private redraw(): void {
    if (!this.run) return;
    const lines = boardLines(this.run.progress(), this.style, process.stderr.columns || 80, process.stderr.rows || 24);
    this.erase();
    process.stderr.write(`${lines.join("\n")}\n`);
    this.boardHeight = lines.length;
    this.input?.prompt(true);
  }
}

export function reportRefusal(error: unknown, format: string): void {
  if (!(error instanceof RunRefusedError)) throw error;
  const { diagnostics, message, reason } = error;
  const details = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, styleFor(false))).join("");
  process.stderr.write(details ? `${details}Nothing was sent.\n` : `lpdl: ${printable(message)}\n`);
  if (format === "json")
    process.stdout.write(jsonLine({ id: null, status: "refused", message, output: "", diagnostics }));
  process.exitCode = reason === "usage" ? EXIT.usage : EXIT.faulty;
}

export function reportResult(result: RunResult, { format, store }: RunFlags): void {
  const text = renderResult(result, styleFor(format === "text" && wantsColour()));
  if (format === "text") process.stdout.write(result.output && !result.output.endsWith("\n") ? `\n${text}` : text);
  else process.stdout.write(jsonLine(result));
  if (format === "json" && result.status !== "completed") process.stderr.write(text);
  if (result.status === "interrupted") {
    const where = process.argv.some((word) => word.startsWith("--store")) ? ` --store ${store}` : "";
    const how = result.questions.length > 0 ? " in a terminal, or with --answer SUBJECT=ANSWER for each question" : "";
    process.stderr.write(`To go on: lpdl resume ${result.id}${where}${how}\n`);
  }
  process.exitCode = result.status === "completed" ? EXIT.fine : EXIT.faulty;
}

export async function attend(flags: RunFlags, start: (options: OperatorOptions) => Promise<Run>): Promise<void> {
  const terminal = new Console(flags);
  // A closed pipe or terminal must not end a run.
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners("error").on("error", () => undefined);
  let run: Run;
  try {
    run = await start({ canAsk: terminal.canAsk, answers: flags.answer, onEvent: (event) => terminal.show(event) });
  } catch (error) {
    return reportRefusal(error, flags.format);
  }
  const interrupt = (): void => {
    terminal.write("Stopping, and switching off heaters and shakers.\n");
    run.interrupt();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  terminal.attach(run);
  const result = await run.finished;
  terminal.detach();
  for (const signal of SIGNALS) process.off(signal, interrupt);
  reportResult(result, flags);
  // A driver that hangs may hold a timer or a port, which would keep the process alive.
  process.stdout.write("", () => setTimeout(() => process.exit(), LAST_WAIT_MS).unref());
}
