import { describe, expect, test } from "vitest";
import { faultsOf, traceOf } from "../support/run.ts";
import { faultsIn, linq, stepsOf } from "./workcell.ts";

describe("conditionals", () => {
  const SORTING = `
      plate = on_shelf("plate", 1)
      read = task("read", "reader", LabwareSource(plate))
      flow = workflow(labware=[plate], tasks=[read])
      spin, mix = task("spin", "spinner", read.forward(output=0)), task("mix", "deck", read.forward(output=0))
      flow.If(read.out("od") > 2).Then(spin).ElseIf(read.out("od") < 0.1).Then(
          task("jam", "deck", read.forward(output=0, destination_slot=9))
      ).Else(mix)
      flow.add_task(task("drop", "bin", LabwareSource(plate, source_task=ConditionalSourceTask([spin, mix]))))`;

  test("every branch is followed, and a fault in one names readings that lead there", async () => {
    const trace = await linq(SORTING);
    const fault = trace.diagnostics.find(({ message }) => message.includes("deck[9]"));
    const again = await linq(SORTING, { readings: fault?.readings });
    expect(faultsIn(again)).toContain("error location 6: plate is sent to deck[9], but its capacity is 3");
  });

  test("the first branch is the one that is assumed, and the branches rejoin", async () => {
    const trace = await linq(SORTING);
    expect(stepsOf(trace).filter((step) => !step.startsWith("move"))).toEqual([
      "read plate on left|right",
      "spin plate on spinner",
      "drop plate on bin",
    ]);
    expect(trace.decisions[0]).toMatchObject({ at: { line: 5 }, otherSide: { status: "followed" } });
  });

  test("given readings choose the branch, by the task's id", async () => {
    const trace = await linq(SORTING, { readings: { read: { od: 0.5 } } });
    expect([faultsIn(trace), stepsOf(trace)[3]]).toEqual([[], "mix plate on deck"]);
  });

  test("conditionals nest, and a branch's steps wait for the reading", async () => {
    const source = `
      scan = task("scan", "decapper")
      flow = workflow(tasks=[scan])
      inner = flow.If(scan.out("size").equals_none([1, 2])).Then(task("big", "deck"))
      outer = flow.If(scan.out("kind").equals_any(["tube", "vial"])).Then(inner)
      flow.add_task(task("last", "spinner", dependencies=[outer]))`;
    const stepsWith = async (kind: string, size: number) =>
      (await linq(source, { readings: { scan: { kind, size } } })).commands.map(({ action, after }) => [action, after]);
    expect(await stepsWith("vial", 3)).toEqual([
      ["scan", []],
      ["big", [1]],
      ["last", [1, 2]],
    ]);
    expect(await stepsWith("box", 3)).toEqual([
      ["scan", []],
      ["last", [1]],
    ]);
    expect(faultsIn(await linq(source))).toEqual([]);
  });
});

describe("data", () => {
  test("a code task runs in the sandbox, and readings flow through it to a decision", async () => {
    const source = `
      read = task("read", "reader")
      dose = CodeTask(id="dose", function=PythonReferenceFunction("dosing.scale"), inputs=Inputs(od=read.out(), factor=4))
      flow = workflow(tasks=[read, dose])
      flow.If(dose.out("volume") > 10).Then(task("add", "deck", inputs=Inputs(volume=dose.out("volume"))))`;
    const files = { "dosing.py": "def scale(od, factor):\n    return {'volume': od * factor}\n" };
    expect((await linq(source, { files })).decisions[0]).toMatchObject({
      expression: "(#1 * 4) > 10",
      otherSide: { status: "followed" },
    });
    const { commands } = await linq(source, { files, readings: { read: 5 } });
    expect(commands[2]).toMatchObject({ action: "add", params: { volume: { value: 20 } }, after: [1, 2] });
  });

  test("a fault in a code task shows both its line and the task's", async () => {
    const { diagnostics } = await linq(`
      pass
      def ratio(a): return 1 / a
      workflow(tasks=[CodeTask(function=PythonReferenceFunction("ratio"), inputs=Inputs(a=0))])`);
    expect(diagnostics[0].stack?.map(({ line }) => line)).toEqual([3, 2]);
  });

  test("stored data, connectors, hooks and instructions are recorded", async () => {
    const trace = await linq(`
      read = task("read", "reader", shared_arguments={"method": "uv_method"})
      send = SftpDataConnector(action=SftpDataConnectorAction.EXPORT, file_path="out.csv", input_task=read)
      hook = TaskStateChangeHook(parameters=HookParameters(url="https://lims.invalid"), filter=Filters.ON_FAILURE)
      flow = workflow(tasks=[read, send], hooks=[hook], run_instructions=[RunInstruction(description="Thaw", phase="pre")])
      print(Linq().validate_workflow(flow).is_valid)`);
    expect(trace.commands.map(({ params }) => params)).toEqual([
      { instruction: "Thaw" },
      { method: { stored: "uv_method" } },
      { file_path: "out.csv", data: { reading: "#2" } },
    ]);
    expect(trace.resources[0].properties).toMatchObject({
      run_instructions: [{ description: "Thaw", phase: "pre" }],
      hooks: [{ class: "TaskStateChangeHook" }],
    });
    expect(trace.output).toBe("True\n");
  });

  test("mock behaviour applies on request, and a failure names what an operator may do", async () => {
    const source = `
      read = task("read", "reader", time_estimate=600, available_failure_actions=AvailableFailureActions(retry=False),
                  mock_behaviour=MockBehaviour(execution_time=2, success=False, data_outputs={"od": 7}))
      workflow(tasks=[read, task("add", "deck", inputs=Inputs(amount=read.out("od")))])`;
    const [real, mocked] = await Promise.all([linq(source), linq(source, { params: { mock: "true" } })]);
    expect([real.ok, real.commands[0].duration, mocked.commands[0].duration]).toEqual([true, 600, 2]);
    expect(mocked.commands[1].params).toEqual({ amount: 7 });
    expect(faultsIn(mocked)).toEqual([expect.stringMatching(/^error exception 1: .*may complete manually$/)]);
  });
});

describe("parameters", () => {
  const run = (params: Record<string, string>) =>
    linq(
      `
      time = IntegerParameterDefinition(id="time", name="Time", default=30, maximum=100, multiple_of=10)
      spin = task("spin", "spinner", time_estimate=ParameterReference(parameter_id="time"))
      workflow(tasks=[spin], parameter_definitions=[time], batches=ParameterReference(parameter_id="runs"))`,
      { params },
    );

  test("--param sets durations and batches", async () => {
    expect((await run({ runs: "2", time: "50" })).commands.map(({ duration }) => duration)).toEqual([50, 50]);
  });

  test.each([
    [{}, "error process 3: runs is always required. Give --param runs=..."],
    [{ runs: "1", time: "55" }, "error constraint 1: the parameter time is 55, which is not a multiple of 10"],
    [{ runs: "1", time: "110" }, "error constraint 1: the parameter time is 110, which is above the maximum of 100"],
    [{ runs: "1", tme: "1" }, "error usage 3: --param tme: the protocol has no such parameter. Did you mean 'time'?"],
  ])("%o is refused", async (params, fault) => {
    expect(faultsIn(await run(params))).toEqual([fault]);
  });
});

test("time constraints and idle times become constraints between the tasks' commands", async () => {
  const { constraints } = await linq(`
      plate = on_shelf("plate", 1, LabwareType(id="cold", max_idle_time=5))
      mix = task("mix", "deck", LabwareSource(plate))
      spin = task("spin", "spinner", mix.forward(output=0))
      rule = TimeConstraint(id="t", constraint_type=TimeConstraintType.START_TO_END, start_task=mix, end_task=spin,
                            min_duration=40, max_duration=90)
      workflow(labware=[plate], tasks=[mix, spin], time_constraints=[rule])`);
  expect(constraints).toMatchObject([
    { kind: "max_wait", seconds: 30, from: 2, to: 4, at: { line: 1 } },
    { kind: "min_wait", seconds: 40, from: 2, fromEdge: "start", to: 4, toEdge: "end", at: { line: 4 } },
    { kind: "max_wait", seconds: 90, from: 2, fromEdge: "start", to: 4, toEdge: "end" },
  ]);
});

test("of several workflows, --process chooses one", async () => {
  const source = `[workflow(name=name, tasks=[task(name, "deck")]) for name in ("wash", "dry")]`;
  expect(faultsIn(await linq(source))[0]).toContain('2 workflows: "wash", "dry"');
  expect(stepsOf(await linq(source, { process: "dry" }))).toEqual(["dry on deck"]);
});

test("a pythonLab protocol can ask for derived transport", async () => {
  const trace = await traceOf(`
      from pythonlab.process import derive_transport
      class Oven(ServiceResource):
          implicit_actions = {"bake": ("open_door", "move", "close_door", "bake")}
          estimates = {"open_door": 4, "close_door": 4}
          def bake(self, plate, duration):
              self.proc.add_process_step(self, [plate], duration=duration)
      arm, oven, rack, plate = MoverServiceResource(), Oven(), DeviceResource(), LabwareResource()
      plate.set_start_position(rack, 1)
      derive_transport(arm, duration=8)
      oven.bake(plate, 60)
      oven.bake(plate, 30)
      plate.max_wait(20)
      rack.cool(plate)`);
  expect(faultsOf(trace)).toEqual([]);
  expect(stepsOf(trace)).toEqual([
    "open_door plate on oven",
    "move plate to oven",
    "close_door plate on oven",
    "bake plate on oven",
    "bake plate on oven",
    "move plate to rack",
    "cool plate on rack",
  ]);
  expect(trace.constraints.at(-1)).toMatchObject({ kind: "max_wait", from: 5, to: 7 });
});
