// From a schedule back to the lab's words: steps, stays and each device's use.
import type { Place } from "../lab/records.ts";
import { listFor, NEVER, ORIGIN, type Piece, type Stay, TICKS_PER_SECOND } from "./model/problem.ts";
import type { DeviceUse, Plan, PlanStay, PlanStep } from "./plan.ts";
import type { Solution } from "./search/score.ts";
import type { Station } from "./workcell.ts";

export const secondsOf = (ticks: number): number => ticks / TICKS_PER_SECOND;

type Span = { readonly start: number; readonly end: number };

const totalOf = (spans: readonly Span[]): number => spans.reduce((sum, { start, end }) => sum + end - start, 0);

/** How many spans there are at the most at one time, and for how long there is any. */
function overlapOf(spans: readonly Span[]): { peak: number; covered: number } {
  const starts = Float64Array.from(spans, ({ start }) => start).sort();
  const ends = Float64Array.from(spans, ({ end }) => end).sort();
  let [peak, covered, ended] = [Math.min(1, spans.length), 0, 0];
  for (const [index, start] of starts.entries()) {
    while (ended <= index && ends[ended] <= start) ended++;
    peak = Math.max(peak, index + 1 - ended);
    covered += ends[index] - Math.max(start, ends[index - 1] ?? 0);
  }
  return { peak, covered };
}

function useOf(station: Station, steps: readonly Span[], visits: readonly Span[], makespan: number): DeviceUse {
  const { name, capacity, processCapacity, allowsOverlap, isAssumed } = station;
  const { covered } = overlapOf(steps);
  const working = allowsOverlap ? totalOf(steps) / processCapacity : covered;
  return {
    name,
    capacity,
    processCapacity,
    ...(isAssumed && { assumed: true }),
    steps: steps.length,
    busy: Number(covered.toFixed(6)),
    peak: Math.min(capacity, overlapOf(visits).peak),
    use: makespan > 0 ? Number((working / makespan).toFixed(4)) : 0,
  };
}

export function reportOf(solution: Solution): Pick<Plan, "steps" | "stays" | "devices" | "bottleneck"> {
  const { problem, schedule, makespan } = solution;
  const { tasks, stations } = problem;
  const [stays, places] = [[] as PlanStay[], new Map<Piece, Place>()];
  const beginning = new Map<number, Stay[]>();
  for (const stay of problem.stays) listFor(beginning, stay.first).push(stay);
  const [stepsOn, staysOn] = [new Map<string, Span[]>(), new Map<string, Span[]>()];
  const steps: PlanStep[] = [];
  for (const task of schedule.order) {
    const [start, end] = [secondsOf(schedule.start[task]), secondsOf(schedule.start[task] + tasks[task].duration)];
    for (const stay of beginning.get(task) ?? []) {
      const { piece, last, at } = stay;
      const seat = problem.seats.get(stay);
      const lane = seat && "lanes" in seat ? problem.lanes[schedule.laneOfHold[seat.index]] : seat;
      const position = stay.position ?? lane?.position;
      const place = {
        device: stations[lane?.station ?? stay.choice].name,
        ...(position !== undefined && { position }),
      };
      const until = secondsOf(last === NEVER ? makespan : schedule.start[last] + tasks[last].duration);
      const origin = task === ORIGIN ? {} : { command: tasks[task].steps[0].command.id };
      places.set(piece, place);
      stays.push({
        protocol: piece.protocol,
        labware: piece.resource.name,
        ...place,
        start,
        end: until,
        ...origin,
        at,
      });
      // A piece that changes position is on the device once, not twice.
      listFor(staysOn, place.device).push({ start: stay.continues ? end : start, end: until });
    }
    for (const { protocol, command, pieces } of tasks[task].steps) {
      const { id, action, labware, estimated, move, at } = command;
      const device = stations[schedule.stationOfChoice[problem.choiceOfTask[task]]].name;
      const to = move && { to: pieces.map((piece) => places.get(piece) as Place) };
      steps.push({
        protocol,
        command: id,
        device,
        action,
        labware,
        start,
        end,
        ...(estimated && { estimated }),
        ...to,
        at,
      });
      listFor(stepsOn, device).push({ start, end });
    }
  }
  const devices = stations.map((station) =>
    useOf(station, stepsOn.get(station.name) ?? [], staysOn.get(station.name) ?? [], secondsOf(makespan)),
  );
  const [busiest] = devices.toSorted((a, b) => b.use - a.use);
  return { ...(busiest?.use > 0 && { bottleneck: busiest.name }), devices, steps, stays };
}
