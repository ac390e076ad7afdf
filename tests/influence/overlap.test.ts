import { describe, expect, test } from "vitest";
import { dedent, errorsOf, traceOf } from "../support/run.ts";
import { descendantsOf } from "./support.ts";

const LAB = `import logging, math, statistics
from pythonlab.process import derive_transport
class Doser(ServiceResource):
    def dose(self, plate, **kwargs):
        kwargs.update(dict(fct="dose", amount=2))
        self.proc.add_process_step(self, [plate], **kwargs)
reader, incubator, arm = PlateReaderServiceResource(), IncubatorServiceResource(), MoverServiceResource()
doser, bare, log, seen = Doser(), DeviceResource(), logging.getLogger("assay"), []
plates = [LabwareResource(name=f"p{n}") for n in range(3)]
def read(plate):
    arm.move(plate, reader, lidded=False)
    return reader.single_read(plate, wavelengths=[600])
def grow(plate, seconds=60):
    arm.move(plate, incubator, lidded=True)
    incubator.incubate(plate, duration=seconds, temperature=37 * degC)
def rescue(plate, od):
    if od > 0.5: return
    grow(plate)
def is_ready(plate):
    if read(plate) > 0.5: return True
    return False
def ripen(plate):
    while True:
        od = read(plate)
        if od > 0.5: return od
        grow(plate)
`;

const indented = (text: string): string => text.replace(/^/gm, "    ");
const loopOf = (body: string): string =>
  `for plate in plates:\n${indented(`od = read(plate)\n${dedent(body)}\narm.move(plate, bare.shelf)`)}`;
const inProcess = (source: string): string =>
  `class Assay(PLProcess):\n    def process(self):\n${indented(indented(source))}`;

async function platesHeldByFirst(source: string, files = {}) {
  const result = await traceOf(LAB + source, { readings: {}, files });
  expect(errorsOf(result)).toEqual([]);
  const ownSteps = result.commands.filter(({ labware }) => labware[0] === "p0").map(({ id }) => id);
  const held = [...descendantsOf(result, ownSteps)].flatMap((id) => result.commands[id - 1].labware);
  return { held: [...new Set(held)], why: result.decisions.find(({ holdsAll }) => holdsAll)?.holdsAll };
}

describe("other plates keep moving", () => {
  test.each([
    "if od < 0.2: grow(plate)\nelif od < 0.5: doser.dose(plate, speed=2)\nelse: plate.max_wait(5 * minutes)",
    "if not 0.2 < od < 0.5 or read(plate).value > 3: grow(plate, 5 if od > 1 else 6)",
    "if od < 0.2: continue\ngrow(plate)",
    "rescue(plate, od)",
    "if not is_ready(plate): grow(plate)",
    "final = ripen(plate)\nprint(final)",
    "while od < 0.5:\n    grow(plate)\n    od = read(plate)\nprint(od)",
    "while (od := read(plate)) < 0.5: grow(plate)",
    "tries = 0\nwhile od < 0.5 and tries < 5:\n    tries += 1\n    grow(plate, 60 * tries)\n    od = read(plate)",
    "while True:\n    grow(plate)\n    if read(plate) > 0.5: break",
    "for attempt in range(9):\n    if read(plate) > 0.5: break\n    grow(plate)\nelse: doser.dose(plate)",
    "print(f'{plate.name}: {od:.2f}', plate)\nprint('%s' % od, '{:.1f}'.format(od), str(od))",
    "log.warning('%s has %s', plate, od)\nif od < 0.5: logging.warning(f'low: {od}')",
    "doser.dose(plate, volume=od * 2)\ngrow(plate, max(60, od * 600))",
    "if od < 0.5: bare.shake(plate, 3, speed=od)\nelse: bare.move(plate, bare.nest)",
    "seen.append(od)\nif statistics.mean(od) > math.sqrt(2): grow(plate)",
    "volume = 5 if od < 0.5 else 10\ndoser.dose(plate, volume=volume)",
    "for _ in range(int(od)): grow(plate)",
    "if od < 0.5: seen.append(plate)\nseen.append(f'{od:.2f}')",
  ])("%s", async (body) => {
    for (const source of [loopOf(body), inProcess(loopOf(body))])
      expect(await platesHeldByFirst(source)).toEqual({ held: ["p0"], why: undefined });
  });

  test("with derived transport", async () => {
    const source = `derive_transport(arm)\n${loopOf("if od < 0.5: doser.dose(plate)")}`;
    expect(await platesHeldByFirst(source)).toEqual({ held: ["p0"], why: undefined });
  });
});

test.each([
  ["if od < 0.5: seen.extend([plate])", "30 changes an object that later steps may depend on"],
  ["if od < 0.5: raise ValueError('low')", "30 may raise an exception"],
  ["if od < 0.5: break", "30 may leave a loop early"],
  ["if od < 0.5: low += 1", "30 has a say in 'low', which is used later"],
  ["if od < 0.5: reader.single_read(plate, label='x')", "30 makes a step with a label or relations"],
])("the trace says why all plates wait: %s", async (body, why) => {
  const { decisions } = await traceOf(`${LAB}low = 0\n${loopOf(body)}`);
  expect(decisions[0].holdsAll).toBe(`protocol.py:${why}`);
});

describe("what a reading could do unseen", () => {
  test.each([
    "ratio = 1 / od",
    "doser.dose(plate, volume=math.log(od))",
    "if od > 5: print(od ** -1)",
    "if od > 5: print([6, 7].index(od))",
    "if od > 5: print(max(well for well in od.wells if well > 1))",
    "print({1: 'one'}[od])",
    "if od >= 0: doser.dose(plate, volume=1 / od)",
    "if od > 0:\n    od = od - 0.5\n    doser.dose(plate, volume=1 / od)",
    "if od > 5:\n    while od > 6: od -= 0",
    "if od > 5:\n    while od > 5: grow(plate)",
  ])("holds all plates: %s", async (body) => {
    expect((await platesHeldByFirst(loopOf(body))).held).toEqual(["p0", "p1", "p2"]);
  });

  test("a calculation that cannot fail holds no other plate", async () => {
    const body = `
      doser.dose(plate, volume=od ** 2 / 3 + 10 ** -od)
      if od > LEAST and plate.name: doser.dose(plate, volume=1 / od)
      if 5 < od < 9: doser.dose(plate, volume=math.log(od))
      if od <= 0: continue
      doser.dose(plate, volume=1 / od)`;
    expect(await platesHeldByFirst(`LEAST = 0.5\n${loopOf(body)}`)).toEqual({ held: ["p0"], why: undefined });
  });

  test("a calculation fails where it is written", async () => {
    const source = `${LAB}try: ratio = 1 / read(plates[0])\nexcept ZeroDivisionError: print("empty")\nprint("done")`;
    expect((await traceOf(source, { readings: { single_read: 0 } })).output).toBe("empty\ndone\n");
  });

  test("a call that rebinds its own name is not taken for what the name means now", async () => {
    const { held } = await platesHeldByFirst(`def count(n):
    global count
    count = abs
    return 1
od = read(plates[0])
grow(plates[count(0)], 60 if od > 5 else 30)`);
    expect(held).toContain("p1");
  });

  test("the protocol's own operator runs once, where it is written", async () => {
    const { output } = await traceOf(`${LAB}class Blank:
    def __rsub__(self, od):
        print("subtracted")
        return od - 0.1
net = read(plates[0]) - Blank()
print("then")
if net > 0.5: grow(plates[0])`);
    expect(output).toBe("subtracted\nthen\n");
  });

  test.each(["import peek\n", ""])("another file may read the protocol's variables: %j", async (early) => {
    const source = `${early}low = read(plates[0]) < 0.5 or 5\nimport peek\ngrow(plates[1], peek.low())`;
    const files = { "peek.py": "import __main__\ndef low(): return __main__.low" };
    expect((await platesHeldByFirst(source, files)).held).toContain("p1");
  });
});

test("lists of predecessors stay short, however many decisions hold everything back", async () => {
  const { commands } = await traceOf(`${LAB}
plates = [LabwareResource() for _ in range(500)]
for plate, od in [(plate, read(plate)) for plate in plates]:
    if od > 0.5: seen.extend([plate])
    if od > 0.7: incubator.init()
    grow(plate)`);
  expect(Math.max(...commands.map(({ after }) => after.length))).toBeLessThan(40);
});
