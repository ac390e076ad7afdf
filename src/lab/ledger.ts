import type { Diagnostic, DiagnosticCode, Location, Origin } from "../common/diagnostic.ts";
import type { Changes, Command, Constraint, Decision, Fork, Params, Resource } from "./records.ts";

/** What the lab model needs to know about the protocol that is calling it. */
export interface Supervisor {
  /** Its commands go to instruments. */
  readonly isLive: boolean;
  location(): Location;
  /** This costs more than the location, so it is asked for only on a fault. */
  origin(): Origin;
  /** The values that readings have had so far, where a fault should name them. */
  readingsSoFar(): Params | undefined;
  /** Throws if the run may not have this many records of one kind. */
  allow(count: number): void;
  /** Throws if the run may not go on after an error. */
  tolerate(code: DiagnosticCode, message: string, origin: Origin | undefined): void;
}

/**
 * Collects a run's records and hands them on in batches, so that memory stays flat
 * and what was recorded survives the end of the isolate.
 */
export class Ledger {
  commandCount = 0;
  decisionCount = 0;
  keepsCommands = true;
  onCommand: ((command: Command) => void) | undefined;
  private commands: Command[] = [];
  private constraints: Constraint[] = [];
  private decisions: Decision[] = [];
  private forks: Fork[] = [];
  private readonly runLog: string[] = [];
  private readonly indexes = new Map<Resource | Diagnostic, number>();
  private readonly changedResources = new Set<Resource>();
  private readonly changedDiagnostics = new Set<Diagnostic>();
  private resourceCount = 0;
  private diagnosticCount = 0;
  private readonly diagnosticsByPlace = new Map<string, Diagnostic>();

  constructor(readonly supervisor: Supervisor) {}

  addCommand(command: Command): void {
    this.commandCount++;
    if (this.keepsCommands) this.commands.push(command);
    this.onCommand?.(command);
  }

  addConstraint(constraint: Constraint): void {
    this.constraints.push(constraint);
  }

  addDecision(decision: Decision): void {
    this.supervisor.allow(++this.decisionCount);
    this.decisions.push(decision);
  }

  addFork(fork: Fork): void {
    this.forks.push(fork);
  }

  addLogLine(line: string): void {
    this.runLog.push(line);
  }

  /** Call when a resource is declared, and after each change to it. */
  noteResource(resource: Resource): void {
    if (!this.indexes.has(resource)) this.indexes.set(resource, this.resourceCount++);
    this.changedResources.add(resource);
  }

  /**
   * A fault that lets the dry run go on, so that one run shows them all. A loop that repeats it gives one diagnostic.
   * Faults at one place stay apart if they differ in `subject`.
   */
  report(severity: Diagnostic["severity"], code: DiagnosticCode, message: string, origin?: Origin, subject = ""): void {
    if (severity === "error") this.supervisor.tolerate(code, message, origin);
    const { file, line, column } = origin?.at ?? this.supervisor.location();
    const place = `${severity} ${code} ${file}:${line}:${column} ${subject}`;
    const earlier = this.diagnosticsByPlace.get(place);
    if (earlier) earlier.count = (earlier.count ?? 1) + 1;
    this.keep(place, earlier ?? { severity, code, message, ...(origin ?? this.supervisor.origin()) });
  }

  /** The fault that ended the run. */
  reportFailure(diagnostic: Diagnostic): void {
    this.keep("failure", diagnostic);
  }

  /** From now on, a fault that comes again is a new diagnostic. */
  forgetFaults(): void {
    this.diagnosticsByPlace.clear();
  }

  takeChanges(): Changes {
    const indexed = <Item extends Resource | Diagnostic>(changed: Set<Item>): [number, Item][] => {
      const entries = [...changed].map((item): [number, Item] => [this.indexes.get(item) ?? 0, item]);
      changed.clear();
      return entries;
    };
    const { commands, constraints, decisions, forks } = this;
    [this.commands, this.constraints, this.decisions, this.forks] = [[], [], [], []];
    return {
      commands,
      constraints,
      decisions,
      forks,
      runLog: this.runLog.splice(0),
      resources: indexed(this.changedResources),
      diagnostics: indexed(this.changedDiagnostics),
    };
  }

  private keep(place: string, diagnostic: Diagnostic): void {
    if (!this.indexes.has(diagnostic)) {
      this.indexes.set(diagnostic, this.diagnosticCount++);
      diagnostic.readings = this.supervisor.readingsSoFar();
    }
    this.diagnosticsByPlace.set(place, diagnostic);
    this.changedDiagnostics.add(diagnostic);
  }
}
