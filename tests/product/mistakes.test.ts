// Lines that look right at the bench, and would do nothing or something else.
import { expect, test } from "vitest";
import { overview } from "../../src/trace/text/summary.ts";
import { faultsOf, traceOf } from "../support/run.ts";

/** Two lines, so that a case's first line is line 3. */
const BENCH = `incubator, reader, arm = IncubatorServiceResource(), PlateReaderServiceResource(), MoverServiceResource()
oven, plate = DeviceResource(), LabwareResource()
`;
/** Likewise. */
const PIPETTE = `plate, tips = [LabwareResource(definition=name) for name in ("corning_96_wellplate_360ul_flat", "opentrons_96_tiprack_300ul")]
a, b, pipette = plate["A1"], plate["A2"], PipetteServiceResource(max_volume=300, tip_racks=[tips])
`;

/** Each row is a line and what it is told. They share one dry run, as a sandbox for each would be slow. */
async function expectOfLines(start: string, rows: [line: string, fault?: string][]): Promise<void> {
  const faults = faultsOf(await traceOf(start + rows.map(([line]) => line).join("\n")));
  const told = rows.map((_, index) => faults.filter((fault) => fault.match(/\d+/)?.[0] === String(index + 3)));
  expect(told).toEqual(rows.map(([, fault]) => (fault ? [expect.stringContaining(fault)] : [])));
  expect(faults).toHaveLength(told.flat().length);
}

test("settings that are assigned, and methods that are not called", () =>
  expectOfLines(BENCH, [
    ["incubator.temperature = 37", "no-effect 3: setting incubator.temperature makes no step, and nothing reads it"],
    ["incubator.speed = 200", "incubator.incubate(..., shaking_frequency=...)"],
    ["block = TemperatureModuleResource(); block.temperature = 4", "Call block.set_temperature(...)"],
    ["oven.temperature = 60; print(oven.temperature)", "such as oven.set_temperature(...)"],
    ["plate.lid = True", "Did you mean plate.lidded?"],
    ["oven.shake", "oven.shake is named but not called, so it does nothing. Write oven.shake(...)"],
    ["for device in [reader]: device.init", "device.init is named but not called"],
    ["if plate: plate.max_wait", "plate.max_wait is named but not called"],
    ["directly()", "Write 'with directly():'"],
    ["reader.owner = 'lab 2'; plate.barcode = 'P1'; plate.lidded = False; oven.capacity = 2"],
    ["reader.wavelength = 450; reader.single_read(plate, [reader.wavelength])"],
    ["oven.name; plate.name"],
  ]));

test("in a process, a class's own attributes are left alone", async () => {
  const result = await traceOf(`
    class Mixer(ServiceResource):
        def __init__(self, proc):
            super().__init__(proc, "mixer")
            self.speed = self.temperature = 0
        def mix(self):
            self.proc.add_process_step(self, [], speed=self.speed)
    class Assay(PLProcess):
        def create_resources(self):
            self.mixer, self.oven, self.duration = Mixer(self), DeviceResource(self), 5
        def process(self):
            self.mixer.speed = 300
            self.oven.duration = self.duration
            self.mixer.mix()
            self.oven.preheat
            try:
                self.mixer.mix
            except AttributeError:
                pass`);
  expect(faultsOf(result)).toEqual([
    expect.stringContaining("warning no-effect 12: setting self.oven.duration"),
    expect.stringContaining("warning no-effect 14: self.oven.preheat is named but not called"),
  ]);
});

test("waits that contradict each other, however they are written", () =>
  expectOfLines(BENCH, [
    ["oven.heat(plate, label='A'); plate.min_wait(10, unit='min')"],
    ["plate.max_wait(300)"],
    ["oven.heat(plate, label='A')", "infeasible 5: this step cannot start both at least 10 min (line 3) and at most"],
    ["plate.min_wait(61); oven.heat(plate, relations=('max_wait', 'A', 1 * minutes))", "at most 1 min after step #2"],
    ["with directly(): oven.heat(plate); plate.min_wait(1); oven.heat(plate)", "both at least 1 s and directly"],
    ["plate.min_wait(1, 'h'); plate.max_wait(3600); oven.heat(plate)"],
    ["plate.min_wait(1, unit='mL'); oven.heat(plate)", "'mL' is not a unit of time"],
    ["oven.heat(plate, relations=[('min_wait', 'A', 5, 'min')])", "[5 * minutes]"],
    ["PLProcess.derive_transport(arm); oven.heat(plate); plate.min_wait(9); plate.max_wait(8)"],
    ["reader.single_read(plate)", "at least 9 s (line 11) and at most 8 s (line 11)"],
    ["plate.max_wait(8)", "this max_wait has no effect"],
  ]));

test("values that are odd, and keywords by another name", () =>
  expectOfLines(BENCH, [
    ["HumanServiceResource().ask_for_ok(plate); incubator.incubate(plate, 60)"],
    ["incubator.incubate(plate, 60, rpm=200)", "Did you mean 'shaking_frequency'?"],
    ["incubator.incubate(plate, 60, 37, -200)", "shaking_frequency is -200 rpm, which is negative"],
    ["reader.single_read(LabwareResource(), [0.45])", "0.45 nm, which is unlikely"],
    ["oven.wash(cycles=2.5)", "cycles is 2.5, which is no count"],
    ["LabwareResource(lid=True)", "Did you mean 'lidded'?"],
    ["IncubatorServiceResource.incubate(plate, 60)", "called on a class"],
  ]));

test("a kinetic read takes as long in any unit, and a default that is sent is named", async () => {
  const result = await traceOf(`${BENCH}from datetime import timedelta
for interval in (300, 5 * minutes, timedelta(minutes=5)): reader.run_kinetic(plate, 600, interval, 12)
reader.run_kinetic(plate, 600, 5, 12, unit="min")
reader.single_read(plate, temperature=None)
reader.single_read(plate)`);
  expect(result.commands.map(({ duration }) => duration)).toEqual([3600, 3600, 3600, 3600, 30, 30]);
  expect(result.commands[4].params).toEqual({});
  expect(overview(result)).toContainEqual([
    "Defaults",
    ["single_read is sent temperature 305 K (31.85 °C) where the protocol gives none"],
  ]);
});

test("mix_after says how often and how much, and a number that could be either is refused", async () => {
  const result = await traceOf(`${PIPETTE}for mix in ((5, 40), 40, 3 * uL): pipette.transfer(a, b, 50, mix_after=mix)
pipette.transfer(a, b, 0.05, mix_after=(2, 0.04), unit="mL")
pipette.transfer(a, b, 50, mix_after=3)`);
  const mixes = result.commands.filter(({ action }) => action === "mix");
  expect(mixes.map(({ params }) => `${params.repetitions} × ${params.volume}`)).toEqual([
    "5 × 40",
    "3 × 40",
    "3 × 3",
    "2 × 40",
  ]);
  expect(faultsOf(result)).toEqual([expect.stringContaining("5: ValueError: mix_after=3 could mean 3 times or 3 µL")]);
});

test("slips at the pipette", () =>
  expectOfLines(PIPETTE, [
    ["pipette.transfer(a, plate.wells()[96:], 50)", "its list of wells is empty"],
    ["pipette.pick_up_tip(); pipette.mix(a, 3, 50)", "this mixes 50 times with 3 µL"],
    ["pipette.mix(a, 3 * uL, 50); b.fill('dye', 0.1, unit='mL'); assert b.volume == 100"],
    ["b.volume = 50", "call its fill(liquid, volume)"],
  ]));

test.each(["row[0]", "well, volume = row"])(
  "an empty row of a plate map is named as the cause of %s failing",
  async (line) => {
    const result = await traceOf(`import csv\nfor row in csv.reader(["A1,50", ""]): ${line}`);
    expect(faultsOf(result)).toEqual([expect.stringContaining("The list is empty; if it is a row of a table")]);
  },
);
