import { expect, test } from "vitest";
import { linq } from "../linq/workcell.ts";
import { errorsOf } from "../support/run.ts";
import { sentEarly } from "./support.ts";

const workflowWith = (branches: string, isRoundRobin: boolean): string => `
    plate, lid = on_shelf("plate", span(1, 4)), on_shelf("lid", span(11, 14))
    read = task("read", "reader", LabwareSource(plate))
    options = Options(planner=PlannerOptions(round_robin_load_balancing=${isRoundRobin ? "True" : "False"}))
    flow = workflow(labware=[plate, lid], tasks=[read], batches=3, options=options)
    spin = task("spin", "spinner", read.forward(output=0))
    keep = task("keep", "hotel", read.forward(output=0, destination_slot=SlotFillingRule(span(1, 9))))
    again = task("again", "reader", spin.forward(output=0))
    last = LabwareSource(plate, SlotFillingRule(span(21, 29)), ConditionalSourceTask([read, ${branches.match(/\b(spin|keep|again)\b/g) ?? ""}]))
    flow.If(read.out("od") > 5)${branches}
    flow.add_task(task("store", "shelf", last))`;

test.each([
  [".Then(spin, again).Else(keep)", true],
  ['.Then(spin).ElseIf(read.out("od") < 1).Then(keep)', true],
  ['.Then(task("home", "spinner"), task("calibrate", "reader"))', false],
  ['.Then(task("discard", "bin", LabwareSource(lid)))', false],
])("a batch that goes on does the same whichever branch another takes: If(...)%s", async (branches, overlaps) => {
  for (const isRoundRobin of [false, true]) {
    const [high, low] = await Promise.all(
      [9, 2].map((first) => linq(workflowWith(branches, isRoundRobin), { readings: { read: 9, "read@1": first } })),
    );
    expect([...errorsOf(high), ...errorsOf(low)]).toEqual([]);
    const [forth, back] = [sentEarly(high, low, "read@1"), sentEarly(low, high, "read@1")];
    expect([...forth.wrongly, ...back.wrongly]).toEqual([]);
    if (overlaps && !isRoundRobin) expect(forth.rightly).toBeGreaterThan(0);
  }
});
