// Shows cells in a terminal, or in whatever takes its place.
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { printable, type Style } from "../../trace/text/style.ts";
import type { CellOptions, CellResult } from "../cell.ts";
import { askingBy, eventText } from "../operator.ts";
import { stepsText } from "../render/steps.ts";
import { printableText, valueText } from "../render/values.ts";
import type { Session } from "../session.ts";

export class Screen {
  /** Other devices go on while the operator is being asked. */
  aroundPrompt = (print: () => void): void => print();
  private isMidLine = false;

  constructor(
    private readonly session: Session,
    private readonly style: Style,
  ) {}

  async run(
    code: string,
    onInput: NonNullable<CellOptions["onInput"]>,
    place?: Pick<CellOptions, "name" | "firstLine">,
  ): Promise<CellResult> {
    const { style, session } = this;
    const ask: typeof onInput = (prompt, signal) => {
      this.printLines("");
      return onInput(printableText(prompt), signal);
    };
    const result = await session.run(code, {
      ...place,
      onOutput: (text) => this.print(printableText(text)),
      onDisplay: (value) => this.printLines(`${valueText(value, style)}\n`),
      onInput: ask,
      // In a pipe, the lines after a wrong answer are code.
      onQuestion: askingBy(ask, process.stdin.isTTY === true),
      onEvent: (event) => {
        const text = eventText(event, style);
        if (text) this.aroundPrompt(() => this.printLines(text));
      },
    });
    // On instruments, each step has been shown as it was sent.
    this.printLines(session.runId ? "" : stepsText(result, style));
    for (const diagnostic of result.diagnostics) this.print(renderDiagnostic(diagnostic, style));
    if (result.value) this.print(`${valueText(result.value, style)}\n`);
    if (result.note) process.stderr.write(`${style.dim(printable(result.note))}\n`);
    return result;
  }

  print(text: string): void {
    if (text === "") return;
    process.stdout.write(text);
    this.isMidLine = !text.endsWith("\n");
  }

  /** Starts on a line of its own, even for no text. */
  printLines(text: string): void {
    this.print((this.isMidLine ? "\n" : "") + text);
  }
}
