// The lab model's front door: dialects declare resources and hand it steps, and it records commands.
import type { Location } from "../common/diagnostic.ts";
import { didYouMean } from "../common/nearest-name.ts";
import { LabCheck, type LabRules } from "./bounds.ts";
import { Holds } from "./holds.ts";
import type { Ledger } from "./ledger.ts";
import { Tracker } from "./liquids/tracker.ts";
import { Order } from "./order.ts";
import { Device, type DeviceTraits, Labware, Places, type Spot } from "./places.ts";
import type { Command, Params, Resource, Timing } from "./records.ts";
import { Waits } from "./waits.ts";

export interface Step {
  readonly device: Device;
  readonly action: string;
  readonly labware: readonly Labware[];
  readonly params: Params;
  readonly units: Record<string, string> | undefined;
  readonly duration: number;
  readonly isEstimated: boolean;
  readonly label: string | undefined;
  /** Each ties this step to the earlier one with that label. */
  readonly relations: readonly { label: string; timing: Timing }[];
  readonly move: { source: Spot | undefined; target: Spot; lidded: boolean | undefined } | undefined;
  /** Given the commands that it waits for anyway, the further ones whose readings it needs. */
  readonly readingsNeeded: (after: readonly number[]) => readonly number[];
}

interface Tie {
  readonly from: number;
  readonly timing: Timing;
}

/** Ascending, and each once. Most commands wait for one or two. */
function inOrder(ids: number[]): number[] {
  if (ids.length < 2 || (ids.length === 2 && ids[0] < ids[1])) return ids;
  return ids.sort((a, b) => a - b).filter((id, at) => id !== ids[at - 1]);
}

export class Lab {
  readonly places: Places;
  readonly liquids: Tracker;
  readonly waits: Waits;
  readonly holds = new Holds();
  private readonly order = new Order(this.holds);
  private readonly devices = new Map<string, Device>();
  private readonly labware = new Map<string, Labware>();
  private readonly labels = new Map<string, number>();
  /** What a session's earlier cells declared. People run a cell again, so its names may be taken again. */
  private fromEarlierCells = new WeakSet<Device | Labware>();
  private labCheck: LabCheck | undefined = undefined;
  /** The open block of steps that follow each other directly. A block within it adds nothing. */
  private chain: { at: Location; depth: number; last: number | undefined } | undefined = undefined;

  constructor(private readonly ledger: Ledger) {
    this.places = new Places(ledger);
    this.liquids = new Tracker(ledger);
    this.waits = new Waits(ledger);
  }

  holdTo(rules: LabRules): void {
    this.labCheck = new LabCheck(rules, this.ledger);
  }

  /** Until `endChain`, each step starts as the one before it ends. */
  startChain(): void {
    this.chain ??= { at: this.ledger.supervisor.location(), depth: 0, last: undefined };
    this.chain.depth++;
  }

  endChain(): void {
    if (this.chain && --this.chain.depth === 0) this.chain = undefined;
  }

  /** On instruments, labware that has been used is somewhere in the lab, and keeps its name. */
  startCell(isLive: boolean): void {
    // A limit may have ended the last cell inside a block.
    this.chain = undefined;
    const labware = [...this.labware.values()].filter(({ isInUse }) => !(isLive && isInUse));
    this.fromEarlierCells = new WeakSet([...this.devices.values(), ...labware]);
  }

  get isInChain(): boolean {
    return this.chain !== undefined;
  }

  hasName(name: string): boolean {
    const isHeld = (holder?: Device | Labware): boolean => holder !== undefined && !this.fromEarlierCells.has(holder);
    return isHeld(this.devices.get(name)) || isHeld(this.labware.get(name));
  }

  deviceNamed(name: string): Device | undefined {
    return this.devices.get(name);
  }

  labwareOn(device: Device): Labware[] {
    return [...this.labware.values()].filter(({ spot }) => spot?.device === device);
  }

  deviceNames(): Iterable<string> {
    return this.devices.keys();
  }

  /** A name that was declared before means the same instrument, perhaps in another role. */
  addDevice(resource: Resource, traits: DeviceTraits): Device {
    const known = this.devices.get(resource.name);
    if (known) {
      this.fromEarlierCells.delete(known);
      return known;
    }
    resource.classes = traits.classes.filter((name) => name !== "object");
    if (traits.reachesAnywhere) resource.reachesAnywhere = true;
    const device = new Device(resource, traits);
    this.devices.set(resource.name, device);
    this.ledger.noteResource(resource);
    return device;
  }

  addLabware(resource: Resource, isFetched: boolean): Labware {
    const rival = this.labware.get(resource.name);
    if (rival && this.fromEarlierCells.has(rival)) {
      this.places.withdraw(rival);
      const message = `${resource.name} replaces the labware of that name from an earlier cell`;
      this.ledger.report("warning", "resource", message, { at: resource.at }, resource.name);
    } else if (rival) {
      const message = `there is already labware named '${resource.name}' (line ${rival.resource.at.line}); each piece needs a name of its own`;
      this.ledger.report("error", "resource", message);
    }
    if (isFetched) resource.fetched = true;
    const labware = new Labware(resource, isFetched);
    this.labware.set(resource.name, labware);
    this.ledger.noteResource(resource);
    return labware;
  }

  /** Returns the command's id. */
  perform(step: Step): number {
    const { device, action, labware, move, label } = step;
    const id = this.ledger.commandCount + 1;
    this.ledger.supervisor.allow(id);
    const at = this.ledger.supervisor.location();
    const visited = move ? [...labware.flatMap(({ spot }) => spot?.device ?? []), move.target.device] : [];
    this.labCheck?.check({ ...step, estimated: step.isEstimated || undefined }, device, visited);
    const ties = this.tiesOf(step);
    const moves = labware.map((piece) =>
      move ? this.places.move(piece, move.source, move.target, move.lidded) : this.places.use(piece, device, action),
    );
    // In a live run an error halts, and a session goes on after that. So the step enters the order only now.
    const labelled = this.addConstraints(labware, ties, id, at).concat(this.extendChain(id));
    const after = this.order.enter(id, device, labware, visited).concat(labelled);
    const command: Command = {
      id,
      device: device.resource.name,
      action,
      labware: labware.map(({ resource }) => resource.name),
      params: step.params,
      units: step.units,
      duration: step.duration,
      estimated: step.isEstimated || undefined,
      after: inOrder(after.concat(step.readingsNeeded(after))),
      label,
      move: moves[0] ?? undefined,
      effect: this.liquids.takeEffect(),
      at,
    };
    this.ledger.addCommand(command);
    if (label !== undefined) this.labels.set(label, id);
    return id;
  }

  /** Returns the command that the step must follow directly, if any. */
  private extendChain(to: number): number[] {
    if (!this.chain) return [];
    const { last: from, at } = this.chain;
    this.chain.last = to;
    if (from === undefined) return [];
    this.waits.add({ kind: "direct_after", from, to, at });
    return [from];
  }

  /** Returns the labelled commands that the step is tied to. */
  private addConstraints(labware: readonly Labware[], ties: readonly Tie[], to: number, at: Location): number[] {
    for (const piece of labware) this.waits.close(piece, this.order.lastOn(piece), to, false);
    for (const { from, timing } of ties) this.waits.add({ ...timing, from, to, at });
    return ties.map(({ from }) => from);
  }

  private tiesOf({ relations }: Step): Tie[] {
    return relations.flatMap(({ label, timing }) => {
      const from = this.labels.get(label);
      if (from !== undefined) return { from, timing };
      const message = `no earlier step has the label '${label}'${didYouMean(label, this.labels.keys())}`;
      this.ledger.report("error", "relation", message);
      return [];
    });
  }
}
