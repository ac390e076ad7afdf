// Small random protocols and labs, as traces, with everything in them that the planner has to respect.
import type { Command, Constraint, Place, Resource } from "../../src/lab/records.ts";
import type { LabDevice, LabFile } from "../../src/lab-file/lab-file.ts";
import { below, seededRandom } from "../../src/plan/search/random.ts";
import type { Protocol } from "../../src/plan/workcell.ts";

const placeAt = (line: number, file = "random.py") => ({ file, line, column: 1 });

export function randomCase(seed: number): { protocols: Protocol[]; lab: LabFile } {
  const random = seededRandom(seed);
  const [upTo, chance] = [(most: number) => below(most + 1, random), (share: number) => random() < share];
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length, random)];
  const device = (name: string, fields: Partial<LabDevice>): LabDevice => ({
    name,
    allowsOverlap: true,
    limits: [],
    at: placeAt(1, "lab.yaml"),
    ...fields,
  });
  const machines = ["a", "b", "c", "d"].map((name, index) => {
    const capacity = pick([1, 1, 1, 2, 3]);
    return device(name, {
      type: index < 2 ? "Reader" : "Washer",
      capacity,
      processCapacity: chance(0.3) ? 1 + upTo(2) : undefined,
      allowsOverlap: chance(0.8),
      minCapacity: index === 3 && capacity > 1 && chance(0.4) ? 2 : undefined,
      positions: chance(0.2) ? [0, 1, 2] : undefined,
    });
  });
  const devices = [
    device("hotel", { capacity: 4 + upTo(4) }),
    device("arm", { capacity: 1 }),
    device("rail", { capacity: 1 }),
    ...machines,
  ];
  const moveTime = pick([0, 0, 5, 20]);
  let shelf = 0;

  const protocol = (): Protocol => {
    const resource = (name: string, fields: Partial<Resource>): Resource => ({
      name,
      kind: "device",
      class: "Device",
      at: placeAt(1),
      properties: {},
      ...fields,
    });
    const plates = Array.from({ length: 1 + upTo(2) }, (_, index) => {
      const start: Place = chance(0.85) ? { device: "hotel", position: shelf++ } : { device: pick(["a", "c", "pool"]) };
      return resource(`p${index}`, {
        kind: "labware",
        start,
        end: start,
        properties: chance(0.2) ? { priority: upTo(3) } : {},
      });
    });
    const [commands, constraints, last]: [Command[], Constraint[], Map<Resource, number>] = [[], [], new Map()];
    const add = (pieces: Resource[], name: string, duration: number, to?: Place): void => {
      const id = commands.length + 1;
      const after = [
        ...pieces.flatMap((piece) => last.get(piece) ?? []),
        ...(id > 1 && chance(0.08) ? [1 + upTo(id - 2)] : []),
      ];
      const from = chance(0.8) ? last.get(pieces[0]) : after.at(-1);
      const gap = {
        from,
        to: id,
        at: placeAt(id),
        ...(chance(0.1) && { fromEdge: "start" as const }),
        ...(chance(0.1) && { toEdge: "end" as const }),
      };
      if (chance(0.2)) constraints.push({ ...gap, kind: "max_wait", seconds: pick([0, 30, 100, 300]) });
      if (chance(0.08)) constraints.push({ ...gap, kind: "min_wait", seconds: pick([0.1, 10, 50]) });
      if (chance(0.05)) constraints.push({ from, to: id, at: gap.at, kind: "direct_after" });
      if (chance(0.05)) constraints.push({ ...gap, kind: "wait_cost", cost: pick([0.5, 40]) });
      if (!to && chance(0.15)) {
        const opening = commands.findLast((earlier) => earlier.device === name && name !== "pool" && chance(0.5));
        constraints.push({ from: opening?.id ?? id, to: id, at: gap.at, kind: "reserve", part: `door ${id % 2}` });
      }
      const labware = pieces.map((piece) => piece.name);
      commands.push({
        id,
        device: name,
        action: to ? "move" : "work",
        labware,
        params: {},
        duration,
        after,
        ...(to && { move: { to } }),
        at: placeAt(id),
      });
      for (const piece of pieces) {
        last.set(piece, id);
        piece.end = to ?? piece.end;
      }
    };
    const move = (piece: Resource, to: Place) => add([piece], chance(0.85) ? "arm" : "rail", moveTime, to);
    for (let visits = 1 + upTo(5); visits > 0; visits--) {
      const [name, pieces] = [
        pick(["a", "b", "c", "d", "pool"]),
        [...new Set([pick(plates), ...(chance(0.1) ? [pick(plates)] : [])])],
      ];
      for (const piece of pieces)
        if (chance(0.95)) move(piece, { device: name, ...(chance(0.15) && { position: upTo(1) }) });
      add(chance(0.05) ? [] : pieces, name, name === "d" ? 60 : pick([0, 1 / 3, 10, 45, 120]));
      for (const piece of pieces)
        if (chance(0.5)) move(piece, { device: "hotel", ...(chance(0.1) && { position: upTo(3) }) });
    }
    for (const piece of plates) if (piece.end?.device !== "hotel" && chance(0.9)) move(piece, { device: "hotel" });
    const resources = [
      ...devices.map(({ name }) => resource(name, {})),
      resource("pool", { class: "Reader", pool: true }),
      ...plates,
    ];
    return {
      file: "random.py",
      process: { name: "Random", class: "Random", priority: upTo(1) },
      resources,
      commands,
      constraints,
      diagnostics: [],
    };
  };
  return { protocols: Array.from({ length: pick([1, 1, 2]) }, protocol), lab: { file: "lab.yaml", devices } };
}
