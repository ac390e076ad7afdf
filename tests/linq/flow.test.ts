import { describe, expect, test } from "vitest";
import { traceSchema } from "../../src/trace/schema.ts";
import { faultsIn, linq, stepsOf } from "./workcell.ts";

async function stepsWithoutFault(source: string): Promise<string[]> {
  const trace = await linq(source);
  expect(faultsIn(trace)).toEqual([]);
  traceSchema.parse(trace);
  return stepsOf(trace);
}

describe("labware flow", () => {
  test("labware starts at its location, in either spelling", async () => {
    const { resources } = await linq(`
      a = Labware(id="a", labware_type=flat, starting_location=LabwareLocation(instrument=hotel, slot=10), barcode="X1")
      b = Labware(id="b", labware_type=flat, starting_instrument=hotel, starting_slot=4)
      workflow(labware=[a, b], tasks=[task("warm_up", "spinner")])`);
    expect(resources.filter(({ kind }) => kind === "labware")).toMatchObject([
      { name: "a", start: { device: "hotel", position: 10 }, properties: { barcode: "X1" }, at: { line: 1 } },
      { name: "b", start: { device: "hotel", position: 4 }, at: { line: 2 } },
    ]);
  });

  test("transport is derived, slots default to 1, and outputs mirror inputs", async () => {
    const trace = await linq(`
      vials = on_shelf("vials", 7)
      spin = ActionTask(id="spin", instrument_type="spinner", action="spin", time_estimate=90,
                        labware_sources=[LabwareSource(vials, destination_slot=1)])
      open_up = ActionTask(instrument_type="decapper", action="decap", time_estimate=12,
                           labware_sources=[spin.forward(labware=vials)], labware_outputs=[LabwareOutput(vials)])
      workflow(labware=[vials], tasks=[open_up, spin])`);
    expect(stepsOf(trace)).toEqual([
      "move vials to spinner[1]",
      "spin vials on spinner",
      "move vials to decapper[1]",
      "decap vials on decapper",
    ]);
    // The path between the benches is one-way.
    expect(trace.commands.map(({ duration, at }) => [duration, at.line])).toEqual([
      [25, 2],
      [90, 2],
      [10, 4],
      [12, 4],
    ]);
    expect(trace.commands[3].label).toMatch(/^decap-vials-decapper-[0-9a-f]{8}$/);
  });

  const ROUND_TRIP = (options: string) => `
      plate = Labware(id="plate", labware_type=flat, starting_location=LabwareLocation(instrument=hotel, slot=6))
      out = task("unload", "hotel", StoredLabware(plate, slot=6), static_arguments={"slot": 6},
                 labware_outputs=[LabwareOutput(labware=plate, slot=0)])
      spin = task("spin", "spinner", out.forward(output=0))
      back = task("load", "hotel", StoredLabware(plate, slot=0), static_arguments={"slot": 8}, dependencies=[spin],
                  labware_outputs=[LabwareOutput(labware=plate, slot=8)])
      workflow(labware=[plate], tasks=[out, spin, back], options=Options(${options}))`;

  test("unload and load go through the parking bay, and expand as the hotel's class declares", async () => {
    expect(await stepsWithoutFault(ROUND_TRIP(""))).toEqual([
      "unmount plate on hotel",
      "place plate to hotel[0]",
      "open_door plate on hotel",
      "move plate to spinner[1]",
      "close_door plate on hotel",
      "spin plate on spinner",
      "open_door plate on hotel",
      "move plate to hotel[0]",
      "close_door plate on hotel",
      "mount plate on hotel",
      "place plate to hotel[8]",
    ]);
  });

  test("is_explicit turns the added steps off", async () => {
    const { commands } = await linq(ROUND_TRIP("is_explicit=True"));
    expect(commands.map(({ action }) => action)).toEqual(["unload", "place", "move", "spin", "move", "load", "place"]);
    expect(commands[5].params).toEqual({ slot: 8 });
  });

  test("a protocol's own resource class declares the steps of its driver", async () => {
    const steps = await stepsWithoutFault(`
      plate = on_shelf("plate", 1)
      class Spinner(DeviceResource):
          drivers = ("spinner",)
          implicit_actions = {"spin": ("open_lid", "move", "close_lid", "spin", "brake")}
          estimates = {"open_lid": 2, "close_lid": 2, "brake": 9}
      workflow(labware=[plate], tasks=[task("spin", "spinner", LabwareSource(plate))])`);
    expect(steps.map((step) => step.split(" ")[0])).toEqual(["open_lid", "move", "close_lid", "spin", "brake"]);
  });

  test("an instrument moves labware between its slots, and a slotless container takes any amount", async () => {
    const steps = await stepsWithoutFault(`
      a, b = on_shelf("a", 1), on_shelf("b", 2)
      swap = task("swap", "deck", LabwareSource(a, 1), LabwareSource(b, 2),
                  labware_outputs=[LabwareOutput(a, 2), LabwareOutput(b, 1)])
      workflow(labware=[a, b], tasks=[swap, task("drop", "bin", swap.forward(labware=a), swap.forward(labware=b))])`);
    expect(steps.slice(3)).toEqual([
      "place a to deck.gripper",
      "place b to deck[1]",
      "place a to deck[2]",
      "move a to bin",
      "move b to bin",
      "drop a+b on bin",
    ]);
  });

  test("a type leaves the choice of instrument open, and a mapping narrows it", async () => {
    const steps = await stepsWithoutFault(`
      a, b = on_shelf("a", 1), on_shelf("b", 2)
      workflow(labware=[a, b], tasks=[task("read", "reader", LabwareSource(a)),
                                      task("scan", "reader", LabwareSource(b), instrument_mappings=["uv"])])`);
    expect([steps[1], steps[3]]).toEqual(["read a on left|right", "scan b on left"]);
  });

  test("a source's dependencies hold back the move, and a task's only the action", async () => {
    const { commands } = await linq(`
      plate = on_shelf("plate", 1)
      cool, prime = task("cool", "spinner"), task("prime", "decapper")
      use = task("use", "deck", LabwareSource(plate, dependencies=[cool]), dependencies=[prime])
      workflow(labware=[plate], tasks=[cool, prime, use])`);
    expect(commands.map(({ after }) => after)).toEqual([[], [], [1], [1, 2, 3]]);
  });

  test("labware passes a skipped task by", async () => {
    const steps = await stepsWithoutFault(`
      plate = on_shelf("plate", 1)
      spin = task("spin", "spinner", LabwareSource(plate), skip=True)
      workflow(labware=[plate], tasks=[spin, task("mix", "deck", spin.forward(output=0))])`);
    expect(steps).toEqual(["move plate to deck[1]", "mix plate on deck"]);
  });

  test("an operator confirms, carries labware between instruments, and takes it away", async () => {
    const trace = await linq(`
      plate = on_shelf("plate", 1)
      mix = task("mix", "deck", LabwareSource(plate))
      look = task("confirm", "operator", mix.forward(output=0))
      spin = task("spin", "spinner", look.forward(output=0))
      over = OperatorTransport(labware=plate, source_task=look, destination_task=spin, time_estimate=45)
      away = OperatorTransport(labware=plate, source_task=spin)
      workflow(labware=[plate], tasks=[mix, look, spin, over, away])`);
    expect(faultsIn(trace)).toEqual([]);
    expect(stepsOf(trace).slice(2)).toEqual([
      "confirm plate on operator",
      "operator plate to spinner[1]",
      "spin plate on spinner",
      "operator plate to operator",
    ]);
    expect(trace.commands[3]).toMatchObject({ device: "operator", duration: 45 });
  });
});

describe("batches", () => {
  test("each takes the next piece, and a rack with units serves several", async () => {
    const steps = await stepsWithoutFault(`
      plate, tips = on_shelf("plate", span(1, 5)), on_shelf("tips", span(6, 9), total_units=2)
      fetch = task("fetch", "shelf", StoredLabware(tips, 6))
      fill = task("fill", "deck", LabwareSource(plate), fetch.forward(output=0, destination_slot=2, units_consumed=1))
      store = task("store", "shelf", fill.forward(labware=plate, destination_slot=SlotFillingRule(span(11, 20))))
      workflow(labware=[plate, tips], tasks=[fetch, fill, store, task("drop", "bin", fill.forward(labware=tips))], batches=3)`);
    expect(steps.filter((step) => !/^(move|store)/.test(step) || /shelf\[/.test(step))).toEqual([
      "fetch tips_1 on shelf",
      "fill plate_1+tips_1 on deck",
      "move plate_1 to shelf[11]",
      "fill plate_2+tips_1 on deck",
      "move plate_2 to shelf[12]",
      "drop tips_1 on bin",
      "fetch tips_2 on shelf",
      "fill plate_3+tips_2 on deck",
      "move plate_3 to shelf[13]",
      "drop tips_2 on bin",
    ]);
  });

  test("a task between two uses of a reused piece runs in each batch", async () => {
    const steps = await stepsWithoutFault(`
      tips = on_shelf("tips", 1, total_units=4)
      a = task("a", "deck", LabwareSource(tips, units_consumed=1))
      wash = task("wash", "deck", a.forward(output=0))
      workflow(labware=[tips], tasks=[a, wash, task("b", "deck", wash.forward(output=0, units_consumed=1))], batches=2)`);
    expect(steps.map((step) => step.split(" ")[0])).toEqual(["move", "a", "wash", "b", "a", "wash", "b"]);
  });

  test("labware with a batch number is handled once, and every batch can use the result", async () => {
    const { commands } = await linq(`
      blank = on_shelf("blank", 1, batch=1)
      zero = task("zero", "reader", LabwareSource(blank))
      workflow(labware=[blank], tasks=[zero, task("dose", "deck", inputs=Inputs(offset=zero.out()))], batches=2)`);
    expect(commands.map(({ action }) => action)).toEqual(["move", "zero", "dose", "dose"]);
    expect(commands[3].params).toEqual({ offset: { reading: "#2" } });
  });

  test("a filling rule gathers several batches in one run", async () => {
    const steps = await stepsWithoutFault(`
      plate = on_shelf("plate", span(1, 5))
      rule = SlotFillingRule(span(1, 2), max_count=2, distribution="non_unique")
      mix = task("mix", "deck", LabwareSource(plate, rule))
      workflow(labware=[plate], tasks=[mix, task("drop", "bin", mix.forward(output=0))], batches=3)`);
    expect(steps.filter((step) => step.includes("deck"))).toEqual([
      "move plate_1 to deck[1]",
      "move plate_2 to deck[2]",
      "mix plate_1+plate_2 on deck",
      "move plate_3 to deck[1]",
      "mix plate_3 on deck",
    ]);
  });
});

test.each([
  [
    `tasks = [first, task("x", "spinner", first.forward(output=0)),\n task("y", "decapper", first.forward(output=0))]`,
    /^error location 4: a is forwarded twice from first: to x \(line \d+\) and to y$/,
  ],
  [
    `tasks = [first, task("x", "spinner", LabwareSource(a))]`,
    /^error location 3: a is taken from its starting .* twice/,
  ],
  [
    `tasks = [task("x", "deck", LabwareSource(a), LabwareSource(b))]`,
    /^error location 3: slot clash: x puts both a and b in deck\[1\]/,
  ],
  [
    `tasks = [first, task("x", "deck", LabwareSource(b))]`,
    /^error location 3: slot clash: b is sent to deck\[1\], but a is there and is never taken away/,
  ],
  [
    `x = task("x", "shelf", LabwareSource(b, 1))\ntasks = [x, task("y", "bin", LabwareSource(a, dependencies=[x]))]`,
    /^error location 3: slot clash: b is sent to shelf\[1\], but a is there and cannot leave until later/,
  ],
  [
    `tasks = [task("x", "deck", LabwareSource(a, 4))]`,
    /^error location 3: a is sent to deck\[4\], but its capacity is 3/,
  ],
  [`tasks = [task("x", "shelf", StoredLabware(a, 5))]`, /^error location 3: .* at shelf\[5\], but it is at shelf\[1\]/],
  [
    `x = task("x", "spinner", first.forward(output=0))\nfirst.dependencies.append(x); tasks = [first, x]`,
    /^error relation 2: .* cycle: first → x → first$/,
  ],
  [
    `tasks = [task("x", "deck", LabwareSource(a, units_consumed=2))]`,
    /^error resource 3: a is exhausted: x consumes 2 of its units, but 1 of its 1 are left/,
  ],
  [`tasks = [task("x", "spiner")]`, /^error lab 3: .* type 'spiner'. Did you mean 'spinner'\?/],
  [`tasks = [task("x", "reader", instrument_mappings=["ir"])]`, /^error lab 3: no reader has the mapping 'ir'/],
  [
    `tasks = [CodeTask(id="x", function=LuaFunction("return 1"))]`,
    /^error unsupported 3: .* Lua, which the task x uses/,
  ],
  [`tasks = [task("x", "spinner", first.forward(output=0))]`, /^error relation 3: x needs first .* not been added/],
  [`tasks = [first, task("first", "spinner")]`, /^error resource 3: there is already a task with the id first/],
  [`tasks = [task("x", "spinner", dependencies=["first"])]`, /^error exception 3: TypeError: the dependencies of x/],
  [`tasks = [task("x", "spinner", time_estimate=-1)]`, /^error duration 3: the time of x cannot be negative/],
  ["first.forward()", /^error exception 3: ValueError: forward\(\) needs exactly one/],
  ["first.forward(labware=b)", /^error exception 3: KeyError: .*b is not among the outputs of first/],
  ["first.out() > 1 and first.out() < 2", /^error exception 3: TypeError: a comparison cannot be used with/],
  ["workflow(tasks=[first]).add_task(first)", /^error exception 3: DuplicateTaskIdError/],
  [`task("x", "deck", a)`, /^error exception 3: TypeError: each of labware_sources must be .*, not Labware/],
])("a fault points at its line: %s", async (middle, fault) => {
  const start = `a, b = on_shelf("a", 1), on_shelf("b", 2)\nfirst = task("first", "deck", LabwareSource(a))`;
  const trace = await linq(`${start}\n${middle}\nworkflow(labware=[a, b], tasks=tasks)`);
  expect(faultsIn(trace)).toEqual([expect.stringMatching(fault)]);
});
