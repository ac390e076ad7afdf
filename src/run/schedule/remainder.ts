// What is left of a run, as a protocol that starts now, for the planner.
import type { Command, Constraint, Resource } from "../../lab/records.ts";
import type { Protocol, Station } from "../../plan/workcell.ts";
import type { Attempt, History } from "../journal/history.ts";
import type { Step, Tie } from "../protocol/steps.ts";
import type { Worklist } from "../protocol/worklist.ts";

/** Stands in for every device that is at work, so that a step under way is only a time to wait. */
export const UNDER_WAY = "(under way)";

export interface Situation {
  readonly now: number;
  readonly history: History;
  readonly worklist: Worklist;
  readonly stations: ReadonlyMap<string, Station>;
  expectedEnd(attempt: Attempt): number;
}

export interface Allowances {
  /** Seconds added to each maximum wait that has begun, and to each of the others. */
  readonly begun: number;
  readonly later: number;
  /** Labware that a person could take out of the way. */
  readonly aside?: string;
}

export interface Remainder {
  readonly protocol: Protocol;
  /** By the ids of its commands. */
  readonly steps: ReadonlyMap<number, Step>;
}

/** The steps that a device is busy with, if it can take no other until one ends. */
function firstToFree(situation: Situation, device: string): string | undefined {
  const { history, stations } = situation;
  const [station, working] = [stations.get(device), [...history.floor.site(device).working] as Attempt[]];
  if (!station || working.length === 0) return undefined;
  working.sort((a, b) => situation.expectedEnd(a) - situation.expectedEnd(b));
  const failed = working.find(({ failure }) => failure);
  if (failed || !station.allowsOverlap) return (failed ?? working.at(-1))?.key;
  return working.length >= station.processCapacity ? working[0].key : undefined;
}

function resourcesNow({ history: { floor }, worklist, stations }: Situation, aside: string | undefined): Resource[] {
  const resources = worklist.resources().map(({ end: _end, ...resource }): Resource => {
    if (resource.kind !== "labware") return resource;
    const isPlaced = floor.isSettled(resource.name, resource.start);
    const start = resource.name === aside ? undefined : isPlaced ? floor.placeOf(resource.name) : resource.start;
    return { ...resource, start };
  });
  const named = new Set(resources.map(({ name }) => name));
  const at = { file: "", line: 1, column: 1 };
  // A pool's members come from the lab file, and labware may be on them by now.
  const members = [...stations.keys()].filter((name) => !named.has(name));
  return [
    ...resources,
    ...members.map((name): Resource => ({ name, kind: "device", class: "", at, properties: {} })),
    { name: UNDER_WAY, kind: "device", class: "", at, properties: { implied: true, capacity: 1e6 } },
  ];
}

export function remainderOf(situation: Situation, allowances: Allowances): Remainder {
  const { now, history, worklist } = situation;
  const [commands, constraints, ids, steps] = [
    [] as Command[],
    [] as Constraint[],
    new Map<string, number>(),
    new Map<number, Step>(),
  ];
  const startNow = (device: string, duration: number, at: Command["at"]): number => {
    const id = commands.length + 1;
    commands.push({ id, device, action: "go on", labware: [], params: {}, duration, estimated: true, after: [], at });
    constraints.push({ kind: "max_wait", seconds: 0, to: id, at });
    return id;
  };
  for (const attempt of history.underWay)
    ids.set(attempt.key, startNow(UNDER_WAY, Math.max(0, situation.expectedEnd(attempt) - now), attempt.order.at));

  const unsent = worklist.unsent();
  const ties = unsent.flatMap(({ key }) => worklist.tiesTo(key));
  const openers = new Map<Tie, number>();
  for (const tie of ties) {
    const opener = tie.constraint.kind === "reserve" && history.attempts.get(tie.from ?? "");
    if (opener) openers.set(tie, startNow(opener.device, 0, tie.constraint.at));
  }
  const blockers = new Map([...situation.stations.keys()].map((device) => [device, firstToFree(situation, device)]));
  for (const step of unsent) {
    const id = commands.length + 1;
    const after = [...step.after, blockers.get(step.command.device) ?? ""].flatMap((key) => ids.get(key) ?? []);
    commands.push({ ...step.command, id, after });
    ids.set(step.key, id);
    steps.set(id, step);
  }

  for (const tie of ties) {
    const [to, begun] = [
      ids.get(tie.to) as number,
      tie.from === undefined ? undefined : history.attempts.get(tie.from),
    ];
    // Where the gap has opened, it is counted from now.
    const opened = tie.from === undefined ? 0 : begun && (tie.constraint.fromEdge ? begun.start : begun.end);
    const from = openers.get(tie) ?? (opened === undefined ? ids.get(tie.from ?? "") : undefined);
    const constraint: Constraint = {
      ...tie.constraint,
      from,
      to,
      fromEdge: from === undefined ? undefined : tie.constraint.fromEdge,
    };
    const [elapsed, allowance] = [opened === undefined ? 0 : now - opened, begun ? allowances.begun : allowances.later];
    if (constraint.kind === "min_wait") constraint.seconds = Math.max(0, constraint.seconds - elapsed);
    if (constraint.kind === "max_wait") constraint.seconds = Math.max(0, constraint.seconds - elapsed) + allowance;
    if (constraint.kind === "direct_after" && allowance > 0) {
      if (allowance < Infinity) constraints.push({ ...constraint, kind: "max_wait", seconds: allowance });
    } else if (constraint.kind !== "max_wait" || allowance < Infinity) constraints.push(constraint);
  }
  const { process } = worklist.forecast?.steps ?? worklist.given;
  const resources = resourcesNow(situation, allowances.aside);
  return { protocol: { file: "", process, resources, commands, constraints, diagnostics: [] }, steps };
}
