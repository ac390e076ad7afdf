// A pipette's nozzles: where they go, and the tips that they pick up and put down.
import { type ChannelCount, type NozzleLayout, nozzleLayout } from "../geometry/nozzles.ts";
import { wellsBelow } from "../geometry/reach.ts";
import type { Bench } from "./bench.ts";
import { WASTE } from "./effects.ts";
import { type Labware, labelOf, type Tip, type Well } from "./labware.ts";

/** The well of the primary nozzle, from which geometry gives the others; or the well below each nozzle of the head. */
export type Target = Well | readonly (Well | undefined)[];

export interface Nozzle {
  readonly index: number;
  readonly vessel: number;
}

export class Head {
  readonly nozzles: readonly Nozzle[];
  private layout: NozzleLayout;
  private readonly reach = new Map<Labware, (Well | undefined)[][]>();
  /** The racks that have nothing for this layout, as of a count of restocks. */
  private readonly spent = new Map<Labware, number>();

  constructor(
    protected readonly bench: Bench,
    readonly name: string,
    readonly channels: ChannelCount,
  ) {
    this.nozzles = Array.from({ length: channels }, (_, index) => ({ index, vessel: bench.newVessel() }));
    this.layout = nozzleLayout(channels);
  }

  get activeLayout(): NozzleLayout {
    return this.layout;
  }

  get hasTips(): boolean {
    return this.nozzles.some((nozzle) => this.tipOn(nozzle));
  }

  tipOn({ vessel }: { vessel: number }): Tip | undefined {
    return this.bench.state(vessel).tip;
  }

  /** Uses only the rectangle of nozzles between two corners; with neither, all of them. */
  useNozzles(primary?: string, opposite?: string): void {
    if (this.hasTips) {
      this.bench.fault("has-tip", `${this.name} cannot change its nozzles with tips on`);
      return;
    }
    this.layout = nozzleLayout(this.channels, primary, opposite);
    this.reach.clear();
    this.spent.clear();
  }

  /** The first place where each nozzle in use finds a fresh tip and no other nozzle finds any. */
  findTips(racks: readonly Labware[], startingAt?: Well): Well | undefined {
    const first = startingAt ? Math.max(0, racks.indexOf(startingAt.labware)) : 0;
    for (const rack of racks.slice(first)) {
      if (this.spent.get(rack) === this.bench.restocks) continue;
      const from = rack === startingAt?.labware ? startingAt.index : 0;
      const found = rack.wells.find((well) => well.index >= from && this.offersTips(well));
      if (found) return found;
      if (rack.wells.every((well) => this.tipOn(well)?.isUsed !== false)) this.spent.set(rack, this.bench.restocks);
    }
    return undefined;
  }

  /** Gives the place that the tips came from, if there was one. */
  pickUpNext(racks: readonly Labware[], startingAt?: Well): Well | undefined {
    const well = this.findTips(racks, startingAt);
    const [count, names] = [this.layout.active.length, () => racks.map(({ name }) => name).join(", ")];
    if (well) this.pickUp(well);
    else if (racks.length === 0) this.bench.fault("out-of-tips", `${this.name} has no tip rack`);
    else {
      const wanted = count > 1 ? `${count} fresh tips side by side` : "a fresh tip";
      this.bench.fault("out-of-tips", `${this.name} needs ${wanted}, but has used up ${names()}`);
    }
    return well;
  }

  /** Nozzles that find no tip stay bare, so a protocol can take part of a column. */
  pickUp(target: Target): void {
    const below = this.below(target);
    const first = this.primaryOf(target);
    if (this.hasTips) {
      this.bench.fault("has-tip", `${this.name} already has a tip`, first);
      return;
    }
    if (!this.canEnter(below, true)) return;
    const stocked = this.nozzles.filter(({ index }) => below[index] && this.tipOn(below[index]));
    const where = first ? ` at ${labelOf(first)}` : "";
    if (stocked.length === 0) {
      this.bench.fault("tip-missing", `${this.name} finds no tip${where}`, first);
      return;
    }
    if (stocked.some(({ index }) => !this.layout.active.includes(index))) {
      this.bench.fault("tip-in-the-way", `nozzles of ${this.name} that are not in use would hit tips${where}`, first);
      return;
    }
    const places = stocked.map(({ index }) => below[index] as Well);
    for (const [at, place] of places.entries()) {
      const { tip, tipsTaken = 0 } = this.bench.state(place.vessel);
      if (!tip?.isUsed) this.bench.update(place.vessel, { tipsTaken: tipsTaken + 1 });
      this.bench.setTip(stocked[at].vessel, tip && { ...tip, isUsed: true });
    }
    for (const { vessel } of places) this.bench.setTip(vessel, undefined);
  }

  /** Into the waste, or back into a rack, where they stay as dirty as they are. What they hold is lost. */
  dropTips(rack?: Target): void {
    const tipped = this.tipped("drop");
    if (rack && tipped.length > 0) {
      const below = this.below(rack);
      if (!this.canEnter(below, true)) return;
      const blocked = tipped.find(({ index }) => !below[index] || this.tipOn(below[index]));
      if (blocked) {
        const well = below[blocked.index] ?? this.primaryOf(rack);
        const where = well ? ` at ${labelOf(well)}` : "";
        this.bench.fault("tip-in-the-way", `${this.name} finds no free place for a tip${where}`, well);
        return;
      }
      for (const nozzle of tipped) this.bench.setTip((below[nozzle.index] as Well).vessel, this.tipOn(nozzle));
    }
    for (const { vessel } of tipped) {
      const { total } = this.bench.vessels.mixture(vessel);
      if (total > 0) this.bench.change("pour", vessel, WASTE, total);
      this.bench.vessels.mixture(vessel).clear();
    }
    for (const { vessel } of tipped) this.bench.setTip(vessel, undefined);
  }

  /** The nozzles that have a tip. It is a fault if there are none. */
  protected tipped(action: string, well?: Well): Nozzle[] {
    const tipped = this.nozzles.filter((nozzle) => this.tipOn(nozzle));
    const purpose = action === "drop" ? "drop" : `${action} with`;
    if (tipped.length === 0) this.bench.fault("no-tip", `${this.name} has no tip to ${purpose}`, well);
    return tipped;
  }

  protected primaryOf(target: Target): Well | undefined {
    return "labware" in target ? target : target.find(Boolean);
  }

  below(target: Target): readonly (Well | undefined)[] {
    if (!("labware" in target)) return target;
    const { definition, wells, use } = target.labware;
    if (!definition || use === "waste" || this.channels === 1) return this.nozzles.map(() => target);
    const known = this.reach.get(target.labware) ?? [];
    this.reach.set(target.labware, known);
    known[target.index] ??= wellsBelow(definition, target.index, this.layout).map((index) =>
      index === null ? undefined : wells[index],
    );
    return known[target.index];
  }

  protected canEnter(wells: readonly (Well | undefined)[], wantsRack: boolean): boolean {
    const well = wells.find((one) => one && (one.labware.hasLid || (one.labware.use === "tips") !== wantsRack));
    if (!well) return true;
    const label = labelOf(well);
    if (well.labware.hasLid) this.bench.fault("through-lid", `${this.name} cannot reach ${label}: its lid is on`, well);
    else if (wantsRack) this.bench.fault("not-a-tip-rack", `${label} is not in a tip rack`, well);
    else this.bench.fault("in-tip-rack", `${this.name} cannot pipette in ${label}, which is in a tip rack`, well);
    return false;
  }

  private offersTips(well: Well): boolean {
    if (this.tipOn(well)?.isUsed !== false) return false;
    return this.below(well).every((place, nozzle) => {
      const tip = place && this.tipOn(place);
      return this.layout.active.includes(nozzle) ? tip?.isUsed === false : !tip;
    });
  }
}
