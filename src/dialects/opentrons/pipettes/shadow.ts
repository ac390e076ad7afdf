// Follows a pipette's steps on the bench. The robot tracks no liquid, so all that is found here is a warning,
// and one doubt must not bring others in its wake: whatever happens, the tips end up as the protocol means them to.
import type { DiagnosticCode } from "../../../common/diagnostic.ts";
import { labelOf } from "../../../lab/liquids/labware.ts";
import { Pipette, type PipetteModel } from "../../../lab/liquids/pipette.ts";
import { run } from "../../run.ts";
import type { Well } from "../labware/well.ts";
import type { Instrument } from "./instrument.ts";

/** A tip that is this near to a well's rim, in mm and as a share of its depth, is taken to be in the air. */
const RIM = { distance: 5, share: 0.25 };

export const shown = (volume: number): string => `${Number(volume.toFixed(4))} µL`;

export const doubt = (code: DiagnosticCode, message: string): void => run.ledger.report("warning", code, message);

function isInAir(well: Well, height: number): boolean {
  const { depth, capacity } = well.definition;
  if (height >= depth) return true;
  const isNearRim = depth - height <= Math.min(RIM.distance, RIM.share * depth);
  return isNearRim && run.lab.liquids.bench.volumeOf(well.onBench) / capacity < height / depth;
}

export class Shadow {
  readonly pipette: Pipette;
  private wantsAir = false;

  constructor(private readonly instrument: Instrument) {
    this.pipette = new Pipette(run.lab.liquids.bench, instrument.title, this.model());
  }

  noteVolumes(): void {
    this.pipette.model = this.model();
  }

  drawingAir(step: () => void): void {
    this.wantsAir = true;
    try {
      step();
    } finally {
      this.wantsAir = false;
    }
  }

  doubtDispense(asked: number): void {
    const { held, title } = this.instrument;
    if (asked > held + 1e-4)
      doubt("not-enough-in-tip", `${title} holds ${shown(held)}, but ${shown(asked)} are to be dispensed`);
  }

  doubtPresence({ onBench }: Well): void {
    const { bench } = run.lab.liquids;
    if (!bench.state(onBench.vessel).isDeclared || bench.volumeOf(onBench) > 0) return;
    doubt("not-enough-liquid", `${labelOf(onBench)} is empty, so the pipette will find no liquid there`);
  }

  private model(): PipetteModel {
    const { model, volumes } = this.instrument;
    return { channels: model.channels, minVolume: volumes[0], maxVolume: volumes[1] };
  }

  pickUp(well: Well): void {
    const { pipette } = this;
    const { bench } = run.lab.liquids;
    this.following(() => {
      pipette.pickUp(well.onBench);
      if (pipette.hasTips) return;
      for (const place of pipette.below(well.onBench)) if (place) bench.stockTip(place, true);
      pipette.pickUp(well.onBench);
    });
  }

  drop(well: Well | undefined): void {
    this.following(() => {
      if (well?.labware.isTipRack && this.pipette.hasTips) this.pipette.dropTips(well.onBench);
      if (this.pipette.hasTips) this.pipette.dropTips();
    });
  }

  /** `height` counts from the well's bottom. */
  aspirate(well: Well | undefined, height: number, volume: number): void {
    const { pipette } = this;
    this.following(() => {
      const expected = pipette.currentVolume + volume;
      if (well && !this.wantsAir && !isInAir(well, height)) pipette.aspirate(well.onBench, volume);
      if (expected - pipette.currentVolume > volume / 2) pipette.airGap(volume);
    });
  }

  /** Without a volume, everything. */
  dispense(well: Well | undefined, height: number, volume?: number): void {
    const { pipette } = this;
    const before = pipette.currentVolume;
    if (before === 0) return;
    const amount = Math.min(volume ?? before, before);
    this.following(() => {
      if (well && !well.labware.isTipRack) pipette.dispense(well.onBench, amount, { fromAbove: isInAir(well, height) });
      if (pipette.currentVolume === before) pipette.dispense(undefined, amount);
    });
  }

  private following(step: () => void): void {
    run.lab.liquids.doubting(step);
  }
}
