import { expect, test } from "vitest";
import { traceSchema } from "../../src/trace/schema.ts";
import { dedent, errorsOf, faultsOf, traceOf } from "../support/run.ts";
import { bench } from "../support/runs.ts";

const DECK = dedent(`
  import copy, json
  from biohit_pipettor_plus.deck_structure import *
  from biohit_pipettor_plus.deck_structure.control_json import read_json, write_json
  from biohit_pipettor_plus.pipettor_plus.pipettor_plus import PipettorPlus
  deck = Deck((0, 400), (0, 200), "deck", range_z=200)
  deck.add_slots([Slot((130 * n, 130 * n + 128), (0, 86), 200, f"s{n}") for n in range(3)])
  plate = Plate(120, 80, 30, 2, 8, Well(16, 8, 12, content={"old": 400}, capacity=2000), 10, 1, labware_id="plate")
  troughs = ReservoirHolder(120, 80, 60, 2, 1, Reservoir(50, 78, 50, content={"new": 20000}), 5, 45, labware_id="troughs")
  tips = PipetteHolder(110, 75, 100, 3, 8, IndividualPipetteHolder(7, 7, 1), labware_id="tips")
  deck.add_labware(Stack(120, 80, 10), "s0", 0)
  for labware, slot, z in (plate, "s0", 10), (troughs, "s1", 0), (tips, "s2", 0):
      deck.add_labware(labware, slot, z)
  robot = PipettorPlus(1000, multichannel=True, deck=deck)
  robot.pick_tips(tips)
`);

async function printedBy(source: string): Promise<string[]> {
  const result = await traceOf(DECK + dedent(source));
  expect(errorsOf(result)).toEqual([]);
  expect(traceSchema.safeParse(result).error).toBeUndefined();
  return result.output.trimEnd().split("\n");
}

test("transfers move each liquid in proportion, in several trips where they must", async () => {
  expect(
    await printedBy(`
      robot.add_medium(troughs, (0, 0), 1200, plate, [(0, 0)])
      robot.transfer_plate_to_plate(plate, [(0, 0)], plate, [(1, 0)], 400, mix_volume=100)
      robot.remove_medium(plate, [(1, 0)], 400, troughs, (1, 0))
      for vessel in plate.get_well_at(0, 7), plate.get_well_at(1, 3), *troughs.get_reservoirs():
          print(vessel.content)
    `),
  ).toEqual([
    "{'old': 300.0, 'new': 900.0}",
    "{'old': 250.0, 'new': 150.0}",
    "{'new': 10400.0}",
    "{'new': 21200.0, 'old': 2000.0}",
  ]);
});

test("a deck survives being saved and read, and copies have their own contents", async () => {
  expect(
    await printedBy(`
      write_json(deck)
      loaded = read_json("deck")
      print(json.dumps(loaded.to_dict()) == json.dumps(deck.to_dict()))
      print(loaded.slots["s0"].labware_stack["plate"][0] is loaded.labware["plate"])
      twin = copy.deepcopy(plate)
      twin.get_well_at(0, 0).content["waste"] = 0
      twin.get_well_at(0, 0).add_content("old", 1)
      print(twin.get_well_at(0, 0).content, plate.get_well_at(0, 0).content)
      print(robot.replace_tips(tips), tips.get_occupied_holder_multi())
    `),
  ).toEqual([
    "True",
    "True",
    "{'old': 401.0, 'waste': 0} {'old': 400}",
    "{'return': [(0, 0)], 'pick': [(1, 0)]} [(0, 0), (2, 0)]",
  ]);
});

test("a simulation that is popped leaves no command, and nothing on the set-up sheet", async () => {
  const [plain, simulated] = await Promise.all([
    traceOf(DECK),
    traceOf(
      DECK +
        dedent(`
          state = robot.push_state()
          robot.set_simulation_mode(True)
          robot.replace_tips(tips)
          robot.add_medium(troughs, (0, 0), 100, plate, [(0, 0)])
          robot.pop_state(state)
        `),
    ),
  ]);
  expect([simulated.ok, simulated.commands.length]).toEqual([true, 1]);
  expect(simulated.setup?.labware).toEqual(plain.setup?.labware);
});

test.each([
  ["robot.suck(plate, (0, 0), 4000)", "ValueError: plate A1 holds 400 µL, but 500 µL are to be taken"],
  ["robot.suck(troughs, (0, 0), 8008)", "RuntimeError: 1001 µL are to be drawn from troughs A1"],
  ["robot.suck(plate, (0, 1), 80)", "ValueError: <Plate plate> has no rows 1 to 8"],
  ["robot.spit(plate, (0, 0), 80)", "ValueError: the tips hold 0 µL"],
  ["robot.add_medium(troughs, (0, 0), 1700, plate, [(0, 0)])", "ValueError: plate A1 overflows"],
  ["robot.pick_tips(tips)", "ValueError: the pipettor already has tips"],
  ["robot.return_tips(tips, [(1, 0)])", "RuntimeError: the pipettor needs 8 free places"],
  ["robot.tip_length = 180; robot.suck(plate, (0, 0), 80)", "ValueError: to reach <Well plate_0:0>"],
  ['deck.add_labware(Stack(9, 9, 9), "s1", 60)', "ValueError: nothing can be stacked on"],
  ['deck.add_labware("plate", "s1", 60)', "TypeError: expected a Labware"],
  ["troughs.place_reservoir([1], Reservoir(9, 70, 9))", "ValueError: hook 1"],
  ['Deck.from_dict({"class": "Well", "labware_id": "w"})', "ValueError: the saved Well 'w' has no field 'size_x'"],
  ["robot.measure_foc(5)", "ValueError: measure_foc() needs a platename"],
])("%s raises at its line", async (line, message) => {
  expect(faultsOf(await traceOf(DECK + line))).toEqual([expect.stringContaining(`error exception 15: ${message}`)]);
});

test("the registry has the package's classes and the protocol's own", async () => {
  expect(await printedBy("class Lid(Stack): pass\nprint(*sorted(Labware.registry))")).toEqual([
    "IndividualPipetteHolder Lid PipetteHolder Plate Reservoir ReservoirHolder Stack TipDropzone Well",
  ]);
});

test("a script runs on a simulator", async () => {
  const script = `${DECK}robot.add_medium(troughs, (0, 0), 100, plate, [(0, 0)])`;
  const { run, of } = bench(script, { devices: { Biohit: { driver: "simulator" } } });
  expect(await run()).toMatchObject({ status: "completed" });
  expect(of("sent").map(({ order }) => order.action)).toEqual(expect.arrayContaining(["pick_tips", "suck", "spit"]));
});

test("Biohit's classes are not predefined", async () => {
  expect(errorsOf(await traceOf("Plate"))).toEqual([expect.stringContaining("NameError")]);
});
