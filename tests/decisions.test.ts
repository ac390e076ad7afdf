import { describe, expect, test } from "vitest";
import { parseReadingsFile } from "../src/lab-file/readings.ts";
import { workflowGraph } from "../src/trace/graph.ts";
import { renderMermaid } from "../src/trace/mermaid.ts";
import { traceSchema } from "../src/trace/schema.ts";
import { dedent, errorsOf, faultsOf, folderWith, lpdl, traceOf } from "./support/run.ts";

/** Three lines, so that a case's first line is line 4. */
const LAB = `import datetime, json, math, statistics, time
human, plate = HumanServiceResource(), LabwareResource()
def read(piece=plate, **kwargs): return human.request_number(piece, **kwargs)
`;
const inLab = (source: string, options = {}) => traceOf(LAB + dedent(source), options);
const LOW = "if read() < 0.2:\n    human.do_task(plate, 'wait')\n    raise ValueError('low')\nhuman.ask_for_ok(plate)";

describe("a fault on another side is found, and its readings reproduce it", () => {
  test.each([
    "if 3.1 < (read().Response.value - 0.04) * 12.5 < 3.11: raise ValueError",
    "od = read()\nprint(f'{od:.2f}')\nif od > 0.8: pass\nelif od < 0.2: raise ValueError",
    "values = read()\nif sum(values) / len(values) < 0.3: raise ValueError",
    "if len(read()) > 3: raise ValueError",
    "if read() - read() > 0.5: raise ValueError",
    "if int(read()) % 2 == 0: raise ValueError",
    "if math.log10(float(read()[2])) > 2: raise ValueError",
    "if statistics.mean([read(), read()]) < 0.1: raise ValueError",
    "if read() == 'P-17': raise ValueError",
    "def low():\n    if read() < 0.2: return True\nlow()\nif low(): raise ValueError",
    "for attempt in range(5):\n    if read() > 0.5: break\nelse: raise ValueError",
    "if read() > 5:\n    if read() > 50:\n        if not read(): raise ValueError",
  ])("%s", async (source) => {
    const { diagnostics } = await inLab(source);
    expect(diagnostics).toMatchObject([{ message: "ValueError", readings: expect.any(Object) }]);
    const again = await inLab(source, { readings: diagnostics[0].readings });
    expect(again.diagnostics).toMatchObject([{ message: "ValueError", at: diagnostics[0].at }]);
  });
});

test("paths grow with the branches in the source, not with plates or combinations", async () => {
  const source = `
    for piece in [LabwareResource() for _ in range(30)]:
        if read(piece) > 2: human.do_task(piece, "a")
        if read(piece) > 3: human.do_task(piece, "b")
        human.ask_for_ok(piece)`;
  const result = await inLab(source, { limits: { paths: 3 } });
  expect(faultsOf(result)).toEqual([]);
  expect(result.decisions.flatMap(({ otherSide }) => otherSide ?? [])).toMatchObject([
    { commands: [{ params: { message: "a" } }], rejoins: 2 },
    { commands: [{ params: { message: "b" } }], rejoins: 3 },
  ]);
  expect(traceSchema.parse(result)).toEqual(result);
  expect(JSON.stringify(await inLab(source, { limits: { paths: 3 } }))).toBe(JSON.stringify(result));
  expect(faultsOf(await inLab(source, { limits: { paths: 2 } }))).toEqual([
    expect.stringMatching(/^warning coverage 6: .*--max-paths/),
  ]);
});

test("a side that no readings reach is named", async () => {
  const result = await inLab("od = read()\nif od > 0.5:\n    if od > 0.2: pass");
  expect(faultsOf(result)).toEqual([expect.stringContaining("warning coverage 6: no readings were found")]);
});

test("the time limit covers the other sides", async () => {
  const result = await inLab("if read() > 5:\n    while True: pass", { limits: { time: 1, steps: 1e12 } });
  expect(errorsOf(result)[0]).toMatch(/^error limit .*--max-time/);
});

test("a loop ends although it prints each reading before testing it", async () => {
  const result = await inLab("while True:\n    od = read()\n    print(od)\n    if od > 5: break");
  expect(result).toMatchObject({ ok: true, output: "1\n1\n1\n6\n" });
});

describe("given readings", () => {
  test("are found by number, label, labware, action or turn, and in parts", async () => {
    const readings = { 1: 5, od: { Response: { value: 0.5 } }, "request_number@3": [7, 8], "plate.request_number": 2 };
    const result = await inLab(
      `
      print(read(), read(label="od").Response.value, sum(read()), read().Response.value)
      time.sleep(read())
      print(datetime.timedelta(minutes=read()), math.sqrt(read() * 8), isinstance(read(), int))
      print([float(read())], json.dumps({"od": [read()]}))`,
      { readings },
    );
    expect(errorsOf(result)).toEqual([]);
    expect(result.output).toBe('5 0.5 15 2\n0:02:00 4.0 True\n[2.0] {"od": [2]}\n');
    expect(result.implementation.options.readings).toEqual(readings);
  });

  test("are never ignored", async () => {
    expect(faultsOf(await inLab("print(read())\nread()", { readings: { request_numbr: 1, 2: 1 } }))).toEqual([
      expect.stringMatching(/^error readings .*'request_numbr'.*Did you mean 'request_number'/),
      expect.stringMatching(/^warning readings .*'2'/),
    ]);
  });

  test("leave a warning at a branch that they do not settle", async () => {
    const result = await inLab("if read() > 2: pass\nif read() > 2: pass", { readings: { 1: 3 } });
    expect(result.decisions.map(({ given }) => given)).toEqual([true, undefined]);
    expect(faultsOf(result)).toEqual([
      expect.stringContaining("warning coverage 5: the readings give no value for #2"),
    ]);
  });

  test("may be written as a trace names them, in quotes", () => {
    expect(parseReadingsFile("r.yaml", '# note\r\n"#4": 0.2\r\n"#5.value": [1]\r\n6: ok').readings).toEqual({
      "#4": 0.2,
      "#5.value": [1],
      6: "ok",
    });
    for (const text of ["[1]", "4:", "4: 1\n4: 2", "{"])
      expect(parseReadingsFile("r.yaml", text).readings).toBeUndefined();
  });

  test("come from --readings", () => {
    const folder = folderWith({ "p.py": LAB + LOW, "low.yaml": "request_number: 0.1", "high.json": '{"#1": 0.9}' });
    const statuses = ["low.yaml", "high.json", "absent.yaml"].map(
      (file) => lpdl(["trace", "p.py", "--readings", file], folder).status,
    );
    expect(statuses).toEqual([1, 0, 2]);
  });
});

test("the graph has both sides of a decision, and Mermaid gets text as text", async () => {
  const result = await inLab(LOW.replace("wait", '"]<b>'));
  expect(workflowGraph(result).edges.map(({ from, label, to }) => [from, label, to].filter(Boolean).join(" "))).toEqual(
    ["c1 d1", "d1 yes d1_c2", "d1_c2 d1_end", "d1 no c2"],
  );
  expect(renderMermaid(result)).toContain("#34;]#60;b#62;");
});

test.each([
  ["if answer is None: print('yes')", null],
  ["if False is answer: print('yes')", false],
  ["refused = answer is not True\nif not refused: print('yes')", true],
  ["match answer:\n  case True: print('yes')", true],
  ["match answer:\n  case [_, 2]: print('yes')", [1, 2]],
])("a reading can be what `%s` asks for", async (decision, value) => {
  const source = `answer = DeviceResource(name="person").ask()\n${decision}`;
  const outputs = [value, 5].map(async (ask) => (await traceOf(source, { readings: { ask } })).output);
  expect(await Promise.all(outputs)).toEqual(["yes\n", ""]);
  if (!Array.isArray(value))
    expect((await traceOf(source)).decisions).toMatchObject([
      { otherSide: { status: "followed", readings: { "#1": value } } },
    ]);
});
