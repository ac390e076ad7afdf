// What all dialects share during one run.
import type { DiagnosticCode, Location, Origin } from "../common/diagnostic.ts";
import { Halt } from "../common/limits.ts";
import type { ParameterFile, RuntimeParameter } from "../common/runtime-parameter.ts";
import { Lab } from "../lab/lab.ts";
import { Ledger } from "../lab/ledger.ts";
import type { Params, Process } from "../lab/records.ts";
import { currentLocation, currentTraceback, limitPassed, originOf, thread } from "../python/core/index.ts";

class Run {
  /** Stands in for the protocol's line while only library code is running. */
  fallback: Origin = { at: { file: "", line: 1, column: 1 } };
  readonly ledger: Ledger = new Ledger(this);
  readonly lab = new Lab(this.ledger);
  process: Process | undefined = undefined;
  /** The value that each of the protocol's parameters had. */
  readonly parameters: Params = Object.create(null);
  readonly runtimeParameters: RuntimeParameter[] = [];
  /** By path, as the user wrote it. */
  parameterFiles = new Map<string, ParameterFile>();
  /** Each value that we supplied because the protocol gave none. */
  readonly defaults: Params = Object.create(null);
  /** The value of each reading that has been needed, while the run is one path of the search. */
  readings: Params | undefined = undefined;

  /** Its commands go to instruments. */
  isLive = false;
  /** It is live, or it is the dry run before that. */
  isForARun = false;

  tolerate(code: DiagnosticCode, message: string, origin: Origin | undefined): void {
    if (this.isLive) throw new Halt(code, message, origin);
  }

  readingsSoFar(): Params | undefined {
    return this.readings && this.ledger.decisionCount > 0 ? { ...this.readings } : undefined;
  }

  location(): Location {
    return currentLocation() ?? this.fallback.at;
  }

  origin(): Origin {
    return originOf(currentTraceback()) ?? this.fallback;
  }

  allow(count: number): void {
    if (count > thread.limits.commands) throw limitPassed("commands");
  }
}

export const run = new Run();
