import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type CellResult, openSession, type Session } from "../../src/index.ts";
import { dedent, faultsOf, ROOT } from "../support/run.ts";

let session: Session;
const run = (code: string) => session.run(dedent(code), { name: "cell" });
const shown = async (code: string) => (await run(code)).value?.text;
const actionsOf = ({ commands }: CellResult) => commands.map(({ action }) => action);

beforeAll(async () => {
  const limits = { steps: 1e12, commands: 2000, output: 1000 };
  session = await openSession({ limits, readings: { weigh: 2.5 } });
  await run("arm = DeviceResource()\nplate = LabwareResource()");
});
afterAll(() => session.close());

test("each cell has its own steps, output and value", async () => {
  const first = await run("n = 2\nfor _i in range(n): arm.shake(plate)\nprint('done')\nn * 3");
  expect([actionsOf(first), first.output, first.value?.text]).toEqual([["shake", "shake"], "done\n", "6"]);
  const second = await run("arm.spin(plate)");
  expect([actionsOf(second), second.output, second.value]).toEqual([["spin"], "", undefined]);
  expect(second.commands[0].after).toEqual([first.commands[1].id]);
  expect([await shown("_ + 1"), await shown("n;")]).toEqual(["7", undefined]);
});

test("a reading shows its given value, and looking at one assumes nothing", async () => {
  expect(await shown("arm.weigh(plate)")).toBe("2.5");
  const { value, decisions } = await run("r = arm.read(plate)\nr + 1");
  expect([value?.text, decisions]).toEqual([expect.stringMatching(/^<reading #\d+ \+ 1/), []]);
});

test.each([
  ["1 / 0", /exception 2: ZeroDivisionError/],
  ["def f(): f()\nf()", /limit 2:.*nested calls/],
  ["[0] * 10**9", /limit 2:.*memory/],
  ["while True: print('x')", /limit 2:.*printed/],
  ["while True: display(1)", /limit 2:.*printed/],
  ["while True: arm.ring()", /limit 2:.*2,000 commands/],
  ["with directly(): bytearray()", /unsupported 2/],
])("the state is kept, and limits start afresh, after %j", async (code, fault) => {
  expect(faultsOf(await run(`kept = ${code.length}\n${code}`))).toEqual([expect.stringMatching(fault)]);
  const next = await run("arm.ring(); arm.ring()\nprint(kept)");
  expect(next).toMatchObject({ ok: true, output: `${code.length}\n`, constraints: [] });
});

test("a fault that recurs in a later cell is reported as it is now", async () => {
  await run("def wait(seconds): arm.rest(duration=seconds)");
  for (const seconds of [-1, -2])
    expect(faultsOf(await run(`wait(${seconds})`))).toEqual([expect.stringContaining(String(seconds))]);
});

describe("an interrupt", () => {
  const interrupted = (code: string) => session.run(dedent(code), { onOutput: () => session.interrupt() });

  test("is a KeyboardInterrupt, so cleaning up is done", async () => {
    const result = await interrupted("try:\n  print(1)\n  while True: pass\nfinally:\n  arm.stop()");
    expect([faultsOf(result), actionsOf(result)]).toEqual([["error exception 3: KeyboardInterrupt"], ["stop"]]);
  });

  test("cannot be caught twice", async () => {
    const result = await interrupted("while True:\n  try:\n    print(1)\n    while True: pass\n  except: pass");
    expect(faultsOf(result)).toEqual([expect.stringContaining("a second time")]);
  });

  test("waits for the library to finish what it is doing", async () => {
    const code =
      "import collections\ncounts = collections.Counter()\nprint(1)\nwhile True: counts.update('abcdefgh' * 9)";
    expect(faultsOf(await interrupted(code))).toEqual(["error exception 4: KeyboardInterrupt"]);
    expect(await shown("len(set(counts.values()))")).toBe("1");
  });

  test("ends a wait for input, and does not reach the next cell", async () => {
    const onInput = () => new Promise<string>(() => session.interrupt());
    expect(faultsOf(await session.run("input()", { onInput }))).toEqual(["error exception 1: KeyboardInterrupt"]);
    session.interrupt();
    expect(await shown("for _i in range(2 * 10**6): pass\n1")).toBe("1");
  });
});

test("the time limit keeps the state, and does not count a wait for an answer", async () => {
  const hurried = await openSession({ limits: { steps: 1e12, time: 0.4 } });
  onTestFinished(async () => void (await hurried.close()));
  expect(faultsOf(await hurried.run("kept = 'not '\nwhile True: pass"))).toEqual([
    expect.stringContaining("--max-time"),
  ]);
  const code = "text = input()\nfor _i in range(150_000): pass\nkept + text";
  expect(await hurried.run(code, { onInput: () => sleep(1000, "late") })).toMatchObject({
    value: { text: "'not late'" },
  });
});

test.each([
  ["serial_dilution.py", "SerialDilution", "dilutions=1"],
  ["linq_assay.py", "workflow", ""],
])("what %s defines can be run, and run again", async (file, name, parameters) => {
  const defined = await run(readFileSync(join(ROOT, "samples", file), "utf8"));
  expect(defined).toMatchObject({ ok: true, commands: [], note: `To run it: run_process(${name})` });
  const [first, second] = [
    await run(`run_process(${name}, ${parameters})`),
    await run(`run_process(${name}, ${parameters})`),
  ];
  expect([first.ok, second.ok, actionsOf(second)]).toEqual([true, true, actionsOf(first)]);
  expect(actionsOf(first)).toContain("move");
  expect(faultsOf(second)).toContainEqual(expect.stringMatching(/^warning resource.*replaces the labware/));
  expect(faultsOf(await run(`run_process(${name}, colour=1)`))).toEqual([expect.stringMatching(/TypeError.*colour/)]);
  expect(await shown("__name__")).toBe("'__main__'");
});

test("an Opentrons context lives from cell to cell, and is pictured by its deck", async () => {
  const start = "import opentrons.execute\nprotocol = opentrons.execute.get_protocol_api('2.19')\nprotocol.home()";
  for (let times = 0; times < 2; times++) {
    await run(start);
    const { ok, value } = await run("rack = protocol.load_labware('opentrons_96_tiprack_300ul', 1)\nprotocol");
    expect([ok, value?.labware?.pieces.map(({ wells }) => wells[95].tip)]).toEqual([true, ["fresh"]]);
  }
});

test("completion and inspection run none of the protocol's code", async () => {
  await run(`
    class Scale:
        @property
        def mass(self): return arm.weigh()
        def tare(self, slowly: bool = False, *, times=1):
            """Set it
            to zero."""
    scale, text = Scale(), ''`);
  const matches = async (code: string) => (await session.complete(code)).matches;
  expect(await matches("x = scale.")).toEqual(["mass", "tare"]);
  expect(await matches("scale.tare(slo")).toEqual(["slowly="]);
  expect(await matches("from pythonlab.process import PL")).toEqual(["PLProcess"]);
  expect(await matches("import opentrons.exe")).toEqual(["execute"]);
  expect(await matches("text.split(maxs")).toEqual(["maxsplit="]);
  expect(await matches("import itert")).toEqual(["itertools"]);
  for (const code of ["scale.mass.", "'scale.", "# sca", "f()."]) expect(await matches(code)).toEqual([]);
  const help = "Scale.tare(slowly: bool = False, *, times=1)\n\nSet it\nto zero.";
  expect([await session.inspect("scale.tare(1, "), (await run("scale.tare?")).output]).toEqual([help, `${help}\n`]);
  expect(await session.inspect("nothing")).toBeUndefined();
});

test.each([
  ["x = 1", "complete"],
  ["x = {'a':\n 1}", "complete"],
  ["x = '(' # (", "complete"],
  ["if x:\n  y\n", "complete"],
  ["%pip install it's", "complete"],
  ["if x:\n  y", "incomplete"],
  ["@decorator", "incomplete"],
  ["f(1,\n", "incomplete"],
  ["'''a\n\n", "incomplete"],
  ["x = \\", "incomplete"],
  ["f('a", "invalid"],
  ["1 = 2", "invalid"],
])("%j is %s", async (code, status) => {
  expect((await session.completeness(code)).status).toBe(status);
});
