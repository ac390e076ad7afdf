// Why there is no plan, in the protocol's own words.
import type { Diagnostic } from "../common/diagnostic.ts";
import { formatDuration } from "../trace/text/quantities.ts";
import { counted } from "../trace/text/style.ts";
import { type Hold, type Lag, NEVER, ORIGIN, type Problem, type Stay, type Step } from "./model/problem.ts";
import type { Clash } from "./plan.ts";
import type { Station } from "./workcell.ts";

const MOST_CLASHES = 10;
export const CLASH_HEADING = "no plan is possible, because these cannot all hold";

/** Thrown where it is proven that no plan exists. */
export class Infeasible extends Error {
  readonly clashes: Clash[];

  /** A line that a loop passes many times is named once or twice. */
  constructor(facts: readonly Clash[]) {
    super(CLASH_HEADING);
    const seen = new Map<string, Set<string>>();
    const distinct = facts.filter(({ message, at }) => {
      const messages = seen.get(`${at.file}:${at.line}`) ?? new Set();
      seen.set(`${at.file}:${at.line}`, messages);
      return !messages.has(message) && messages.add(message).size <= 2;
    });
    this.clashes = distinct.slice(0, MOST_CLASHES);
    const rest = distinct.length - MOST_CLASHES;
    if (rest > 0) this.clashes.push({ message: `and ${rest} more`, at: distinct[MOST_CLASHES].at });
  }

  get diagnostic(): Diagnostic {
    const facts = this.clashes.map(({ message, at }) => `${message} (${at.file}:${at.line})`);
    return {
      severity: "error",
      code: "infeasible",
      message: `${CLASH_HEADING}: ${facts.join("; ")}`,
      at: this.clashes[0].at,
    };
  }
}

export function listed(names: readonly string[]): string {
  const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function describeStep({ command: { action, labware, move, device } }: Step): string {
  const place = move ? `to ${move.to.device}` : `on ${device}`;
  return labware.length > 0 ? `${action} of ${listed(labware)} ${place}` : `${action} ${place}`;
}

export const capacityFact = ({ name, capacity, isAssumed, at }: Station): Clash => ({
  message: `${name} ${isAssumed ? "is assumed to hold" : "holds"} ${counted(capacity, "piece")} of labware`,
  at,
});

export const stayFact = ({ piece, first, last, position, at }: Stay, device: string): Clash => {
  const place = position === undefined ? device : `position ${position} of ${device}`;
  const [verb, ending] = [first === ORIGIN ? "starts on" : "goes to", last === NEVER ? " and stays there" : ""];
  return { message: `${piece.resource.name} ${verb} ${place}${ending}`, at };
};

function constraintFact({ tasks }: Problem, { from, to, constraint }: Lag): Clash[] {
  if (!constraint) return [];
  const steps = [...tasks[from].steps, ...tasks[to].steps];
  const [earlier, later] = [constraint.from, constraint.to].map((id) => steps.find(({ command }) => command.id === id));
  const since = earlier ? `${constraint.fromEdge ? "the start of " : ""}${describeStep(earlier)}` : "the run starts";
  const amount = "seconds" in constraint ? formatDuration(constraint.seconds) : "";
  const gap = amount ? `${constraint.kind === "min_wait" ? "at least" : "at most"} ${amount}` : "directly";
  const event = `${describeStep(later ?? steps[0])} must ${constraint.toEdge ? "end" : "start"}`;
  return [{ message: `${event} ${gap} after ${since}`, at: constraint.at }];
}

function durationFact({ tasks }: Problem, task: number): Clash[] {
  const [step] = tasks[task].steps;
  if (!step || step.command.duration === 0) return [];
  const { duration, estimated, at } = step.command;
  return [
    { message: `${describeStep(step)} takes ${estimated ? "an estimated " : ""}${formatDuration(duration)}`, at },
  ];
}

function holdFacts(problem: Problem, { stay, reservation, first, choice }: Hold): { limits: Clash[]; uses: Clash[] } {
  const stations = problem.choices[choice].map((station) => problem.stations[station]);
  if (reservation) {
    const message = `${describeStep(problem.tasks[first].steps[0])} keeps the ${reservation.part} to itself`;
    return { limits: [], uses: [{ message, at: reservation.at }] };
  }
  if (stay) {
    const uses = [stayFact(stay, stations.map(({ name }) => name).join(" or "))];
    return { limits: stay.position === undefined ? stations.map(capacityFact) : [], uses };
  }
  const limits = stations.map(({ name, processCapacity, at }) => ({
    message: `${name} does ${counted(processCapacity, "step")} at a time`,
    at,
  }));
  return { limits, uses: durationFact(problem, first) };
}

/** From the lags and holds that a proof rests on. The protocol's constraints come first, as the likeliest to change. */
export function explain(problem: Problem, lags: readonly Lag[], holds: readonly Hold[]): Infeasible {
  const inOrder = lags.toSorted((a, b) => Number(a.isOrder) - Number(b.isOrder) || a.from - b.from);
  const constraints = inOrder.flatMap((lag) => constraintFact(problem, lag));
  const held = holds.toSorted((a, b) => a.first - b.first).map((hold) => holdFacts(problem, hold));
  // A wait that runs from the end of a step does not depend on how long that step takes.
  const anchors = new Set(lags.flatMap(({ isOrder, to, constraint }) => (isOrder || constraint?.fromEdge ? [] : to)));
  const passed = inOrder.filter(({ isOrder, from }) => isOrder && constraints.length > 0 && !anchors.has(from));
  return new Infeasible([
    ...constraints,
    ...held.flatMap(({ uses }) => uses),
    ...held.flatMap(({ limits }) => limits),
    ...lags.flatMap(({ from, to, constraint }) =>
      constraint?.toEdge ? durationFact(problem, Math.max(from, to)) : [],
    ),
    ...passed.flatMap(({ from }) => durationFact(problem, from)),
  ]);
}
