// Shows cells in a terminal, or in whatever takes its place.
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { printable, type Style } from "../../trace/text/style.ts";
import type { CellOptions, CellResult } from "../cell.ts";
import { stepsText } from "../render/steps.ts";
import { printableText, valueText } from "../render/values.ts";
import type { Session } from "../session.ts";

export class Screen {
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
    const { style } = this;
    const result = await this.session.run(code, {
      ...place,
      onOutput: (text) => this.print(printableText(text)),
      onDisplay: (value) => this.printLines(`${valueText(value, style)}\n`),
      onInput: (prompt, signal) => {
        this.printLines("");
        return onInput(printableText(prompt), signal);
      },
    });
    this.printLines(stepsText(result, style));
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
