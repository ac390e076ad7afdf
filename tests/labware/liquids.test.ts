import fc from "fast-check";
import { expect, test } from "vitest";
import { Bench } from "../../src/lab/liquids/bench.ts";
import { WASTE } from "../../src/lab/liquids/effects.ts";
import type { LiquidFault } from "../../src/lab/liquids/faults.ts";
import { toAmount } from "../../src/lab/liquids/mixture.ts";
import { Pipette } from "../../src/lab/liquids/pipette.ts";
import { Replay } from "../../src/lab/liquids/replay.ts";
import { setupSheet } from "../../src/lab/liquids/setup-sheet.ts";
import { loadLabware } from "../../src/library/labware.ts";

const DEFINITIONS = [
  "corning_96_wellplate_360ul_flat",
  "nest_12_reservoir_15ml",
  "opentrons_96_filtertiprack_200ul",
].map((name) => loadLabware(name));

function deck(channels: 1 | 8 | 96 = 1) {
  const faults: LiquidFault[] = [];
  const bench = new Bench((fault) => faults.push(fault));
  const [plate, trough, rack] = ["plate", "trough", "rack"].map((name, at) => bench.addLabware(name, DEFINITIONS[at]));
  const pipette = new Pipette(bench, "p300", { channels, minVolume: 20, maxVolume: 300 });
  bench.fill(plate.wells[0], "blood", 100);
  pipette.pickUpNext([rack]);
  return { faults, bench, plate, trough, rack, pipette, wells: plate.wells };
}

test.each<[Partial<LiquidFault>, (on: ReturnType<typeof deck>) => unknown]>([
  [
    { kind: "not-enough-liquid", well: "plate A1", requested: 150, available: 100 },
    (on) => on.pipette.aspirate(on.wells[0], 150),
  ],
  [{ kind: "overflow", requested: 300, available: 260 }, (on) => on.bench.pour(on.trough.wells[0], 300, on.wells[0])],
  [{ kind: "source-too-small" }, (on) => on.bench.pour(on.wells[1], 400)],
  [{ kind: "over-tip-capacity", available: 200 }, (on) => on.pipette.aspirate(on.wells[1], 250)],
  [{ kind: "below-minimum" }, (on) => on.pipette.aspirate(on.wells[0], 5)],
  [{ kind: "no-tip" }, (on) => [on.pipette.dropTips(), on.pipette.aspirate(on.wells[0], 50)]],
  [{ kind: "in-tip-rack" }, (on) => on.pipette.aspirate(on.rack.wells[3], 50)],
  [{ kind: "through-lid" }, (on) => on.pipette.aspirate(Object.assign(on.plate, { hasLid: true }).wells[0], 50)],
  [{ kind: "out-of-tips" }, (on) => on.wells.map(() => [on.pipette.dropTips(), on.pipette.pickUpNext([on.rack])])],
  [
    { kind: "contamination", well: "trough A1" },
    (on) => [on.pipette.dispense(on.wells[0]), on.pipette.aspirate(on.trough.wells[0], 50)],
  ],
])("finds %o", (fault, act) => {
  const on = deck();
  act(on);
  expect(on.faults).toMatchObject([fault]);
});

test("air is not liquid, and thirds are no fault", () => {
  const { bench, pipette, wells, faults } = deck();
  pipette.aspirate(wells[0], 100);
  pipette.airGap(20);
  pipette.dispense(wells[1], 20);
  for (const well of wells.slice(2, 5)) pipette.dispense(well, 100 / 3);
  expect([bench.volumeOf(wells[1]), pipette.currentVolume, faults]).toEqual([0, 0, []]);
});

test("the sheet says what an undeclared source must hold", () => {
  const { bench, pipette, trough, wells } = deck(8);
  bench.takeEffect();
  pipette.aspirate(trough.wells[0], 50);
  pipette.dispense(wells[8]);
  expect(bench.takeEffect()).toHaveLength(3);
  expect(setupSheet(bench).labware).toMatchObject([{}, { required: [{ well: "A1", volume: 400 }] }, { tipsNeeded: 8 }]);
});

test("each liquid is conserved exactly, and a replay agrees", () => {
  const steps = fc.array(
    fc.tuple(fc.nat(6), fc.nat(17), fc.double({ min: 0, max: 250, noNaN: true }), fc.integer({ min: 1, max: 1000 })),
    { maxLength: 150, size: "max" },
  );
  const property = fc.property(fc.constantFrom(1, 8, 96), steps, (channels, list) => {
    const { bench, pipette, rack, wells } = deck(channels);
    for (const well of wells.slice(1, 9)) bench.fill(well, `s${well.index % 5}`, 1000 / 7);
    const effects = [bench.takeEffect()];
    for (const [kind, index, odd, sevenths] of list) {
      const volume = sevenths % 4 ? sevenths / 7 : odd;
      if (kind < 2) pipette.aspirate(wells[index], volume);
      else if (kind < 4) pipette.dispense(wells[index], volume);
      else if (kind === 4) pipette.airGap(volume);
      else if (kind === 5) bench.pour(wells[index], volume, wells[sevenths % 9]);
      else {
        pipette.dropTips();
        pipette.pickUpNext([rack]);
      }
      effects.push(bench.takeEffect());
    }
    const replay = new Replay(JSON.parse(JSON.stringify(effects)));
    for (const position of [effects.length, 1, effects.length]) replay.seek(position);
    const totals = bench.liquids.map(() => 0);
    for (const { vessel } of [...wells, ...pipette.nozzles, { vessel: WASTE }]) {
      expect([...replay.contents(vessel).values()]).toEqual([...bench.contentsOf({ vessel }).values()]);
      for (const [liquid, amount] of bench.vessels.mixture(vessel).entries()) totals[liquid] += amount;
    }
    expect(totals).toEqual(setupSheet(bench).liquids.map(({ volume }) => toAmount(volume)));
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
}, 30_000);

test("a snapshot brings back liquids and tips", () => {
  const { bench, pipette, wells } = deck();
  const snapshot = bench.snapshot();
  pipette.aspirate(wells[0], 60);
  pipette.dropTips();
  bench.restore(snapshot);
  expect([bench.volumeOf(wells[0]), pipette.hasTips, bench.volumeOf({ vessel: WASTE })]).toEqual([100, true, 0]);
});

test("a partial layout takes tips from the end that keeps its other nozzles clear", () => {
  const { pipette, rack, wells, faults } = deck(8);
  pipette.aspirate(wells[1], 20);
  pipette.dropTips();
  pipette.useNozzles("A1");
  expect(pipette.pickUpNext([rack])?.name).toBe("H2");
  pipette.dropTips();
  pipette.pickUp(rack.wells[16]);
  expect(faults.map(({ kind }) => kind)).toEqual(["cannot-reach", "tip-in-the-way"]);
});

test("a listener that throws leaves everything as it was", () => {
  const bench = new Bench(({ kind }) => {
    throw new Error(kind);
  });
  const pipette = new Pipette(bench, "p20", { channels: 1, minVolume: 1, maxVolume: 20 });
  const tube = bench.addContainer("tube", "samples", 500);
  pipette.pickUp(bench.addContainer("holder", "tips", 200));
  bench.takeEffect();
  expect(() => pipette.aspirate(tube, 30)).toThrow("over-pipette-capacity");
  expect(bench.takeEffect()).toEqual([]);
});
