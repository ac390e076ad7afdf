import { expect, test } from "vitest";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import type { Plan, PlanStep } from "../../src/plan/plan.ts";
import { planTraces } from "../../src/plan/planner.ts";
import { faultIn } from "../../src/plan/validate.ts";
import { workcellFor } from "../../src/plan/workcell.ts";
import { traceOf } from "../support/run.ts";
import { script } from "./support.ts";

const labWith = (reader: string) =>
  parseLabFile("lab.yaml", `devices: { hotel: { capacity: 2 }, arm: {}, reader: { ${reader} } }`).lab;

const trace = await traceOf(
  script(`
    for plate in plates(2):
        arm.move(plate, reader)
        plate.min_wait(5)
        reader.read(plate, duration=100)
        plate.max_wait(10)
        arm.move(plate, hotel)`),
);
const plan = await planTraces([trace], labWith("capacity: 2"));
const faultWith = (changed: Plan, reader = "capacity: 2") =>
  faultIn(changed, [trace], workcellFor([trace], labWith(reader)));

function withStep(command: number, change: (step: PlanStep) => Partial<PlanStep>): Plan {
  const steps = plan.steps.map((step) => (step.command === command ? { ...step, ...change(step) } : step));
  return {
    ...plan,
    steps: steps.sort((a, b) => a.start - b.start),
    makespan: Math.max(...steps.map(({ end }) => end)),
  };
}
const shifted = (command: number, by: number) =>
  withStep(command, ({ start, end }) => ({ start: start + by, end: end + by }));

test("a sound plan passes", () => expect(faultWith(plan)).toBeUndefined());

test.each([
  ["starts too soon", shifted(3, -1)],
  ["min_wait", shifted(2, -1)],
  ["max_wait", shifted(6, 11)],
  ["arm does too many steps", shifted(4, -1)],
  ["wrong duration", withStep(2, ({ end }) => ({ end: end - 1 }))],
  ["is on hotel", withStep(2, () => ({ device: "hotel" }))],
  ["wrong place", withStep(1, () => ({ to: [{ device: "hotel" }] }))],
  ["position 0 of hotel is taken", withStep(6, () => ({ to: [{ device: "hotel", position: 0 }] }))],
  ["missing", { ...plan, steps: plan.steps.filter(({ command }) => command !== 3) }],
  ["makespan", { ...plan, makespan: 1 }],
])("it finds: %s", (fault, changed) => expect(faultWith(changed)).toContain(fault));

test.each([
  ["capacity: 1, process_capacity: 2", "holds too much"],
  ["capacity: 2, process_capacity: 1", "too many steps"],
  ["capacity: 2, allows_overlap: false", "overlap"],
  ["capacity: 2, min_capacity: 2", "too little labware"],
])("the same plan fails on a reader with %s", (reader, fault) => expect(faultWith(plan, reader)).toContain(fault));
