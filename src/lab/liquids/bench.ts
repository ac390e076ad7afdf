import type { LabwareDefinition } from "../geometry/definition.ts";
import { type ChangeKind, type Effect, record, Vessels, WASTE } from "./effects.ts";
import { type FaultListener, type LiquidFaultKind, shown } from "./faults.ts";
import { type Labware, type LabwareUse, labelOf, type Tip, useOf, type VesselState, type Well } from "./labware.ts";
import { NO_LIQUIDS, SLACK, toAmount, toMicrolitres } from "./mixture.ts";

export interface Liquid {
  readonly name: string;
  /** A tip that carries a sample to where it does not belong is a fault; a reagent may go anywhere. */
  readonly role: "sample" | "reagent";
}

/** The amount that each of some vessels gives to, or gets from, a well. Several may share one well. */
export type Flow = readonly { well: Well; vessel: number; amount: number }[];

export interface Snapshot {
  readonly vessels: Vessels;
  readonly states: readonly VesselState[];
}

/** All states have every field, in one order, which keeps them fast to read and to copy. */
const copyOf = (state: VesselState, tip: Tip | undefined, layers: VesselState["layers"]): VesselState => ({
  isDeclared: state.isDeclared,
  isTouched: state.isTouched,
  needed: state.needed,
  peak: state.peak,
  start: state.start,
  added: state.added,
  tipsTaken: state.tipsTaken,
  tip,
  layers,
});

const UNTOUCHED = copyOf({}, undefined, undefined);

/** A flow whose wells all differ, as they do everywhere but in a trough, is its own totals. */
function totalsByWell(flow: Flow): readonly { well: Well; amount: number }[] {
  if (flow.every(({ well }, at) => at === 0 || well.vessel > flow[at - 1].well.vessel)) return flow;
  const totals: { well: Well; amount: number }[] = [];
  for (const { well, amount } of flow) {
    const total = totals.findLast((one) => one.well === well);
    if (total) total.amount += amount;
    else totals.push({ well, amount });
  }
  return totals;
}

/** All the liquids and tips of one run. Volumes that dialects pass and get are µL; an `amount` is femtolitres. */
export class Bench {
  readonly labware: Labware[] = [];
  readonly liquids: Liquid[] = [];
  readonly vessels = new Vessels();
  private readonly states: VesselState[] = [UNTOUCHED];
  private readonly liquidNumbers = new Map<string, number>();
  private effect: Effect = [];
  /** Counts the times that a fresh tip appeared, after which a rack that was spent may not be. */
  restocks = 0;

  constructor(private readonly listener: FaultListener) {}

  /** A tip rack starts full. Wells start undeclared. */
  addLabware(name: string, definition: LabwareDefinition, place?: string): Labware {
    return this.add({ name, use: useOf(definition), definition, place }, definition.wells);
  }

  /** One well, or one place for a tip, that has no geometry. */
  addContainer(name: string, use: LabwareUse, capacity: number, place?: string): Well {
    return this.add({ name, use, place }, [{ name: "", capacity }]).wells[0];
  }

  /** An empty well, or place for a tip, that is in no labware yet. The set-up sheet leaves it out until it is gathered. */
  addLooseWell(name: string, use: LabwareUse, capacity: number): Well {
    const labware = { name, use, wells: [], hasLid: false };
    const well = { labware, index: 0, name: "", capacity: toAmount(capacity), vessel: this.newVessel() };
    this.declareEmpty(well);
    return well;
  }

  /** Makes labware of loose wells, perhaps in place of labware that had some of them. */
  gather(facts: Omit<Labware, "wells" | "hasLid">, members: ReadonlyMap<Well, string>, replaced?: Labware): Labware {
    const labware = { ...facts, wells: [...members.keys()], hasLid: false };
    for (const [index, well] of labware.wells.entries())
      Object.assign(well, { labware, index, name: members.get(well) });
    this.labware[replaced ? this.labware.indexOf(replaced) : this.labware.length] = labware;
    return labware;
  }

  /** Takes back all that a well was said to hold. */
  clear({ vessel }: Well): void {
    const mixture = this.vessels.mixture(vessel);
    if (!this.state(vessel).isTouched) this.update(vessel, { start: [] });
    else for (const [liquid, amount] of mixture.entries()) this.noteAdded(vessel, liquid, -amount);
    if (mixture.liquids.length > 0) this.change("clear", 0, vessel, 0);
  }

  /** Declares that a well is empty, so that taking more than is put in becomes a fault. */
  declareEmpty(well: Well): void {
    this.update(well.vessel, { isDeclared: true });
  }

  /** Adds liquid by hand. Before the well's first use, this declares what it holds at the start. */
  fill(well: Well, name: string, volume: number, role?: Liquid["role"]): void {
    const amount = toAmount(volume);
    if (well.labware.use === "tips") {
      this.fault("in-tip-rack", `${labelOf(well)} is in a tip rack`, well);
      return;
    }
    this.checkRoom([{ well, vessel: WASTE, amount }]);
    const liquid = this.liquidNumber(name, role ?? this.usualRole(well));
    // What a reservoir holds is a reagent, even if a well was filled with it first.
    if (role || well.labware.use === "reagents") this.liquids[liquid] = { name, role: role ?? "reagent" };
    this.change("add", liquid, well.vessel, amount);
    if (!this.state(well.vessel).isTouched)
      this.update(well.vessel, { isDeclared: true, start: this.vessels.mixture(well.vessel).entries() });
    else this.noteAdded(well.vessel, liquid, amount);
    this.notePeak(well);
  }

  /** Moves liquid without a pipette, to another well or else to the waste. */
  pour(from: Well, volume: number, to?: Well): void {
    const amount = toAmount(volume);
    const flow = [{ well: from, vessel: to && to.labware.use !== "waste" ? to.vessel : WASTE, amount }];
    const rack = [from, to].find((well) => well?.labware.use === "tips");
    if (rack) {
      this.fault("in-tip-rack", `${labelOf(rack)} is in a tip rack`, rack);
      return;
    }
    this.checkSupply(flow);
    if (to && to !== from) this.checkRoom([{ well: to, vessel: from.vessel, amount }]);
    this.draw(flow);
    if (to) this.noteUse(to);
  }

  /** Puts a fresh tip in a rack's place by hand, or takes the tip away. */
  stockTip(well: Well, isPresent: boolean): void {
    this.setTip(well.vessel, isPresent ? { capacity: well.capacity, residue: NO_LIQUIDS, isUsed: false } : undefined);
    if (isPresent) this.restocks++;
  }

  /** Nothing was said of it, and nothing has gone in or out. */
  isUnused({ vessel }: Well): boolean {
    return this.states[vessel] === UNTOUCHED;
  }

  volumeOf({ vessel }: { vessel: number }): number {
    return toMicrolitres(this.vessels.mixture(vessel).total);
  }

  /** Microlitres by liquid's name, in a well or a nozzle's tip. */
  contentsOf({ vessel }: { vessel: number }): Map<string, number> {
    const entries = this.vessels.mixture(vessel).entries();
    return new Map(entries.map(([liquid, amount]) => [this.liquids[liquid].name, toMicrolitres(amount)]));
  }

  /** What has changed since the last call. */
  takeEffect(): Effect {
    const { effect } = this;
    this.effect = [];
    return effect;
  }

  snapshot(): Snapshot {
    return { vessels: this.vessels.copy(), states: [...this.states] };
  }

  /** Brings back the liquids and tips of every vessel that the snapshot knew, or only of the given ones. */
  restore({ vessels, states }: Snapshot, only?: readonly { vessel: number }[]): void {
    for (const vessel of only?.map((one) => one.vessel) ?? states.keys()) {
      const [then, now] = [vessels.mixture(vessel), this.vessels.mixture(vessel)];
      if (then.liquids !== now.liquids || then.amounts.some((amount, at) => amount !== now.amounts[at])) {
        this.change("clear", 0, vessel, 0);
        for (const [at, liquid] of then.liquids.entries()) this.change("add", liquid, vessel, then.amounts[at]);
      }
      const state = states[vessel] ?? UNTOUCHED;
      if (state.tip !== this.state(vessel).tip) this.setTip(vessel, state.tip);
      this.states[vessel] = state;
    }
    this.restocks++;
  }

  // The rest is for pipettes.

  newVessel(): number {
    return this.states.push(UNTOUCHED) - 1;
  }

  state(vessel: number): VesselState {
    return this.states[vessel];
  }

  update(vessel: number, changes: VesselState): void {
    const state = this.states[vessel];
    this.states[vessel] = Object.assign(copyOf(state, state.tip, state.layers), changes);
  }

  /** As `update` does, for the change that each nozzle has in each step. */
  setContents(vessel: number, tip: Tip | undefined, layers: VesselState["layers"]): void {
    this.states[vessel] = copyOf(this.states[vessel], tip, layers);
  }

  change(kind: ChangeKind, from: number, to: number, amount: number): void {
    this.vessels.apply(kind, from, to, amount);
    record(this.effect, kind, from, to, amount);
  }

  setTip(vessel: number, tip: Tip | undefined): void {
    this.setContents(vessel, tip, undefined);
    this.change("tip", 0, vessel, tip ? 1 + Number(tip.isUsed) : 0);
  }

  liquidNumber(name: string, role: Liquid["role"]): number {
    const number = this.liquidNumbers.get(name) ?? this.liquids.push({ name, role }) - 1;
    this.liquidNumbers.set(name, number);
    return number;
  }

  /** The unknown liquid that an undeclared well starts with. */
  ownLiquid(well: Well): number {
    return this.liquidNumber(labelOf(well), this.usualRole(well));
  }

  fault(kind: LiquidFaultKind, message: string, well?: Well, requested?: number, available?: number): void {
    const isWarning = kind === "contamination" || kind === "below-minimum";
    this.listener({
      kind,
      severity: isWarning ? "warning" : "error",
      message,
      well: well && labelOf(well),
      requested: requested && toMicrolitres(requested),
      available: available && toMicrolitres(available),
    });
  }

  checkSupply(flow: Flow): void {
    for (const { well, amount } of totalsByWell(flow)) {
      const held = this.vessels.mixture(well.vessel).total;
      const { isDeclared, peak = 0 } = this.state(well.vessel);
      if (amount <= held + SLACK) continue;
      const level = peak + amount - held;
      if (isDeclared) {
        const message = `${labelOf(well)} holds ${shown(held)}, but ${shown(amount)} are to be taken`;
        this.fault("not-enough-liquid", message, well, amount, held);
      } else if (level > well.capacity + SLACK) {
        const message = `${labelOf(well)} would have to hold ${shown(level)} to supply this, but has room for ${shown(well.capacity)}`;
        this.fault("source-too-small", message, well, level, well.capacity);
      }
    }
  }

  checkRoom(flow: Flow): void {
    for (const { well, amount } of totalsByWell(flow)) {
      const room = Math.max(0, well.capacity - this.vessels.mixture(well.vessel).total);
      if (well.labware.use === "waste" || amount <= room + SLACK) continue;
      const message = `${labelOf(well)} overflows: ${shown(amount)} are added, but it has room for ${shown(room)} of its ${shown(well.capacity)}`;
      this.fault("overflow", message, well, amount, room);
    }
  }

  /** Takes from wells, and gives what each vessel got. An undeclared well is found to have held whatever it lacks. */
  draw(flow: Flow): number[] {
    let shares: Map<Well, number> | undefined;
    for (const { well, amount } of totalsByWell(flow)) {
      const held = this.vessels.mixture(well.vessel).total;
      const { isDeclared, needed = 0, peak = 0 } = this.state(well.vessel);
      const lacking = amount - held;
      if (lacking > SLACK && isDeclared) shares = (shares ?? new Map()).set(well, held / amount);
      else if (lacking > SLACK) {
        this.change("need", this.ownLiquid(well), well.vessel, lacking);
        this.update(well.vessel, { needed: needed + lacking, peak: peak + lacking });
      }
      this.noteUse(well);
    }
    return flow.map(({ well, vessel, amount }) => {
      const got = Math.min(Math.ceil(amount * (shares?.get(well) ?? 1)), this.vessels.mixture(well.vessel).total);
      if (got > 0) this.change("pour", well.vessel, vessel, got);
      return got;
    });
  }

  noteUse(well: Well): void {
    if (!this.state(well.vessel).isTouched) this.update(well.vessel, { isTouched: true });
    this.notePeak(well);
  }

  private noteAdded(vessel: number, liquid: number, amount: number): void {
    const added = new Map(this.state(vessel).added);
    this.update(vessel, { added: added.set(liquid, (added.get(liquid) ?? 0) + amount) });
  }

  private notePeak({ vessel }: Well): void {
    const { total } = this.vessels.mixture(vessel);
    if (total > (this.state(vessel).peak ?? 0)) this.update(vessel, { peak: total });
  }

  private usualRole(well: Well): Liquid["role"] {
    return well.labware.use === "reagents" ? "reagent" : "sample";
  }

  private add(
    facts: Omit<Labware, "wells" | "hasLid">,
    places: readonly { name: string; capacity: number }[],
  ): Labware {
    const wells: Well[] = [];
    const labware = { ...facts, wells, hasLid: false };
    for (const { name, capacity } of places)
      wells.push({ labware, index: wells.length, name, capacity: toAmount(capacity), vessel: this.newVessel() });
    if (facts.use === "tips")
      for (const { vessel, capacity } of wells) this.setTip(vessel, { capacity, residue: NO_LIQUIDS, isUsed: false });
    this.labware.push(labware);
    return labware;
  }
}
