// Follows a pipette's steps on the bench. The robot tracks no liquid, so all that is found here is a warning,
// and one doubt must not bring others in its wake: whatever happens, the tips end up as the protocol means them to.
import type { LiquidFault } from "../../../lab/liquids/faults.ts";
import { labelOf } from "../../../lab/liquids/labware.ts";
import { toMicrolitres } from "../../../lab/liquids/mixture.ts";
import { Pipette, type PipetteModel } from "../../../lab/liquids/pipette.ts";
import { run } from "../../run.ts";
import type { Labware } from "../labware/labware.ts";
import type { Well } from "../labware/well.ts";
import { doubt, History, shown } from "./doubts.ts";
import type { Instrument } from "./instrument.ts";

export type Purpose = "moving" | "mixing" | "air";

/** A tip that is this near to a well's rim, in mm and as a share of its depth, is taken to be in the air. */
const RIM = { distance: 5, share: 0.25 };
/** µL that come from a protocol's own arithmetic. */
const CRUMB = 1e-3;
/** A sample may go to this many wells, as replicates. What goes to more is taken for a reagent. */
const MOST_REPLICATES = 4;
/** The bench finds these by what it assumes; a well's history must bear them out. */
const NEED_PROOF = new Set(["overflow", "source-too-small", "not-enough-liquid", "below-minimum"]);

const { liquids } = run.lab;
const { bench } = liquids;

/** For each rack that is in use, the robot's count of pauses when it was first used or last replaced. */
const racksSeen = new Map<Labware, number>();

function isInAir(well: Well, height: number): boolean {
  const { depth, capacity } = well.definition;
  if (height >= depth) return true;
  const isNearRim = depth - height <= Math.min(RIM.distance, RIM.share * depth);
  return isNearRim && bench.volumeOf(well.onBench) / capacity < height / depth;
}

export class Shadow {
  readonly pipette: Pipette;
  private purpose: Purpose = "moving";
  /** Where the liquid in the tip came from, and how much of it that well was known to hold. */
  private source: Well | undefined = undefined;
  private knownAtSource = 0;
  /** The last other well that got some of it. */
  private served: Well | undefined = undefined;

  constructor(private readonly instrument: Instrument) {
    this.pipette = new Pipette(bench, instrument.title, this.model());
  }

  noteVolumes(): void {
    this.pipette.model = this.model();
  }

  during(purpose: Purpose, steps: () => void): void {
    this.purpose = purpose;
    try {
      steps();
    } finally {
      this.purpose = "moving";
    }
  }

  /** Protocols that count their own tips have the racks replaced in a pause, and tell the robot nothing. */
  pickUp(well: Well): void {
    const { pipette } = this;
    const { labware, onBench, robot } = well;
    const isReplaced = !pipette.tipOn(onBench) && (racksSeen.get(labware) ?? 0) < robot.pauses;
    if (isReplaced) for (const place of labware.onBench.wells) if (!pipette.tipOn(place)) bench.stockTip(place, true);
    if (isReplaced || !racksSeen.has(labware)) racksSeen.set(labware, robot.pauses);
    this.following(labware, () => pipette.pickUp(onBench));
    this.source = this.served = undefined;
    if (pipette.hasTips) return;
    const below = pipette.below(onBench);
    for (const [nozzle, place] of below.entries())
      if (place) bench.stockTip(place, pipette.activeLayout.active.includes(nozzle));
    this.following(labware, () => pipette.pickUp(onBench));
  }

  /** A rack that gets tips before it has given any was put there empty, to park them in. */
  drop(well: Well | undefined): void {
    const { pipette } = this;
    if (well?.labware.isTipRack && pipette.hasTips) {
      const { labware, onBench, robot } = well;
      if (!racksSeen.has(labware)) {
        for (const place of labware.onBench.wells) bench.stockTip(place, false);
        racksSeen.set(labware, robot.pauses);
      }
      this.following(labware, () => pipette.dropTips(onBench));
    }
    if (pipette.hasTips) pipette.dropTips();
  }

  /** `height` counts from the well's bottom. */
  aspirate(well: Well | undefined, height: number, volume: number): void {
    const { pipette } = this;
    const goal = pipette.currentVolume + volume;
    if (well && this.purpose !== "air" && !isInAir(well, height)) this.drawLiquid(well, volume);
    const air = goal - pipette.currentVolume;
    if (air > CRUMB) this.following(undefined, () => pipette.airGap(air));
  }

  /** Without a volume, a blow-out. */
  dispense(well: Well | undefined, height: number, volume?: number): void {
    const { pipette } = this;
    const drawn = pipette.currentVolume;
    if (drawn === 0) return;
    const amount = Math.min(volume ?? drawn, drawn);
    if (well && !well.labware.isTipRack) {
      const [history, before] = [History.of(well), bench.volumeOf(well.onBench)];
      const fromAbove = isInAir(well, height);
      const faults = this.following(well.labware, () => pipette.dispense(well.onBench, amount, { fromAbove }));
      const given = bench.volumeOf(well.onBench) - before;
      if (given > CRUMB) this.noteGiven(well, history, given, faults, volume !== undefined);
    }
    if (pipette.currentVolume === drawn) this.following(undefined, () => pipette.dispense(undefined, amount));
  }

  /** Asking for too much is a common way to empty a tip. It matters when one tipful is shared between wells. */
  doubtDispense(well: Well | undefined, asked: number): void {
    const { held, title } = this.instrument;
    if (asked <= held + CRUMB || !well || !this.served || well === this.served || well === this.source) return;
    if (well.labware.onBench.use !== "samples") return;
    doubt(
      "not-enough-in-tip",
      `${labelOf(well.onBench)} is to get ${shown(asked)}, but ${title} has ${shown(held)} left`,
    );
  }

  doubtPresence(well: Well): void {
    const { onBench } = well;
    if (!bench.state(onBench.vessel).isDeclared || bench.volumeOf(onBench) > 0 || History.of(well).mayBeRefilled)
      return;
    doubt("not-enough-liquid", `${labelOf(onBench)} is empty, so the pipette will find no liquid there`);
  }

  private drawLiquid(well: Well, asked: number): void {
    const { onBench, labware, definition } = well;
    const [history, tips, there] = [History.of(well), this.tipsIn(well), bench.volumeOf(onBench)];
    let most = Number.POSITIVE_INFINITY;
    if (this.purpose === "mixing" && there > CRUMB) most = there;
    else if (history.isFed)
      most = there + Math.max(0, definition.capacity - toMicrolitres(bench.state(onBench.vessel).peak ?? 0));
    const volume = Math.min(asked, most / tips);
    const faults = this.following(labware, () => this.pipette.aspirate(onBench, volume));
    this.source = well;
    this.served = undefined;
    this.knownAtSource = Math.min(history.surplus, volume * tips);
    history.surplus -= this.knownAtSource;
    history.deficit += volume * tips;
    if (this.purpose === "mixing") return;
    if (history.isFed) history.isDrained ||= volume * tips > there - CRUMB;
    else {
      for (const { kind, message } of faults) {
        const isOverdrawn = kind === "source-too-small" && history.deficit > definition.capacity + CRUMB;
        if (isOverdrawn || (kind === "not-enough-liquid" && !history.mayBeRefilled))
          doubt(kind, message, labware.onBench.name);
      }
    }
  }

  private noteGiven(well: Well, history: History, given: number, faults: LiquidFault[], isMeasured: boolean): void {
    const { onBench, labware, definition } = well;
    history.deficit = Math.max(0, history.deficit - given);
    if (well === this.source) {
      const returned = Math.min(given, this.knownAtSource);
      this.knownAtSource -= returned;
      history.surplus += returned;
      return;
    }
    history.surplus += given;
    history.isFed = true;
    this.served = well;
    if (this.source && !well.robot.isInProcess) this.noteServing(this.source, well);
    // From here on, what is asked for beyond the well's contents is air.
    if (history.isDrained) for (const place of this.pipette.below(onBench)) if (place) bench.declareEmpty(place);
    if (history.surplus > definition.capacity + CRUMB && faults.some(({ kind }) => kind === "overflow")) {
      const message = `${labelOf(onBench)} overflows: it now holds at least ${shown(history.surplus)}, and has room for ${shown(definition.capacity)}`;
      doubt("overflow", message, labware.onBench.name);
    }
    const { volumes, title } = this.instrument;
    const each = given / this.tipsIn(well);
    if (!isMeasured || each > volumes[0] - CRUMB || !this.source || History.of(this.source).isDrained) return;
    const message = `${shown(each)} for ${labelOf(onBench)} is less than the ${shown(volumes[0])} that ${title} can measure`;
    doubt("below-minimum", message, title);
  }

  /** Protocols keep reagents in tubes and plates too, and cannot say so. A process can. */
  private noteServing(source: Well, target: Well): void {
    const { served, isFed } = History.of(source);
    if (isFed || served.size > MOST_REPLICATES || served.add(target).size <= MOST_REPLICATES) return;
    for (const place of this.pipette.below(source.onBench))
      for (const liquid of place ? bench.vessels.mixture(place.vessel).liquids : [])
        bench.liquids[liquid] = { ...bench.liquids[liquid], role: "reagent" };
  }

  /** More than one in a trough. */
  private tipsIn({ onBench }: Well): number {
    const { pipette } = this;
    if (pipette.channels === 1) return 1;
    const below = pipette.below(onBench);
    let count = 0;
    for (const nozzle of pipette.nozzles) if (below[nozzle.index] === onBench && pipette.tipOn(nozzle)) count++;
    return count || 1;
  }

  /** Warns of the step's faults, but for those that need proof, which it returns. */
  private following(labware: Labware | undefined, step: () => void): LiquidFault[] {
    const faults = liquids.faultsIn(step);
    for (const { kind, message } of faults)
      if (labware && !NEED_PROOF.has(kind)) doubt(kind, message, labware.onBench.name);
    return faults;
  }

  private model(): PipetteModel {
    const { model, volumes } = this.instrument;
    return { channels: model.channels, minVolume: volumes[0], maxVolume: volumes[1] };
  }
}
