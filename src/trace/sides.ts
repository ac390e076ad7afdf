// Cuts from a whole path the part that differs from the path that it left.
import type { Command, Decision, Params, Side } from "../lab/records.ts";
import type { Trace } from "./trace.ts";

/** A side that runs away must not swell the trace. */
const MOST_COMMANDS = 1000;

export interface PathAt {
  readonly trace: Trace;
  readonly decision: Decision;
}

/** What a command has in common with itself on another path, where the numbering differs. */
const likeness = ({ device, action, labware, params, duration, at }: Command): string =>
  JSON.stringify([device, action, labware, params, duration, at]).replace(/#\d+/g, "#");

/** How many commands each path has after its decision before they do the same again: the nearest such meeting. */
function meeting(base: PathAt, other: PathAt): [onBase: number, onOther: number] | undefined {
  const paths = [base, other].map(({ trace, decision }) => ({
    commands: trace.commands,
    start: decision.follows,
    seen: new Map<string, number>(),
  }));
  for (let depth = 0; paths.some(({ commands, start }) => start + depth < commands.length); depth++) {
    for (const [index, { commands, start, seen }] of paths.entries()) {
      if (start + depth >= commands.length) continue;
      const key = likeness(commands[start + depth]);
      const match = paths[1 - index].seen.get(key);
      if (match !== undefined) return index === 0 ? [depth, match] : [match, depth];
      if (!seen.has(key)) seen.set(key, depth);
    }
  }
  return undefined;
}

/** `decisions` holds all the later ones of the path, since the search may yet find a side for any; see `pruneSide`. */
export function sideOf(base: PathAt, other: PathAt): Side {
  const { trace, decision } = other;
  const { follows } = decision;
  const [onBase, length = trace.commands.length - follows] = meeting(base, other) ?? [];
  const commands = trace.commands.slice(follows, follows + Math.min(length, MOST_COMMANDS));
  const readings: Params = {};
  for (const { assumed } of trace.decisions.slice(0, decision.id)) Object.assign(readings, assumed);
  return {
    status: "followed",
    readings,
    follows,
    commands,
    ...(length > commands.length && { omitted: length - commands.length }),
    constraints: trace.constraints.filter(({ to }) => to > follows && to <= follows + commands.length),
    decisions: trace.decisions.slice(decision.id),
    ...(onBase !== undefined && { rejoins: base.decision.follows + onBase + 1 }),
  };
}

/** Keeps the decisions among the side's own commands, and those that have a side to show. `placed` appear elsewhere. */
export function pruneSide(side: Side, placed: Set<Decision>): void {
  const end = (side.follows ?? 0) + side.commands.length;
  side.decisions = side.decisions.filter(
    (decision) => !placed.has(decision) && (decision.otherSide || decision.follows <= end),
  );
  for (const decision of side.decisions) placed.add(decision);
}
