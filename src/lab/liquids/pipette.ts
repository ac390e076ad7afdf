import type { ChannelCount } from "../geometry/nozzles.ts";
import { describeMiss } from "../geometry/reach.ts";
import type { Bench } from "./bench.ts";
import { WASTE } from "./effects.ts";
import { shown } from "./faults.ts";
import { Head, type Nozzle, type Target } from "./head.ts";
import { labelOf, type Tip, type Well } from "./labware.ts";
import { type LiquidSet, NO_LIQUIDS, SLACK, toAmount, toMicrolitres, union, without } from "./mixture.ts";

export interface PipetteModel {
  channels: ChannelCount;
  minVolume: number;
  maxVolume: number;
}

const NO_LAYERS: readonly number[] = [];

type Dip = Nozzle & { well: Well };

/** Adds a layer at the tip's end, joining it to the last if they are of a kind. */
function stacked(layers: readonly number[], layer: number): readonly number[] {
  if (layer === 0) return layers;
  if (layers.length === 0) return [layer];
  const last = layers[layers.length - 1];
  return last * layer > 0 ? layers.with(-1, last + layer) : [...layers, layer];
}

/** Pushes `amount` out of the tip's end. A crumb that would stay behind goes too. */
function expelled(layers: readonly number[], amount: number): { liquid: number; rest: number[] } {
  const rest = layers.slice();
  let liquid = 0;
  for (let left = amount; left > 0 && rest.length > 0; ) {
    const layer = rest.pop() as number;
    const out = Math.abs(layer) <= left + SLACK ? Math.abs(layer) : left;
    if (out < Math.abs(layer)) rest.push(layer - Math.sign(layer) * out);
    if (layer > 0) liquid += out;
    left = left - out <= SLACK ? 0 : left - out;
  }
  return { liquid, rest };
}

/** Volumes are µL for each channel. */
export class Pipette extends Head {
  constructor(
    bench: Bench,
    name: string,
    /** Some pipettes have modes with different ranges. */
    public model: PipetteModel,
  ) {
    super(bench, name, model.channels);
  }

  /** Liquid and air in the fullest tip: how far the plunger is drawn. */
  get currentVolume(): number {
    return toMicrolitres(this.drawn());
  }

  aspirate(target: Target, volume: number): void {
    const amount = toAmount(volume);
    const dips = this.dips(target, "aspirate");
    if (dips.length === 0 || amount === 0) return;
    this.checkIntake(dips, amount, dips[0].well);
    this.checkMinimum(amount, dips[0].well);
    const flow = dips.map(({ well, vessel }) => ({ well, vessel, amount }));
    this.bench.checkSupply(flow);
    this.checkCarryOver(dips, () => NO_LIQUIDS);
    const drawn = this.bench.draw(flow);
    for (let at = 0; at < dips.length; at++) {
      const air = amount - drawn[at] > SLACK ? drawn[at] - amount : 0;
      this.wet(dips[at], stacked(stacked(this.layersOf(dips[at]), drawn[at]), air), true);
    }
  }

  /** Air takes room in the tip and leaves first, but is no liquid. */
  airGap(volume: number): void {
    const amount = toAmount(volume);
    const tipped = this.tipped("draw air");
    if (tipped.length > 0) this.checkIntake(tipped, amount);
    for (const nozzle of tipped) this.bench.update(nozzle.vessel, { layers: stacked(this.layersOf(nozzle), -amount) });
  }

  /** Without a volume, everything, as a blow-out does. Without a target, into the waste. `fromAbove` keeps the tips out of the liquid. */
  dispense(target?: Target, volume?: number, { fromAbove = false } = {}): void {
    const drawn = this.drawn();
    const amount = volume === undefined ? drawn : toAmount(volume);
    const dips = target ? this.dips(target, "dispense") : [];
    const tipped = target ? dips : this.tipped("dispense");
    if (tipped.length === 0) return;
    if (amount > drawn + SLACK) {
      const message = `${this.name} holds ${shown(drawn)}, but ${shown(amount)} are to be dispensed`;
      this.bench.fault("not-enough-in-tip", message, dips[0]?.well, amount, drawn);
    }
    const outputs = tipped.map((nozzle) => expelled(this.layersOf(nozzle), amount));
    if (outputs[0].rest.length > 0) this.checkMinimum(outputs[0].liquid, dips[0]?.well);
    this.bench.checkRoom(dips.map(({ well, vessel }, at) => ({ well, vessel, amount: outputs[at].liquid })));
    const reaching = dips.filter((_, at) => !fromAbove || outputs[at].liquid > 0);
    this.checkCarryOver(reaching, (vessel) => this.bench.vessels.mixture(vessel).liquids);
    for (let at = 0; at < tipped.length; at++) {
      const { vessel } = tipped[at];
      const { liquid, rest } = outputs[at];
      const well = dips[at]?.well.labware.use === "waste" ? undefined : dips[at]?.well;
      if (liquid > 0) this.bench.change("pour", vessel, well?.vessel ?? WASTE, liquid);
      const left = this.bench.vessels.mixture(vessel);
      // From here on, what wets an empty tip is its residue.
      if (left.total === 0) left.clear();
      if (well) this.bench.noteUse(well);
      if (well) this.wet(dips[at], rest, !fromAbove);
      else this.bench.update(vessel, { layers: rest });
    }
  }

  /** Fresh tips that come from no rack, for an API that lets a protocol say that they are on. */
  mountTips(): void {
    const tip = { capacity: toAmount(this.model.maxVolume), residue: NO_LIQUIDS, isUsed: true };
    for (const nozzle of this.nozzles) if (!this.tipOn(nozzle)) this.bench.setTip(nozzle.vessel, tip);
  }

  /** Puts liquid in one tip, or takes it out if `name` is left out, for an API that sets a tip's contents directly. */
  adjustTip(nozzle: Nozzle, volume: number, name?: string): void {
    const [amount, tip] = [toAmount(volume), this.tipOn(nozzle)];
    const mixture = this.bench.vessels.mixture(nozzle.vessel);
    if (!tip) {
      this.bench.fault("no-tip", `${this.name} has no tip on channel ${nozzle.index + 1}`);
      return;
    }
    if (name !== undefined) {
      this.checkIntake([nozzle], amount, undefined, this.drawn([nozzle]));
      this.bench.change("add", this.bench.liquidNumber(name, "reagent"), nozzle.vessel, amount);
    } else {
      const message = `the tip holds ${shown(mixture.total)}, but ${shown(amount)} are to be removed`;
      if (amount > mixture.total + SLACK)
        this.bench.fault("not-enough-in-tip", message, undefined, amount, mixture.total);
      this.bench.change("pour", nozzle.vessel, WASTE, Math.min(amount, mixture.total));
    }
    const residue = union(tip.residue, mixture.liquids);
    this.bench.update(nozzle.vessel, { layers: stacked([], mixture.total), tip: { ...tip, residue } });
  }

  private layersOf({ vessel }: Nozzle): readonly number[] {
    return this.bench.state(vessel).layers ?? NO_LAYERS;
  }

  private drawn(nozzles = this.nozzles): number {
    let most = 0;
    for (let at = 0; at < nozzles.length; at++) {
      const layers = this.layersOf(nozzles[at]);
      let held = 0;
      for (let depth = 0; depth < layers.length; depth++) held += Math.abs(layers[depth]);
      if (held > most) most = held;
    }
    return most;
  }

  /** Each tip with the well that it enters; none if the step cannot be made. */
  private dips(target: Target, action: string): Dip[] {
    const first = this.primaryOf(target);
    const tipped = this.tipped(action, first);
    const below = this.below(target);
    if (tipped.length === 0 || !this.canEnter(below, false)) return [];
    const dips = tipped.map(({ index, vessel }) => ({ index, vessel, well: below[index] as Well }));
    if (dips.every(({ well }) => well)) return dips;
    const missing = dips.filter(({ well }) => !well).map(({ index }) => index);
    const reason = describeMiss(this.activeLayout, missing);
    this.bench.fault("cannot-reach", `${this.name} cannot reach ${first ? labelOf(first) : "there"}: ${reason}`, first);
    return [];
  }

  private checkIntake(tipped: readonly Nozzle[], amount: number, well?: Well, drawn = this.drawn()): void {
    const tipLimit = Math.min(...tipped.map((nozzle) => (this.tipOn(nozzle) as Tip).capacity));
    const limit = Math.min(tipLimit, toAmount(this.model.maxVolume));
    if (drawn + amount <= limit + SLACK) return;
    const isTip = tipLimit < toAmount(this.model.maxVolume);
    const asked = `${shown(amount)} are to be drawn${well ? ` from ${labelOf(well)}` : ""}`;
    const holder = `${isTip ? "the tip of " : ""}${this.name} takes ${shown(limit)}`;
    const message = `${asked}, but ${holder}${drawn > 0 ? ` and already holds ${shown(drawn)}` : ""}`;
    this.bench.fault(
      isTip ? "over-tip-capacity" : "over-pipette-capacity",
      message,
      well,
      amount,
      Math.max(0, limit - drawn),
    );
  }

  private checkMinimum(amount: number, well?: Well): void {
    const least = toAmount(this.model.minVolume);
    if (amount === 0 || amount >= least - SLACK) return;
    const message = `${shown(amount)}${well ? ` at ${labelOf(well)}` : ""} is less than the ${shown(least)} that ${this.name} can measure`;
    this.bench.fault("below-minimum", message, well, amount, least);
  }

  /** A sample on a tip is foreign to a well unless it is there already, or `delivered` on purpose. */
  private checkCarryOver(dips: readonly Dip[], delivered: (vessel: number) => LiquidSet): void {
    for (const dip of dips) {
      if (dip.well.labware.use === "waste") continue;
      const residue = without((this.tipOn(dip) as Tip).residue, delivered(dip.vessel));
      if (residue.length === 0) continue;
      const foreign = without(residue, this.bench.vessels.mixture(dip.well.vessel).liquids);
      const sample = foreign.find((liquid) => this.bench.liquids[liquid].role === "sample");
      if (sample === undefined) continue;
      const into = `${dip.well.labware.use === "reagents" ? "the shared reagent in " : ""}${labelOf(dip.well)}`;
      const message = `the tip of ${this.name} carries '${this.bench.liquids[sample].name}' into ${into}. Change the tip first`;
      this.bench.fault("contamination", message, dip.well);
      return;
    }
  }

  private wet(dip: Dip, layers: readonly number[], touchesLiquid: boolean): void {
    const tip = this.tipOn(dip) as Tip;
    const residue = touchesLiquid
      ? union(tip.residue, this.bench.vessels.mixture(dip.well.vessel).liquids)
      : tip.residue;
    const { capacity, isUsed } = tip;
    this.bench.setContents(dip.vessel, residue === tip.residue ? tip : { capacity, residue, isUsed }, layers);
  }
}
