import { expect, test } from "vitest";
import type { Answer, Question } from "../../src/index.ts";
import { bench } from "../support/runs.ts";
import { faultsIn, filesFor, linq, stepsOf } from "./workcell.ts";

function workcell(source: string, changes: Record<string, object> = {}) {
  const simulated = ["hotel", "shelf", "deck", "arm", "left", "right"].map((name) => [name, { driver: "simulator" }]);
  const { "protocol.py": protocol, ...others } = filesFor(source);
  return bench(protocol, { devices: { ...Object.fromEntries(simulated), ...changes } }, others);
}

const done = (): Answer => ({ choice: "done" });

const INSTRUCTED = `
  plate = Labware(id="plate", labware_type=flat, starting_location=LabwareLocation(instrument=shelf, slot=span(1, 2)))
  read = task("read", "reader", LabwareSource(plate), time_estimate=60)
  store = task("store", "hotel", read.forward(labware=plate, destination_slot=SlotFillingRule(span(1, 2))), action="load")
  notes = [RunInstruction(description=text, phase=phase) for text, phase in [("Empty the bin", "post"), ("Top up", "mid"), ("Thaw", "pre")]]
  flow = workflow(labware=[plate], tasks=[read, store, task("warm", "deck")], run_instructions=notes, batches=2)
  flow.If(read.out("od") > 1).Then().Else(task("rinse", "deck", time_estimate=500))`;

test("run instructions are the operator's first and last steps, even after a branch that was not expected", async () => {
  const reader = { driver: { use: "simulator", readings: { read: { od: 0.2 } } } };
  const { run, events, of } = workcell(INSTRUCTED, { left: reader, right: reader });
  expect(await run({}, done)).toMatchObject({ status: "completed", diagnostics: [] });
  expect(of("asked").map(({ question }) => question.message)).toEqual([
    expect.stringContaining("prepare on operator: instruction Thaw"),
    expect.stringContaining('during_the_run "Top up"'),
    expect.stringContaining('instruction "Empty the bin"'),
  ]);
  const order = events.flatMap((event) =>
    event.type === "sent" ? event.order.action : event.type === "done" ? "." : [],
  );
  expect([order.slice(0, 4), order.slice(-2)]).toEqual([
    ["prepare", ".", "take_note", "."],
    ["finish_up", "."],
  ]);
  expect(order.filter((action) => action === "rinse")).toHaveLength(2);
});

test("nothing moves if an instruction is declined, or nobody is there to read it", async () => {
  const { run, of } = workcell(INSTRUCTED);
  await expect(run()).rejects.toThrow("nobody can be asked");
  expect(await run({}, () => ({ choice: "abort" }))).toMatchObject({ status: "aborted" });
  expect(of("sent").map(({ order }) => order.action)).toEqual(["prepare"]);
});

test("hooks and behaviour_on_failure are warned of at their lines, before the first command", async () => {
  const source = `
    hook = RunStateChangeHook(parameters=HookParameters(url="https://lims.invalid"), filter=Filters.ON_FAILURE)
    options = Options(executor=ExecutorOptions(behaviour_on_failure=FailureResponse.CANCEL))
    workflow(tasks=[task("warm", "deck")], hooks=[hook], options=options)`;
  const { run, events } = workcell(source);
  const result = await run();
  expect(result.status).toBe("completed");
  expect(faultsIn(result)).toEqual([
    expect.stringMatching(/^warning unsupported 1: this RunStateChangeHook will not be called/),
    expect.stringMatching(/^warning unsupported 2: behaviour_on_failure=cancel will not be applied/),
  ]);
  const types = events.map(({ type }) => type);
  expect(types.lastIndexOf("diagnostic")).toBeLessThan(types.indexOf("sent"));
});

test("a connector needs a driver, and a person who stands in for one is not asked to run code", async () => {
  const source = `
    fetch = SftpDataConnector(id="fetch", action="import", file_path="in.csv", input_task=None)
    def double(amount): return 2 * amount
    code = CodeTask(function=PythonReferenceFunction("double"), inputs=Inputs(amount=fetch.out()))
    workflow(tasks=[fetch, code, task("add", "deck", inputs=Inputs(amount=code.out()))])`;
  await expect(workcell(source).run()).rejects.toThrow("sftp_import on computer: lpdl fetches and sends no data");
  const { run, of } = workcell(source, { computer: { driver: "operator" } });
  const reply = ({ value }: Question): Answer => ({ choice: "done", value: value && 21 });
  expect(await run({}, reply)).toMatchObject({ status: "completed" });
  expect(of("asked").map(({ question }) => question.message)).toEqual([expect.stringContaining("sftp_import")]);
  expect(of("sent").at(-1)?.order.params).toEqual({ amount: 42 });
});

test("an operator gets a task's description, and a driver the labware type's handling", async () => {
  const trace = await linq(`
    deep = LabwareType(id="deep", scara_speed_multiplier=0.5, gripping_depth_offset=GrippingOffset(portrait=2))
    plate = on_shelf("plate", 1, deep)
    workflow(labware=[plate], tasks=[task("look", "operator", LabwareSource(plate), description="Check for bubbles")])`);
  expect(stepsOf(trace)).toEqual(["look plate on operator"]);
  expect(trace.commands[0].params).toEqual({ instruction: "Check for bubbles" });
  expect(trace.resources.find(({ name }) => name === "plate")?.properties.handling).toEqual({
    scara_speed_multiplier: 0.5,
    gripping_depth_offset: { portrait: 2, landscape: null },
  });
});
