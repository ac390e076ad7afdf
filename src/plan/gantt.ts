// A plan as rows of bars, ready to draw. Times are in seconds; whoever draws chooses the scale.
import type { Location } from "../common/diagnostic.ts";
import { describePlace } from "../lab/places.ts";
import { formatDuration } from "../trace/text/quantities.ts";
import { listFor } from "./model/problem.ts";
import type { Plan, PlanStep } from "./plan.ts";

export type GanttView = "device" | "labware";

export interface Bar {
  /** The line within its row, from 0. */
  lane: number;
  start: number;
  end: number;
  /** A stay is the time that labware takes up a device. Draw it pale; its steps follow it and lie on top. */
  kind: "step" | "move" | "stay";
  label: string;
  title: string;
  /** The same for one piece of labware, or in the labware view for one device. White text is readable on it. */
  colour: string;
  protocol: number;
  /** For a stay, the move that began it, if any. */
  command?: number;
  at: Location;
}

export interface GanttRow {
  name: string;
  lanes: number;
  bars: Bar[];
}

export interface Gantt {
  makespan: number;
  rows: GanttRow[];
  ticks: { time: number; label: string }[];
  legend: { name: string; colour: string }[];
}

const COLOURS = [
  "#1f6fb2",
  "#b85c00",
  "#1b7f5c",
  "#a8387c",
  "#6a51b3",
  "#856d00",
  "#0f7c8c",
  "#b93a32",
  "#55702a",
  "#7a5544",
];
const NO_LABWARE = "#5b6470";
const TICK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];
const MOST_TICKS = 10;

/** Gives each name its colour when it is first seen. */
export class Palette {
  readonly colours = new Map<string, string>();

  readonly colourOf = (name: string | undefined): string => {
    const { colours } = this;
    if (name !== undefined && !colours.has(name)) colours.set(name, COLOURS[colours.size % COLOURS.length]);
    return (name !== undefined && colours.get(name)) || NO_LABWARE;
  };
}

function ticksUpTo(makespan: number): Gantt["ticks"] {
  const step =
    TICK_STEPS.find((seconds) => makespan / seconds <= MOST_TICKS) ??
    86_400 * Math.ceil(makespan / MOST_TICKS / 86_400);
  return Array.from({ length: Math.floor(makespan / step) + 1 }, (_, index) => ({
    time: index * step,
    label: index === 0 ? "0" : formatDuration(index * step),
  }));
}

/** Labware of different protocols may share a name. */
export function labwareNamer({ steps, stays }: Plan): (protocol: number, name: string) => string {
  const [owners, shared] = [new Map<string, number>(), new Set<string>()];
  for (const { protocol, labware } of [...stays, ...steps]) {
    for (const name of [labware].flat()) {
      if ((owners.get(name) ?? protocol) !== protocol) shared.add(name);
      owners.set(name, protocol);
    }
  }
  return (protocol, name) => (shared.has(name) ? `${name} (${protocol + 1})` : name);
}

export const describeAction = ({ action, to }: PlanStep): string =>
  to?.[0] ? `${action} → ${describePlace(to[0])}` : action;

const timesOf = ({ start, end }: Pick<Bar, "start" | "end">): string =>
  `${formatDuration(start)} to ${formatDuration(end)}`;

/** Gives each bar the first line that is free, from `firstLane` on, and returns the number of lines. */
export function stack<Stacked extends Pick<Bar, "lane" | "start" | "end">>(
  bars: readonly Stacked[],
  firstLane: number,
  endOf = (bar: Stacked) => bar.end,
): number {
  const ends: number[] = [];
  for (const bar of bars) {
    const free = ends.findIndex((end) => end <= bar.start);
    const lane = free < 0 ? ends.length : free;
    [ends[lane], bar.lane] = [endOf(bar), firstLane + lane];
  }
  return ends.length;
}

export function ganttOf(plan: Plan, view: GanttView): Gantt {
  const nameOf = labwareNamer(plan);
  const { colours, colourOf } = new Palette();
  const rows = new Map<string, Bar[]>(view === "device" ? plan.devices.map(({ name }) => [name, []]) : []);
  const staysOf = new Map<string, Bar[]>();
  for (const { protocol, command, start, end, at, ...stay } of plan.stays) {
    const labware = nameOf(protocol, stay.labware);
    const [row, label] = view === "device" ? [stay.device, labware] : [labware, stay.device];
    const title = `${labware} on ${describePlace(stay)}, ${timesOf({ start, end })}`;
    const bar: Bar = {
      lane: 0,
      start,
      end,
      kind: "stay",
      label,
      title,
      colour: colourOf(label),
      protocol,
      command,
      at,
    };
    listFor(rows, row).push(bar);
    listFor(staysOf, JSON.stringify([stay.device, labware])).push(bar);
  }
  const seats = new Map<Bar, Bar>();
  for (const stays of staysOf.values()) stays.reverse();
  for (const step of plan.steps) {
    const { protocol, command, start, end, at, device } = step;
    const labware = step.labware.map((name) => nameOf(protocol, name));
    const title = `${describeAction(step)}${labware.length > 0 ? ` of ${labware.join(", ")}` : ""} on ${device}, ${timesOf(step)}`;
    const colour = view === "device" ? colourOf(labware[0]) : step.to ? NO_LABWARE : colourOf(device);
    const barOf = (): Bar => ({
      lane: 0,
      start,
      end,
      kind: step.to ? "move" : "step",
      label: step.action,
      title,
      colour,
      protocol,
      command,
      at,
    });
    if (view === "labware") for (const row of labware.length > 0 ? labware : [device]) listFor(rows, row).push(barOf());
    else {
      const own = labware.flatMap((name) => {
        const stays = staysOf.get(JSON.stringify([device, name])) ?? [];
        while ((stays.at(-1)?.end ?? Infinity) < end) stays.pop();
        return stays.slice(-1).filter((stay) => stay.start <= start);
      });
      for (const stay of own.length > 0 ? own : [undefined]) {
        const bar = { ...barOf(), colour: stay?.colour ?? colour };
        if (stay) seats.set(bar, stay);
        listFor(rows, device).push(bar);
      }
    }
  }
  const laidOut = [...rows].map(([name, bars]): GanttRow => {
    const stays = bars.filter(({ kind }) => kind === "stay");
    const loose = bars.filter((bar) => bar.kind !== "stay" && !seats.has(bar));
    const stayLanes = view === "device" ? stack(stays, 0) : 0;
    const lanes = Math.max(1, stayLanes + stack(loose, stayLanes));
    for (const bar of bars) bar.lane = seats.get(bar)?.lane ?? bar.lane;
    return { name, lanes, bars };
  });
  return {
    makespan: plan.makespan,
    rows: laidOut.filter(({ bars }) => bars.length > 0),
    ticks: ticksUpTo(plan.makespan),
    legend: [...colours].map(([name, colour]) => ({ name, colour })),
  };
}
