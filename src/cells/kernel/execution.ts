// `execute_request`: runs a cell, and publishes what it does.
import { z } from "zod";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Shown } from "../../dialects/cells/messages.ts";
import { renderDiagnostic } from "../../trace/text/diagnostics.ts";
import { printable, styleFor } from "../../trace/text/style.ts";
import type { CellOptions, CellResult } from "../cell.ts";
import { askingBy, eventText } from "../operator.ts";
import { stepsHtml, stepsText } from "../render/steps.ts";
import { printableText, valuePictures, valueText } from "../render/values.ts";
import type { Session } from "../session.ts";
import type { Sockets } from "./sockets.ts";
import type { Message } from "./wire.ts";

export const executeSchema = z.object({
  code: z.string(),
  silent: z.boolean().nullish(),
  store_history: z.boolean().nullish(),
  user_expressions: z.record(z.string(), z.string()).nullish(),
  allow_stdin: z.boolean().nullish(),
  stop_on_error: z.boolean().nullish(),
});

type Publish = (type: string, content: object) => void;

const [PLAIN, COLOURED] = [styleFor(false), styleFor(true)];

const bundleOf = (value: Shown) => ({
  data: { "text/plain": valueText(value, PLAIN), ...valuePictures(value) },
  metadata: {},
});

const isError = ({ severity }: Diagnostic): boolean => severity === "error";

/** All of a cell's errors, under the name of the last, which is the one that ended it if any did. */
function errorOf({ diagnostics }: CellResult): { ename: string; evalue: string; traceback: string[] } {
  const errors = diagnostics.filter(isError);
  const { code, message } = errors[errors.length - 1];
  const raised = code === "exception" || code === "import" ? /^([^\s:]+):? ?(.*)$/s.exec(message) : null;
  return {
    ename: printable(raised?.[1] ?? (code === "syntax" ? "SyntaxError" : code)),
    evalue: printable(raised?.[2] ?? message),
    traceback: errors.map((error) => renderDiagnostic(error, COLOURED).trimEnd()),
  };
}

export class Executor {
  /** The code of each cell that has a number. */
  readonly history: string[] = [];
  private question: { id: string; answer(line: string | undefined): void } | undefined;

  constructor(
    private readonly session: Session,
    private readonly sockets: Sockets,
  ) {}

  async execute(request: z.infer<typeof executeSchema>, message: Message): Promise<{ status: string }> {
    const { code, silent } = request;
    const isStored = !silent && request.store_history !== false;
    if (isStored) this.history.push(code);
    const count = { execution_count: this.history.length };
    const publish: Publish = (type, content) => silent || this.sockets.publish(message, type, content);
    publish("execute_input", { code, ...count });
    const onInput: CellOptions["onInput"] =
      request.allow_stdin === false ? undefined : (prompt, signal) => this.ask(message, prompt, signal);
    const result = await this.session.run(code, {
      name: isStored ? `cell ${count.execution_count}` : "unnumbered cell",
      onOutput: (text) => publish("stream", { name: "stdout", text: printableText(text) }),
      onDisplay: (value) => publish("display_data", { ...bundleOf(value), transient: {} }),
      onInput,
      onQuestion: onInput && askingBy(onInput, true),
      onEvent: (event) => {
        const text = eventText(event, PLAIN);
        if (text) publish("stream", { name: "stdout", text });
      },
    });
    this.publishResult(result, publish);
    if (!result.ok) {
      const error = errorOf(result);
      publish("error", error);
      return { status: "error", ...count, ...error };
    }
    const user_expressions = await this.evaluate(request.user_expressions ?? {});
    return { status: "ok", ...count, ...{ payload: [], user_expressions } };
  }

  /** Some front ends do not say which question they answer. */
  takeInput({ parentId, content }: Message): void {
    const value = z.object({ value: z.string() }).safeParse(content).data?.value;
    if (value === undefined || (parentId !== undefined && parentId !== this.question?.id)) return;
    // This is how a console passes on Ctrl-D.
    this.question?.answer(value === "\x04" ? undefined : value);
  }

  private ask(parent: Message, prompt: string, signal: AbortSignal): Promise<string | undefined> {
    return new Promise((resolve) => {
      const withdraw = (): void => answer(undefined);
      const answer = (line: string | undefined): void => {
        signal.removeEventListener("abort", withdraw);
        this.question = undefined;
        resolve(line);
      };
      signal.addEventListener("abort", withdraw);
      const id = this.sockets.answer("stdin", parent, "input_request", {
        prompt: printableText(prompt),
        password: false,
      });
      this.question = { id, answer };
    });
  }

  private publishResult(result: CellResult, publish: Publish): void {
    const { diagnostics, note, value } = result;
    // On instruments, each step has been shown as it was sent.
    const steps = this.session.runId ? "" : stepsText(result, PLAIN).trimEnd();
    if (steps)
      publish("display_data", {
        data: { "text/plain": steps, "text/html": stepsHtml(result) },
        metadata: {},
        transient: {},
      });
    const warnings = diagnostics.flatMap((fault) => (isError(fault) ? [] : renderDiagnostic(fault, COLOURED)));
    if (warnings.length > 0) publish("stream", { name: "stderr", text: warnings.join("") });
    if (note) publish("display_data", { data: { "text/plain": printable(note) }, metadata: {}, transient: {} });
    if (value) publish("execute_result", { ...bundleOf(value), execution_count: this.history.length });
  }

  private async evaluate(expressions: Record<string, string>): Promise<object> {
    const entries: [string, object][] = [];
    for (const [name, expression] of Object.entries(expressions)) {
      let shown: Shown = { text: "None" };
      const onDisplay = (value: Shown): void => {
        shown = value;
      };
      const result = await this.session.run(`display((${expression}\n))`, { name: "expression", onDisplay });
      entries.push([name, result.ok ? { status: "ok", ...bundleOf(shown) } : { status: "error", ...errorOf(result) }]);
    }
    return Object.fromEntries(entries);
  }
}
