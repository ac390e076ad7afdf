// Derived transport: the moves that bring labware to its steps, and what an instrument does around them.
import type { Lab, Step } from "./lab.ts";
import type { Ledger } from "./ledger.ts";
import { Device, type Labware, type Spot } from "./places.ts";

export interface Chore {
  readonly action: string;
  readonly duration: number;
}

/** What a device does before and after labware passes in or out. */
interface Door {
  readonly opening: readonly Chore[];
  readonly closing: readonly Chore[];
}

/** The steps that one action stands for. `action` is the one of them that takes its parameters and its time. */
export interface Routine {
  readonly action: string;
  readonly entry?: Door;
  readonly before: readonly Chore[];
  readonly after: readonly Chore[];
  readonly exit?: Door;
}

export interface Trip {
  readonly labware: Labware;
  readonly target: Spot;
  readonly mover: Device;
  readonly action: string;
  readonly duration: number;
  readonly isEstimated: boolean;
  readonly label?: string;
  /** Further commands that it waits for. */
  readonly after: readonly number[];
}

const MOVE = "move";

/** Returns a fault as text. A "move" before the main step is the labware's arrival, and one after it is its departure. */
export function routineOf(
  action: string,
  steps: readonly string[],
  estimateOf: (step: string) => number | undefined,
): Routine | string {
  const mains = steps.filter((step) =>
    steps.includes(action) ? step === action : step !== MOVE && estimateOf(step) === undefined,
  );
  if (mains.length !== 1) return `must name '${action}' itself, or exactly one step that has no entry in estimates`;
  const [main, move] = [steps.indexOf(mains[0]), steps.indexOf(MOVE)];
  if (move !== steps.lastIndexOf(MOVE)) return `may have only one '${MOVE}'`;
  const unknown = steps.find((step) => step !== MOVE && step !== mains[0] && estimateOf(step) === undefined);
  if (unknown !== undefined) return `has '${unknown}', which needs an entry in estimates`;
  const chores = (from: number, to?: number): Chore[] =>
    steps.slice(from, to).map((step) => ({ action: step, duration: estimateOf(step) ?? 0 }));
  const [arrives, departs] = [move >= 0 && move < main, move > main];
  return {
    action: mains[0],
    entry: arrives ? { opening: chores(0, move), closing: chores(move + 1, main) } : undefined,
    before: arrives ? [] : chores(0, main),
    after: departs ? [] : chores(main + 1),
    exit: departs ? { opening: chores(main + 1, move), closing: chores(move + 1) } : undefined,
  };
}

export const isAt = ({ spot }: Labware, { device, position }: Spot): boolean =>
  spot !== undefined && device.includes(spot.device) && (position === undefined || position === spot.position);

type PlainStep = Pick<Step, "device" | "action" | "labware" | "duration"> & Partial<Step>;

export class Transport {
  /** The door that each piece must pass when it next leaves. */
  private readonly exits = new Map<Labware, { device: Device; door: Door }>();
  private readonly standIns = new Map<Device, Device>();
  /** What each command that was made here waits for. */
  private readonly predecessors = new Map<number, readonly number[]>();

  constructor(
    private readonly lab: Lab,
    private readonly ledger: Ledger,
  ) {}

  perform(step: PlainStep, after: readonly number[]): number {
    let all = after;
    const id = this.lab.perform({
      params: {},
      units: undefined,
      isEstimated: false,
      label: undefined,
      relations: [],
      move: undefined,
      ...step,
      readingsNeeded: (anyway) => {
        all = [...anyway, ...after];
        return after;
      },
    });
    this.predecessors.set(id, all);
    return id;
  }

  /** Whether `later` waits for `earlier`, through commands that were made here. */
  waitsFor(later: number, earlier: number): boolean {
    const reached = new Set([later]);
    for (const id of reached) {
      if (id === earlier) return true;
      for (const before of this.predecessors.get(id) ?? []) if (before >= earlier) reached.add(before);
    }
    return false;
  }

  /** Returns the move's id. */
  carry({ labware, target, mover, after, ...step }: Trip, entry?: Door): number {
    const params = {
      target: target.device.resource.name,
      ...(target.position !== undefined && { position: target.position }),
    };
    const move = { source: undefined, target, lidded: undefined };
    const perform = (): number => this.perform({ ...step, device: mover, labware: [labware], params, move }, after);
    if (mover === target.device && mover === labware.spot?.device) return perform();
    // Within one device, no door need open twice.
    const isSameDevice = this.exits.get(labware)?.device === target.device;
    return this.depart(labware, after, () =>
      entry && !isSameDevice ? this.through(target.device, entry, labware, after, perform) : perform(),
    );
  }

  /** Makes a move, with the door that the labware's last step has left for it to pass. */
  depart<Result>(labware: Labware, after: readonly number[], move: () => Result): Result {
    const exit = this.exits.get(labware);
    this.exits.delete(labware);
    return exit ? this.through(exit.device, exit.door, labware, after, move) : move();
  }

  /** Makes the main step, between the chores that come before and after it. */
  work<Result>(
    device: Device,
    labware: readonly Labware[],
    routine: Routine | undefined,
    after: readonly number[],
    main: () => Result,
  ): Result {
    if (!routine) return main();
    let previous = after;
    const doChores = (chores: readonly Chore[]): void => {
      for (const chore of chores) previous = [this.perform({ ...chore, device, labware, isEstimated: true }, previous)];
    };
    doChores(routine.before);
    const result = main();
    previous = [this.ledger.commandCount];
    doChores(routine.after);
    if (routine.exit) for (const piece of labware) this.exits.set(piece, { device, door: routine.exit });
    return result;
  }

  /** From the start of `from` to the end of `to`, nothing else may have this part of their device. */
  reserve(part: string, from: number, to: number): void {
    this.ledger.addConstraint({ kind: "reserve", part, from, to, at: this.ledger.supervisor.location() });
  }

  private through<Result>(
    device: Device,
    { opening, closing }: Door,
    labware: Labware,
    after: readonly number[],
    move: () => Result,
  ): Result {
    // A door's steps belong to the labware's chain, so that other plates are not held to program order.
    // The labware is outside for some of them, which only a device that reaches anywhere may allow.
    const standIn =
      this.standIns.get(device) ?? new Device(device.resource, { ...device.traits, reachesAnywhere: true });
    this.standIns.set(device, standIn);
    const doChore = (chore: Chore): number =>
      this.perform({ ...chore, device: standIn, labware: [labware], isEstimated: true }, after);
    const first = opening.map(doChore).at(0);
    const result = move();
    const last = closing.map(doChore).at(-1);
    if (first !== undefined && last !== undefined) this.reserve("door", first, last);
    return result;
  }
}
