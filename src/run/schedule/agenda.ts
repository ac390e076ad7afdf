// A plan, as the order in which each device takes its steps and its arriving labware. Keeping that order, and not the
// plan's times, is what keeps a run free of deadlock however early or late its steps are.
import type { Constraint, Place } from "../../lab/records.ts";
import { listFor } from "../../plan/model/problem.ts";
import type { Plan } from "../../plan/plan.ts";
import type { History } from "../journal/history.ts";
import { type Step, shapeOf } from "../protocol/steps.ts";

export interface Entry {
  readonly key: string;
  readonly shape: string;
  readonly device: string;
  readonly to: Place[] | undefined;
  /** On the run's clock. */
  readonly start: number;
  readonly end: number;
  /** A maximum wait begins with it, so starting early would do harm. */
  readonly keepsItsTime: boolean;
}

class Queue {
  private position = 0;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly history: History,
  ) {}

  get first(): Entry | undefined {
    const { entries, history } = this;
    while (this.position < entries.length && history.attempts.has(entries[this.position].key)) this.position++;
    return entries[this.position];
  }

  /** The first, and those that the plan starts with it. */
  get batch(): Entry[] {
    const { first, entries } = this;
    if (!first) return [];
    let end = this.position + 1;
    while (first.end > first.start && entries[end]?.start === first.start && entries[end].end > first.start) end++;
    return entries.slice(this.position, end).filter(({ key }) => !this.history.attempts.has(key));
  }
}

export class Agenda {
  readonly entries = new Map<string, Entry>();
  readonly work: ReadonlyMap<string, Queue>;
  readonly end: number;
  private readonly arrivals: ReadonlyMap<string, Queue>;

  constructor(
    plan: Pick<Plan, "steps" | "makespan">,
    steps: ReadonlyMap<number, Step>,
    constraints: readonly Constraint[],
    origin: number,
    history: History,
  ) {
    const anchors = new Set(
      constraints.flatMap(({ kind, from }) => (kind === "min_wait" || kind === "reserve" ? [] : [from])),
    );
    const [work, arrivals] = [new Map<string, Entry[]>(), new Map<string, Entry[]>()];
    for (const { command, device, to, start, end } of plan.steps) {
      const step = steps.get(command);
      if (!step) continue;
      const times = { start: origin + start, end: origin + end, keepsItsTime: anchors.has(command) };
      const entry = { key: step.key, shape: shapeOf(step.command), device, to, ...times };
      this.entries.set(step.key, entry);
      listFor(work, device).push(entry);
      for (const target of new Set(to?.map((place) => place.device))) listFor(arrivals, target).push(entry);
    }
    const queues = (lists: Map<string, Entry[]>) =>
      new Map([...lists].map(([device, list]) => [device, new Queue(list, history)]));
    [this.work, this.arrivals, this.end] = [queues(work), queues(arrivals), origin + plan.makespan];
  }

  isNextToArrive(entry: Entry): boolean {
    return entry.to?.every(({ device }) => this.arrivals.get(device)?.first === entry) ?? true;
  }

  /** Whether it is still a plan for exactly these steps. */
  covers(unsent: readonly Step[], history: History): boolean {
    const left = [...this.entries.keys()].filter((key) => !history.attempts.has(key));
    return (
      left.length === unsent.length &&
      unsent.every(({ key, command, after }) => {
        const entry = this.entries.get(key);
        const isInOrder = (earlier: string) =>
          history.attempts.has(earlier) || (this.entries.get(earlier)?.end ?? Infinity) <= (entry?.start ?? 0);
        return entry?.shape === shapeOf(command) && after.every(isInOrder);
      })
    );
  }
}
