import type { Trace, TraceOptions } from "../../src/index.ts";

export type Readings = NonNullable<TraceOptions["readings"]>;

/** The commands that wait, however indirectly, for any of `roots`. */
export function descendantsOf({ commands }: Trace, roots: readonly number[]): Set<number> {
  const found = new Set<number>();
  for (const { id, after } of commands) if (after.some((one) => found.has(one) || roots.includes(one))) found.add(id);
  return found;
}

/** Each command as a live run knows it from one forecast to the next: by its turn, its content and its predecessors. */
function fingerprintsOf({ commands }: Trace): string[] {
  const turns = new Map<string, number>();
  const lastOn = new Map<string, string>();
  const visitorsOf = new Map<string, string[]>();
  const turnOn = (subject: string): string => {
    turns.set(subject, (turns.get(subject) ?? 0) + 1);
    return `${subject}@${turns.get(subject)}`;
  };
  return commands.map(({ device, action, labware, params, duration, move }) => {
    const [identity] = (labware.length > 0 ? labware : [device]).map(turnOn);
    const predecessors = labware.map((piece) => lastOn.get(piece));
    for (const piece of labware) lastOn.set(piece, identity);
    for (const involved of new Set([device, move?.from?.device ?? device, move?.to.device ?? device])) {
      const isTurningPoint = involved === device && (labware.length === 0 || device === "strict");
      predecessors.push(lastOn.get(involved), ...(isTurningPoint ? (visitorsOf.get(involved) ?? []) : []));
      if (isTurningPoint) lastOn.set(involved, identity);
      visitorsOf.set(involved, isTurningPoint ? [] : [...(visitorsOf.get(involved) ?? []), identity]);
    }
    return JSON.stringify([identity, device, action, labware, params, duration, move, predecessors]).replace(
      /#\d+/g,
      "#",
    );
  });
}

/** The commands that `key`, of the form `labware.action@turn` or `label@turn`, gives a reading for. */
function commandsNamed({ commands }: Trace, key: string): number[] {
  const [name, turn] = key.split("@");
  const named = commands.filter(
    ({ labware, action, label }) => label === name || labware.some((piece) => `${piece}.${action}` === name),
  );
  return named.slice(Number(turn) - 1, Number(turn)).map(({ id }) => id);
}

/** Of two runs whose readings differ only at `key`: the commands that the first would send before that reading comes. */
export function sentEarly(one: Trace, other: Trace, key: string): { wrongly: string[]; rightly: number } {
  const roots = commandsNamed(one, key);
  const [held, others] = [descendantsOf(one, roots), new Set(fingerprintsOf(other))];
  const early = fingerprintsOf(one).filter((_, index) => !held.has(index + 1));
  return {
    wrongly: early.filter((fingerprint) => !others.has(fingerprint)),
    rightly: roots.length === 0 ? 0 : early.length - roots[0],
  };
}
