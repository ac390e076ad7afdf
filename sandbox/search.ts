// Follows each side of each decision, by running the protocol again with readings that lead there.
//
// Paths run in waves, and each wave is taken in in a fixed order, so the result does not depend on which run ends first.
import { type Diagnostic, hasErrors } from "../src/common/diagnostic.ts";
import { type Limits, limitMessage } from "../src/common/limits.ts";
import type { Decision, Fork, Params, Side } from "../src/lab/records.ts";
import { type PathAt, pruneSide, sideOf } from "../src/trace/sides.ts";
import type { Trace, TraceDraft } from "../src/trace/trace.ts";

/** Runs one path. If `deadline` aborts, it resolves with what the run had recorded. */
export type RunPath = (readings: Params, deadline: AbortSignal) => Promise<TraceDraft>;

/** A side that no path has taken yet, at the decision that went the other way. */
interface OpenSide extends PathAt {
  /** Readings that should lead there, and have not been tried. */
  untried: Params | undefined;
  tries: number;
}

/** Readings can miss their aim, where the protocol has also used them in a way that we cannot follow. */
const MOST_TRIES = 3;
/** Starting another worker takes about as long as this many short paths. */
const PATHS_PER_WORKER = 4;
const SHORT_PATH_MS = 100;

const sideKey = ({ site }: Fork, truth: boolean): string => `${truth} ${site}`;

/** By place and not by message, which may quote a reading. */
function faultsOf({ diagnostics }: Trace): Map<string, Diagnostic> {
  const faults = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { severity, code, at } = diagnostic;
    let key = `${severity} ${code} ${at.file}:${at.line}:${at.column}`;
    while (faults.has(key)) key += "+";
    faults.set(key, diagnostic);
  }
  return faults;
}

class Search {
  paths = 0;
  readonly open = new Map<string, OpenSide>();
  private readonly taken = new Set<string>();
  private readonly sides: Side[] = [];
  private readonly faults = new Map<string, { diagnostic: Diagnostic; paths: number }>();

  constructor(private readonly main: Trace) {}

  takeIn(trace: Trace, forks: readonly Fork[], readings?: Params): void {
    this.paths++;
    const faults = faultsOf(trace);
    const fails = [...faults].some(([key, { severity }]) => severity === "error" && !this.faults.has(key));
    let isFirstSide = true;
    for (const fork of forks) {
      const [own, opposite] = [sideKey(fork, fork.truth), sideKey(fork, !fork.truth)];
      const here = { trace, decision: trace.decisions[fork.decision - 1] };
      const base = this.open.get(own);
      if (base && base.trace !== trace) {
        base.decision.otherSide = { ...sideOf(base, here), ...(fails && isFirstSide && { fails }) };
        this.sides.push(base.decision.otherSide);
        isFirstSide = false;
      }
      this.open.delete(own);
      this.taken.add(own);
      const wanted = this.open.get(opposite);
      const tries = wanted?.tries ?? 0;
      if (!this.taken.has(opposite) && (!wanted || (fork.otherwise && !wanted.untried && tries < MOST_TRIES)))
        this.open.set(opposite, { ...(wanted ?? here), untried: fork.otherwise, tries });
    }
    for (const [key, diagnostic] of faults) {
      const fault = this.faults.get(key) ?? {
        diagnostic: { ...diagnostic, readings: diagnostic.readings ?? readings },
        paths: 0,
      };
      this.faults.set(key, { ...fault, paths: fault.paths + 1 });
    }
    const { implementation } = this.main;
    const files = new Set(implementation.sources.map(({ file }) => file));
    implementation.sources.push(...trace.implementation.sources.filter(({ file }) => !files.has(file)));
    implementation.defaults = { ...implementation.defaults, ...trace.implementation.defaults };
  }

  finish(limits: Limits, isOutOfTime: boolean): Trace {
    // A fault that every path has does not depend on readings.
    const diagnostics = [...this.faults.values()].map(
      ({ diagnostic: { readings, ...fault }, paths }): Diagnostic =>
        readings && paths < this.paths ? { ...fault, readings } : fault,
    );
    const stopped: Decision[] = [];
    for (const { decision, untried } of this.open.values()) {
      decision.otherSide = {
        status: untried ? "stopped" : "no-readings",
        commands: [],
        constraints: [],
        decisions: [],
      };
      const message = `no readings were found that make ${decision.expression} ${decision.outcome ? "False" : "True"} here, so that side was not checked`;
      if (untried) stopped.push(decision);
      else diagnostics.push({ severity: "warning", code: "coverage", message, at: decision.at });
    }
    if (stopped.length > 0) {
      const unchecked = `the other side of this decision${stopped.length > 1 ? ` and of ${stopped.length - 1} more` : ""} was not checked`;
      const message = `${unchecked}: ${limitMessage(isOutOfTime ? "time" : "paths", limits)}`;
      diagnostics.push({
        severity: isOutOfTime ? "error" : "warning",
        code: isOutOfTime ? "limit" : "coverage",
        message,
        at: stopped[0].at,
      });
    }
    // Where one path has given several sides, a decision belongs to the last that it follows.
    const placed = new Set<Decision>();
    for (const side of this.sides.toReversed()) pruneSide(side, placed);
    return { ...this.main, diagnostics, ok: !hasErrors(diagnostics) };
  }
}

/** The trace of the assumed path, with what the other paths add to it. */
export async function searchSides(first: TraceDraft, runPath: RunPath): Promise<Trace> {
  const main = first.finish();
  const { limits } = main.implementation;
  const search = new Search(main);
  search.takeIn(main, first.forks);
  const spent = Date.now() - (first.startedAt ?? Date.now());
  const endsAt = Date.now() - spent + limits.time * 1000;
  const timeLeft = (): number => Math.min(Math.ceil(endsAt - Date.now()), 2 ** 31 - 1);
  const isUntried = ({ untried }: OpenSide): boolean => untried !== undefined;
  while (timeLeft() > 0) {
    const wave = [...search.open.values()]
      .filter(isUntried)
      .slice(0, Math.max(0, Math.floor(limits.paths) - search.paths));
    if (wave.length === 0) break;
    const deadline = AbortSignal.timeout(Math.max(1, timeLeft()));
    const results: { draft: TraceDraft; readings: Params }[] = [];
    const queue = wave.entries();
    const work = async (): Promise<void> => {
      for (const [index, side] of queue) {
        if (deadline.aborted) return;
        const readings = side.untried ?? {};
        results[index] = { draft: await runPath(readings, deadline), readings };
        if (!deadline.aborted) Object.assign(side, { untried: undefined, tries: side.tries + 1 });
      }
    };
    const lanes = spent > SHORT_PATH_MS ? wave.length : Math.ceil(wave.length / PATHS_PER_WORKER);
    await Promise.all(Array.from({ length: lanes }, work));
    for (const result of results) if (result) search.takeIn(result.draft.finish(), result.draft.forks, result.readings);
    if (deadline.aborted) return search.finish(limits, true);
  }
  return search.finish(limits, timeLeft() <= 0);
}
