// Groups the steps that start together on a device with `min_capacity`, or one that allows no overlap.
import { counted } from "../../trace/text/style.ts";
import { capacityFact, describeStep, Infeasible } from "../refusal.ts";
import type { Station } from "../workcell.ts";
import { listFor, type Piece, type Step } from "./problem.ts";

export const runsInBatches = ({ minCapacity, allowsOverlap, processCapacity }: Station): boolean =>
  minCapacity > 1 || (!allowsOverlap && processCapacity > 1);

/** Steps with the same device, action, settings and duration. Only those can share a run. */
interface Kind {
  readonly station: Station;
  /** In pieces of labware. */
  readonly least: number;
  readonly most: number;
  readonly mostSteps: number;
  ready: Step[];
  remaining: number;
}

const sizeOf = (steps: readonly Step[]): number => steps.reduce((sum, { pieces }) => sum + pieces.length, 0);
const divides = ({ least, most }: Kind, pieces: number): boolean => Math.ceil(pieces / most) * least <= pieces;

function refusal({ station, least, remaining }: Kind, step: Step, reason: string): Infeasible {
  return new Infeasible([
    { message: `${describeStep(step)} ${reason}`, at: step.command.at },
    { message: `${station.name} runs only with at least ${counted(least, "piece")} in it`, at: station.at },
    ...(remaining > least && remaining > station.capacity ? [capacityFact(station)] : []),
  ]);
}

/** Refuses steps that no grouping can give enough partners. */
function checkPartners(kind: Kind, group: readonly Step[]): void {
  const { least, remaining, mostSteps } = kind;
  const runs = new Map<Piece, Step[]>();
  for (const step of group) for (const piece of step.pieces) listFor(runs, piece).push(step);
  const busiest = [...runs.values()].reduce((most, own) => (own.length > most.length ? own : most));
  if (!divides(kind, remaining))
    throw refusal(kind, group[0], `is among ${counted(remaining, "piece")} in all with these settings`);
  if (busiest.length * least > remaining)
    throw refusal(
      kind,
      busiest[0],
      `is one of ${busiest.length} runs of the same labware, and too few others can join those`,
    );
  if (group.every(({ pieces }) => pieces.length * mostSteps < least))
    throw refusal(kind, group[0], `cannot be joined by enough others, as process_capacity is ${mostSteps}`);
}

function kindsOf(steps: readonly Step[], stations: readonly Station[]): Map<Step, Kind> {
  const alike = new Map<string, Step[]>();
  for (const step of steps) {
    const { action, params, duration, move } = step.command;
    if (move || step.pieces.length === 0 || !step.stations.some((one) => runsInBatches(stations[one]))) continue;
    const settings = Object.entries(params).sort(([a], [b]) => (a < b ? -1 : 1));
    listFor(alike, JSON.stringify([step.stations, action, settings, duration])).push(step);
  }
  const kinds = new Map<Step, Kind>();
  for (const group of alike.values()) {
    // A pool's batch must suit whichever device gets it.
    const options = group[0].stations.map((one) => stations[one]).sort((a, b) => b.minCapacity - a.minCapacity);
    const [station] = options;
    const widest = group.reduce((most, { pieces }) => Math.max(most, pieces.length), station.minCapacity);
    const most = Math.max(widest, Math.min(...options.map(({ capacity }) => capacity)));
    const mostSteps = Math.min(...options.map(({ processCapacity }) => processCapacity));
    const kind = { station, least: station.minCapacity, most, mostSteps, ready: [], remaining: sizeOf(group) };
    if (options.length === 1) checkPartners(kind, group);
    for (const step of group) kinds.set(step, kind);
  }
  return kinds;
}

/** The batch that is nearest to `fullness`, from 0 to 1, among those that leave no piece without partners. */
function takeBatch(kind: Kind, fullness: number): Step[] | undefined {
  const wanted = kind.least + fullness * (kind.most - kind.least);
  let [pieces, count, nearest] = [0, 0, Infinity];
  for (const [index, step] of kind.ready.slice(0, kind.mostSteps).entries()) {
    pieces += step.pieces.length;
    const fits = pieces >= kind.least && pieces <= kind.most && divides(kind, kind.remaining - pieces);
    if (fits && Math.abs(pieces - wanted) < nearest) [count, nearest] = [index + 1, Math.abs(pieces - wanted)];
  }
  if (count === 0) return undefined;
  const batch = kind.ready.splice(0, count);
  kind.remaining -= sizeOf(batch);
  return batch;
}

/**
 * All steps, in batches, in an order that `after` allows. Undefined if this way of grouping leaves a step without
 * partners; throws `Infeasible` if every way does. With `random`, partners are drawn by lot.
 */
export function batchesOf(
  steps: readonly Step[],
  stations: readonly Station[],
  fullness: number,
  random?: () => number,
): Step[][] | undefined {
  const kinds = kindsOf(steps, stations);
  const followers = new Map<Step, Step[]>();
  for (const step of steps) for (const earlier of step.after) listFor(followers, earlier).push(step);
  // Labware with more runs ahead of it goes first, or it would be left to run alone.
  const runsAhead = new Float64Array(steps.length);
  for (const step of steps.toReversed())
    for (const { index } of step.after)
      runsAhead[index] = Math.max(runsAhead[index], runsAhead[step.index] + Number(kinds.has(step)));
  const lots = steps.map(({ index }) => random?.() ?? index);
  const [batches, waiting, unsorted] = [[] as Step[][], new Set<Kind>(), new Set<Kind>()];
  const missing = steps.map(({ after }) => after.length);
  const release = (step: Step): void => {
    const kind = kinds.get(step);
    if (!kind) return void batches.push([step]);
    kind.ready.push(step);
    waiting.add(kind);
    unsorted.add(kind);
  };
  const nextBatch = (): Step[] | undefined => {
    for (const kind of waiting) {
      if (unsorted.delete(kind))
        kind.ready.sort(
          (a, b) => a.priority - b.priority || runsAhead[b.index] - runsAhead[a.index] || lots[a.index] - lots[b.index],
        );
      const batch = takeBatch(kind, fullness);
      if (kind.ready.length === 0) waiting.delete(kind);
      if (batch) return batch;
    }
  };
  for (const step of steps) if (step.after.length === 0) release(step);
  let hasChosen = false;
  for (let done = 0; done < batches.length || waiting.size > 0; done++) {
    if (done === batches.length) {
      const batch = nextBatch();
      if (!batch) break;
      hasChosen = true;
      batches.push(batch);
    }
    for (const step of batches[done])
      for (const next of followers.get(step) ?? []) if (--missing[next.index] === 0) release(next);
  }
  const stuck = [...waiting];
  if (stuck.length === 0) return batches;
  if (hasChosen || stuck.some(({ ready, least }) => sizeOf(ready) >= least || ready[0].stations.length > 1))
    return undefined;
  throw refusal(stuck[0], stuck[0].ready[0], "must run before enough other labware can join it");
}
