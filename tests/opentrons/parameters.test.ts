import { describe, expect, test } from "vitest";
import type { TraceOptions } from "../../src/index.ts";
import { faultsOf, folderWith, lpdl, traceOf } from "../support/run.ts";

const protocol = (declarations: string[], step = "print(p.params.get_all())"): string =>
  [
    'requirements = {"apiLevel": "2.20"}',
    "def add_parameters(a):",
    ...declarations.map((line) => `  a.${line}`),
    `def run(p): ${step}`,
  ].join("\n");

const MOUNTS = "[{'display_name': 'Left', 'value': 'left'}, {'display_name': 'Right', 'value': 'right'}]";
const EACH_KIND = protocol([
  "add_int('Samples', 'samples', 8, 1, 96, description='How many.')",
  "add_float('Volume', 'volume', 20, 5, 50, unit='µL')",
  "add_bool('Dry run', 'dry', False)",
  `add_str('Mount', 'mount', 'left', ${MOUNTS})`,
]);

test("the trace declares each parameter, and given values take the declared type", async () => {
  const result = await traceOf(EACH_KIND, { params: { samples: "12.0", volume: 30, dry: "yes", mount: "right" } });
  expect(result.output).toBe("{'samples': 12, 'volume': 30.0, 'dry': True, 'mount': 'right'}\n");
  expect(result.runtimeParameters).toMatchObject([
    { name: "samples", label: "Samples", type: "int", default: 8, minimum: 1, maximum: 96, description: "How many." },
    { name: "volume", type: "float", unit: "µL", at: { line: 4 } },
    { name: "dry", type: "bool", default: false },
    { name: "mount", choices: [{ label: "Left", value: "left" }, { value: "right" }] },
  ]);
});

test.each([
  [{ samples: 97 }, "usage 3: --param samples=97: samples must be from 1 to 96"],
  [{ samples: 1.5 }, "must be a whole number"],
  [{ volume: "7,5" }, "with a point for decimals"],
  [{ mount: "top" }, "must be one of 'left', 'right'"],
  [{ sample: 1 }, "Did you mean 'samples'"],
])("%j is refused, and the declarations stay", async (params, fault) => {
  const result = await traceOf(EACH_KIND, { params });
  expect(faultsOf(result)).toEqual([expect.stringContaining(fault)]);
  expect(result.runtimeParameters).toHaveLength(4);
});

test.each([
  ["add_int('n', 'n', 1.0, 0, 3)", "its default 1.0 is of type float"],
  ["add_int('n', 'n', 4, 0, 3)", "must be from 0 to 3, but its default is 4"],
  ["add_int('n', 'n', 1, 0)", "needs both a minimum and a maximum"],
  ["add_int('n', 'n', 1, 3, 0)", "below its minimum"],
  ["add_int('n', 'n', 1, 0, 3, [])", "both choices and a range"],
  ["add_str('n', 'n', 'x', [{'value': 'x'}])", "'display_name' and 'value'"],
  ["add_bool('n' * 31, 'n', True)", "has 31 characters"],
  ["add_bool('n', 'two words', True)", "letters, digits and underscores"],
  ["add_bool('n', 'class', True)", "keyword"],
  ["add_bool('n', 'get_all', True)", "has an attribute of that name"],
  ["add_bool('n', 'n', True); a.add_bool('m', 'n', True)", "line 3 has that name"],
  ["add_csv_file('n', 'n'); a.add_csv_file('m', 'm')", "only one CSV parameter"],
])("%s is refused", async (line, fault) => {
  expect(faultsOf(await traceOf(protocol([line])))).toEqual([expect.stringContaining(fault)]);
});

describe("a CSV parameter", () => {
  const READS_TABLE = protocol(["add_csv_file('Picks', 'picks')"], "print(p.params.picks.parse_as_csv())");
  const CLEAN = "name,µL\nlysate,1.5\nblank,20\n";
  const ROWS = "[['name', 'µL'], ['lysate', '1.5'], ['blank', '20']]\n";
  const withTable = (table: string | Uint8Array, options?: TraceOptions) =>
    traceOf(READS_TABLE, { params: { picks: "data/picks.csv" }, files: { "data/picks.csv": table }, ...options });

  test.each([
    ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}\r\n`],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["semicolons", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["UTF-16 and tabs", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ])("with %s gives the clean file's rows", async (_, table) => {
    const result = await withTable(table);
    expect([result.output, faultsOf(result)]).toEqual([ROWS, []]);
  });

  test.each([
    [Buffer.from(CLEAN, "latin1"), ROWS, "is not UTF-8"],
    ["A1\nA2\n", "[['A1'], ['A2']]\n", "would take 'A' for the separator"],
  ])("is read as it was meant where the robot's software would fail, with a warning", async (table, rows, warning) => {
    const result = await withTable(table);
    expect([result.ok, result.output, faultsOf(result)]).toEqual([true, rows, [expect.stringContaining(warning)]]);
  });

  test.each([
    [{ params: {} }, "Give one with --param picks=FILE.csv"],
    [{ params: { picks: "other.csv" } }, "there is no such file"],
    [{ params: { picks: "picks.xlsx" } }, "save the sheet as CSV"],
    [{ limits: { fileSize: 0.001 } }, "--param picks=data/picks.csv"],
  ])("with %j is refused", async (options, fault) => {
    expect(faultsOf(await withTable(CLEAN.repeat(100), options))).toEqual([expect.stringContaining(fault)]);
  });

  test("may lie outside the protocol's folder, which it does not open to the protocol", () => {
    const source = `${READS_TABLE}; open("../today/picks.csv")`;
    const folder = folderWith({ "protocols/pick.py": source, "today/picks.csv": CLEAN });
    const { stdout } = lpdl(
      ["trace", "protocols/pick.py", "--param", "picks=today/picks.csv", "--format", "json"],
      folder,
    );
    const result = JSON.parse(stdout);
    expect([result.output, faultsOf(result)]).toEqual([ROWS, [expect.stringContaining("FileNotFoundError")]]);
    expect(result.implementation.sources).toContainEqual(expect.objectContaining({ file: "today/picks.csv" }));
  });
});
