// One interpreter that lives from cell to cell.
import { hasErrors, type Location } from "../../common/diagnostic.ts";
import type { Json } from "../../common/json.ts";
import { limitMessage } from "../../common/limits.ts";
import type { Settings } from "../../common/settings.ts";
import { parseOrRaise, runUnit } from "../../python/compiler/program.ts";
import {
  builtinsModule,
  findAttribute,
  getAttribute,
  isError,
  limitPassed,
  None,
  type PyDict,
  PyType,
  pyError,
  str,
  thread,
  type Value,
  variadic,
} from "../../python/core/index.ts";
import { diagnose } from "../../python/interpreter.ts";
import { SyntaxFault } from "../../syntax/faults.ts";
import { parse } from "../../syntax/parse.ts";
import { Source } from "../../syntax/source.ts";
import { valueIfGiven } from "../readings/assumptions.ts";
import { Measured } from "../readings/reading.ts";
import { run } from "../run.ts";
import { complete } from "./completion.ts";
import { describe } from "./inspection.ts";
import { interruption } from "./interruption.ts";
import { peek } from "./lookup.ts";
import { asPython, reportAll } from "./magics.ts";
import type { CellEnd, CellQuestion, LiveQuestion, Request, Requests } from "./messages.ts";
import { newMainModule } from "./namespace.ts";
import { isRunnable, timesRunByHand } from "./processes.ts";
import { show } from "./values.ts";

/** What a picture, and any display at all, counts for against the limit on output. */
const CHARACTERS = { ofPicture: 2000, ofDisplay: 100 };

const ask = (question: CellQuestion | LiveQuestion): Json => thread.host.ask(question as Json);

/** Every step has a reading, but most have no value, and nobody is to be asked for one just to show it. */
const saysNothing = (reading: Measured): boolean =>
  run.isLive ? !ask({ hasValue: reading.command }) : (valueIfGiven(reading) ?? None) === None;

function warnOfStrayLiquids(): void {
  if (!run.isLive || !run.lab.liquids.takeEffect()) return;
  const message = "the step that failed was not sent, but the liquids and tips are counted as if it had been";
  run.ledger.report("warning", "untracked", message);
}

class CellSource extends Source {
  constructor(
    name: string,
    text: string,
    private readonly firstLine: number,
  ) {
    super(name, text);
  }

  override locate(offset: number): Location {
    const place = super.locate(offset);
    return { ...place, line: place.line + this.firstLine - 1 };
  }
}

export class GuestSession {
  private readonly globals: PyDict;
  private displayed = 0;
  private request: Request[0] | undefined;

  constructor(private readonly settings: Settings) {
    this.globals = newMainModule({
      "display(*values)": variadic((values) => {
        for (const value of values) this.display(value);
        return None;
      }),
      "input(prompt?, /)": (prompt = "") => {
        const line = ask({ input: str(prompt) });
        if (typeof line !== "string") throw pyError("EOFError", "there is no input to read");
        return line;
      },
    }).dict;
  }

  serve([kind, argument]: Request): unknown {
    this.startAfresh();
    this.request = kind;
    try {
      return (this.handlers[kind] as (given: typeof argument) => unknown)(argument);
    } catch (thrown) {
      return this.resultAfter(thrown);
    }
  }

  /** For a request that the worker has cut short, for time. */
  recover(): unknown {
    return this.resultAfter(limitPassed("time"));
  }

  private readonly handlers: Requests = {
    run: ({ name, firstLine, code }) => this.runCell(name, firstLine, code),
    parses: (code) => {
      try {
        parse(new Source("", asPython("", code).python), {
          ...this.settings,
          characterNamed: thread.host.characterNamed,
        });
        return true;
      } catch (fault) {
        if (fault instanceof SyntaxFault) return false;
        throw fault;
      }
    },
    complete: (text) => complete(this.globals, text),
    inspect: ({ dottedName, withSource }) => {
      const value = peek(this.globals, dottedName);
      return value === undefined ? null : describe(value, withSource);
    },
  };

  /** A `Halt` leaves the stack as it was, and each limit holds for one cell. */
  private startAfresh(): void {
    const { limits } = this.settings;
    const commands = limits.commands + Math.max(run.ledger.commandCount, run.ledger.decisionCount);
    Object.assign(thread, { frame: undefined, depth: 0, handling: undefined, fuel: 0, stepsGranted: 0 });
    thread.limits = { ...limits, commands };
    this.displayed = 0;
    interruption.forget();
  }

  private resultAfter(thrown: unknown): CellEnd | null {
    if (this.request !== "run") return null;
    const failure = diagnose(thrown, run.fallback);
    warnOfStrayLiquids();
    if (failure?.message === limitMessage("commands", thread.limits))
      failure.message = limitMessage("commands", this.settings.limits);
    if (!isError(thrown, "SystemExit")) return { failure };
    const code = getAttribute(thrown, "code");
    return typeof code === "number" ? { exitCode: code } : { failure, exitCode: failure ? 1 : 0 };
  }

  private runCell(name: string, firstLine: number, code: string): CellEnd {
    run.fallback = { at: { file: name, line: firstLine, column: 1 } };
    run.ledger.forgetFaults();
    run.lab.startCell(run.isLive);
    const { python, faults } = asPython(name, code, firstLine);
    reportAll(faults);
    if (hasErrors(faults)) return {};
    const [before, runsBefore, stepsBefore] = [
      new Set(this.globals.map.values()),
      timesRunByHand,
      run.ledger.commandCount,
    ];
    const value = this.evaluate(new CellSource(name, python, firstLine));
    if (run.ledger.commandCount === stepsBefore && timesRunByHand === runsBefore && value === None)
      return { note: this.howToRun(before) };
    const isSilent = value instanceof Measured && !value.whole && value.command > stepsBefore && saysNothing(value);
    if (value === None || isSilent) return {};
    builtinsModule.dict.set("_", value);
    return { value: show(value) };
  }

  /** The value of the cell's last expression, unless a semicolon follows that. */
  private evaluate(source: Source): Value {
    const program = parseOrRaise(source, false);
    const { body } = program.module;
    const last = body.at(-1);
    const isShown = last?.kind === "Expression" && !/^[ \t]*;/.test(source.text.slice(last.to));
    const statements = isShown ? [...body.slice(0, -1), { ...last, kind: "Return" as const }] : body;
    return runUnit({ program, globals: this.globals, isLibrary: false }, undefined, statements);
  }

  private howToRun(known: ReadonlySet<Value>): string | undefined {
    const isOwn = (value: Value): boolean => (findAttribute(value, "__module__") ?? "__main__") === "__main__";
    const fresh = [...this.globals.map].findLast(
      ([, value]) => !known.has(value) && isRunnable(value) && (!(value instanceof PyType) || isOwn(value)),
    );
    return fresh && `To run it: run_process(${str(fresh[0])})`;
  }

  private display(value: Value): void {
    const shown = show(value);
    this.displayed +=
      shown.text.length + CHARACTERS.ofDisplay + CHARACTERS.ofPicture * (shown.labware?.pieces.length ?? 0);
    if (this.displayed > thread.limits.output) throw limitPassed("output");
    ask({ display: shown });
  }
}
