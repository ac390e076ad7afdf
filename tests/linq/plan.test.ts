import { expect, test } from "vitest";
import { type Plan, plan } from "../../src/library/plan.ts";
import { ROOT } from "../support/run.ts";
import { faultsIn, filesFor } from "./workcell.ts";

const planOf = (source: string): Promise<Plan> => plan("protocol.py", { files: filesFor(source), timeLimit: 2 });
const stepsNamed = ({ steps }: Plan, name: RegExp) => steps.filter(({ action }) => name.test(action));

test("the sample's plates share the readers, and pass the hotel's door one at a time", async () => {
  const result = await plan(`${ROOT}/samples/linq_assay.py`, { params: { plates: "4" }, timeLimit: 2 });
  expect([result.ok, result.diagnostics]).toEqual([true, []]);
  expect(new Set(stepsNamed(result, /^read$/).map(({ device }) => device))).toEqual(new Set(["reader_a", "reader_b"]));
  expect(stepsNamed(result, /door/).map(({ action }) => action)).toEqual(
    Array.from({ length: 8 }, () => ["open_door", "close_door"]).flat(),
  );
  expect(result.makespan).toBeLessThan(4 * 300);
});

test("two plates leave one parking bay for the same task", async () => {
  const result = await planOf(`
      pass
      def fetched(name, slot):
          plate = Labware(id=name, labware_type=flat, starting_location=LabwareLocation(instrument=hotel, slot=slot))
          return task(name, "hotel", StoredLabware(plate, slot), action="unload", labware_outputs=[LabwareOutput(plate, 0)])
      a, b = fetched("a", 1), fetched("b", 2)
      mix = task("mix", "deck", a.forward(output=0), b.forward(output=0, destination_slot=2))
      look = task("look", "operator", mix.forward(output=0))
      workflow(labware=[one.labware for one in mix.labware_sources], tasks=[a, b, mix, look])`);
  expect([result.ok, stepsNamed(result, /^move$/).length]).toEqual([true, 2]);
});

test("a pool's instrument shifts its own labware, and a lab file need not list the operator", async () => {
  const files = filesFor(`
      cell.instruments.append(instrument("deck_2", "deck", capacity=3))
      plate = on_shelf("plate", span(1, 2))
      mix = task("mix", "deck", LabwareSource(plate), time_estimate=500, labware_outputs=[LabwareOutput(plate, 2)])
      workflow(labware=[plate], tasks=[mix, OperatorTransport(labware=plate, source_task=mix)], batches=2)`);
  const lab = "devices: { shelf: {}, arm: {}, deck: {}, deck_2: {} }";
  const result = await plan("protocol.py", { files: { ...files, "lab.yaml": lab }, lab: "lab.yaml", timeLimit: 2 });
  const places = (action: RegExp) => stepsNamed(result, action).map(({ labware, device }) => `${labware} ${device}`);
  expect([faultsIn(result), places(/^place$/)]).toEqual([[], places(/^mix$/)]);
  expect(new Set(stepsNamed(result, /^mix$/).map(({ device }) => device)).size).toBe(2);
});

test("an instrument block keeps other tasks out", async () => {
  const result = await planOf(`
      prime = task("prime", "deck", time_estimate=10)
      wait = task("wait", "spinner", time_estimate=100, dependencies=[prime])
      flush = task("flush", "deck", time_estimate=10, dependencies=[wait])
      workflow(tasks=[prime, wait, flush, task("other", "deck", time_estimate=30)],
               instrument_blocks=[InstrumentBlock(start_task=prime, end_task=flush)])`);
  expect(result.makespan).toBe(150);
});

test("a time constraint that transport cannot meet is infeasible", async () => {
  const result = await planOf(`
      plate = on_shelf("plate", 1)
      mix = task("mix", "deck", LabwareSource(plate))
      spin = task("spin", "spinner", mix.forward(output=0))
      rule = TimeConstraint(id="t", constraint_type="end_to_start", start_task=mix, end_task=spin, min_duration=None, max_duration=5)
      workflow(labware=[plate], tasks=[mix, spin], time_constraints=[rule])`);
  expect(faultsIn(result)).toContainEqual(expect.stringMatching(/^error infeasible 4:/));
});
