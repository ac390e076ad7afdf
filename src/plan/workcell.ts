// Matches the devices that protocols name with those of the lab, and assumes what no lab file says.

import type { Diagnostic, Location } from "../common/diagnostic.ts";
import { didYouMean } from "../common/nearest-name.ts";
import type { Bound } from "../lab/bounds.ts";
import { GENERAL_CLASSES } from "../lab/places.ts";
import type { Resource } from "../lab/records.ts";
import type { LabDevice, LabFile } from "../lab-file/lab-file.ts";
import type { Trace } from "../trace/trace.ts";

/** What the planner needs of a trace. */
export type Protocol = Pick<Trace, "file" | "process" | "resources" | "commands" | "constraints" | "diagnostics">;

/** A real device, with nothing about it left open. */
export interface Station {
  readonly name: string;
  readonly capacity: number;
  readonly processCapacity: number;
  readonly allowsOverlap: boolean;
  readonly minCapacity: number;
  readonly positions: readonly (string | number)[] | undefined;
  readonly limits: readonly Bound[];
  /** Neither the lab file nor the protocol gives its capacity. */
  readonly isAssumed: boolean;
  /** It is storage, and is assumed to have room for all that comes. */
  readonly isBoundless: boolean;
  /** It has a driver, which must be told a position even where the protocol names none. */
  readonly isDriven: boolean;
  readonly at: Location;
}

export interface Workcell {
  readonly stations: readonly Station[];
  /** For each protocol, the stations that each of its device names may stand for. */
  readonly candidates: readonly ReadonlyMap<string, readonly number[]>[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Where labware stands whose start position names no device. No lab file lists it. */
const BENCH = "bench";
const HOLDS_MANY = /storage|hotel|incubat|fridge|freezer|stacker|human|^bench$/i;

/** What the protocols ask of one device. */
class Demand {
  readonly resources: Resource[] = [];
  readonly positions = new Set<string>();
  readonly visitors = new Set<string>();
  starters = 0;
  finishers = 0;
  unmoved = 0;
  widestStep = 1;
  carries = false;

  /** The least that could do, except that storage has room for all that comes. */
  assumedCapacity(holdsMany: boolean): number {
    const least = Math.max(this.starters, this.finishers, this.positions.size, this.unmoved + this.widestStep);
    if (holdsMany) return Math.max(least, this.visitors.size + this.positions.size - this.starters, this.visitors.size);
    return Math.max(1, this.positions.size, Math.min(least, this.visitors.size));
  }
}

const classesOf = (resource: Resource): readonly string[] => resource.classes ?? [resource.class];

function poolMembers(pool: Resource, protocol: Protocol, lab: LabFile | undefined): string[] {
  const declared = protocol.resources
    .filter((other) => other.kind === "device" && !other.pool && classesOf(other).includes(pool.class))
    .map(({ name }) => name);
  if (!lab) return declared.length > 0 ? declared : [pool.name];
  const exact = lab.devices.filter(({ name, type }) => type === pool.class || declared.includes(name));
  const bases = classesOf(pool).filter((name) => !GENERAL_CLASSES.includes(name));
  const related = lab.devices.filter(({ type }) => type !== undefined && bases.includes(type));
  return (exact.length > 0 ? exact : related).map(({ name }) => name);
}

function missingDevice(resource: Resource, lab: LabFile): Diagnostic {
  const [names, types] = [lab.devices.map(({ name }) => name), lab.devices.flatMap(({ type }) => type ?? [])];
  const message = resource.pool
    ? `${lab.file} has no device of the type ${resource.class}${didYouMean(resource.class, types)}`
    : `${lab.file} has no device named '${resource.name}'${didYouMean(resource.name, names)}`;
  return { severity: "error", code: "lab", message, at: resource.at };
}

function noteDemands(protocol: Protocol, number: number, demandsOn: (device: string) => Demand[]): void {
  const moved = new Set<string>();
  const visit = (labware: string, device: string, position: string | number | undefined): Demand[] => {
    for (const demand of demandsOn(device)) {
      demand.visitors.add(`${number} ${labware}`);
      if (position !== undefined) demand.positions.add(String(position));
    }
    return demandsOn(device);
  };
  for (const { device, labware, move } of protocol.commands) {
    for (const demand of demandsOn(device)) {
      if (move) demand.carries ||= move.to.device !== device;
      else demand.widestStep = Math.max(demand.widestStep, labware.length);
    }
    if (!move) continue;
    for (const piece of labware) {
      moved.add(piece);
      visit(piece, move.to.device, move.to.position);
    }
  }
  for (const { name, start } of protocol.resources) {
    if (!start) continue;
    for (const demand of visit(name, start.device, start.position)) {
      demand.starters++;
      if (!moved.has(name)) demand.unmoved++;
    }
  }
  for (const { end } of protocol.resources) if (end) for (const demand of demandsOn(end.device)) demand.finishers++;
}

function stationOf(name: string, demand: Demand, device: LabDevice | undefined): Station {
  const { resources } = demand;
  const declared = resources.map(({ properties }) => properties.capacity).find(Number.isSafeInteger);
  const given = device?.capacity ?? (typeof declared === "number" && declared >= 0 ? declared : undefined);
  const minCapacity = device?.minCapacity ?? 1;
  const names = [name, device?.type ?? "", ...resources.flatMap(classesOf)];
  const holdsMany = names.some((word) => HOLDS_MANY.test(word));
  const capacity = given ?? Math.max(minCapacity, demand.assumedCapacity(holdsMany));
  const isPerson = given === undefined && names.some((word) => /human/i.test(word));
  return {
    name,
    capacity,
    processCapacity: device?.processCapacity ?? (demand.carries || isPerson ? 1 : Math.max(1, capacity)),
    allowsOverlap: device?.allowsOverlap ?? true,
    minCapacity,
    positions: device?.positions,
    limits: device?.limits ?? [],
    isAssumed: given === undefined,
    isBoundless: given === undefined && holdsMany,
    isDriven: device?.driver !== undefined,
    at: device?.at ?? resources[0].at,
  };
}

/** Holds only the devices that the protocols use, in the order of the lab file. */
export function workcellFor(protocols: readonly Protocol[], lab: LabFile | undefined): Workcell {
  const inLab = new Map(lab?.devices.map((device) => [device.name, device]));
  const demands = new Map<string, Demand>();
  const diagnostics: Diagnostic[] = [];
  const names = protocols.map((protocol, number) => {
    const devices = new Map(protocol.resources.flatMap((one) => (one.kind === "device" ? [[one.name, one]] : [])));
    const members = new Map<string, string[]>();
    const found = new Map<string, Demand[]>();
    const look = (resource: Resource): Demand[] => {
      const wanted = resource.pool ? poolMembers(resource, protocol, lab) : [resource.name];
      const isImplied = resource.properties.implied === true || resource.name === BENCH;
      const present = wanted.filter((name) => !lab || inLab.has(name) || isImplied);
      if (lab && present.length === 0) diagnostics.push(missingDevice(resource, lab));
      members.set(resource.name, present);
      return present.map((name) => {
        const demand = demands.get(name) ?? new Demand();
        demands.set(name, demand);
        demand.resources.push(devices.get(name) ?? resource);
        return demand;
      });
    };
    noteDemands(protocol, number, (name) => {
      const resource = devices.get(name);
      if (resource && !found.has(name)) found.set(name, look(resource));
      return found.get(name) ?? [];
    });
    return members;
  });
  const order = [...new Set([...inLab.keys(), ...demands.keys()])].filter((name) => demands.has(name));
  const numbers = new Map(order.map((name, index) => [name, index]));
  return {
    stations: order.map((name) => stationOf(name, demands.get(name) as Demand, inLab.get(name))),
    candidates: names.map(
      (members) => new Map([...members].map(([name, all]) => [name, all.map((one) => numbers.get(one) as number)])),
    ),
    diagnostics,
  };
}
