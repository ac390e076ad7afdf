import { expect, test } from "vitest";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { parseReadingsFile } from "../../src/lab-file/readings.ts";
import { faultsOf, traceOf } from "../support/run.ts";

const READ_TABLE = 'import csv\nfor row in csv.DictReader(open("map.csv")): print(float(row["volume"]))';

test.each([
  ["well;volume\nA1;5", "give the reader delimiter=';'"],
  ["well\tvolume\nA1\t5", "give the reader delimiter='\\t'"],
  ["sep=,\nwell,volume\nA1,5", "Excel's sep= line"],
  ["well, Volume \nA1,5", "Did you mean ' Volume '?"],
  ["Plate map,\nwell,volume\nA1,5", "The keys are 'Plate map', ''"],
  ['well,volume\nA1,"12,5"', "decimal comma"],
  ["well,volume\nA1,5\n,", "a cell or a row is blank"],
])("the table %j fails with its cause", async (table, cause) => {
  expect(faultsOf(await traceOf(READ_TABLE, { files: { "map.csv": table } }))).toEqual([
    expect.stringContaining(cause),
  ]);
});

test.each([
  ["ask_for_ok: no", "true or false"],
  ["read: { rounds: [true, Off] }", "true or false"],
  ["read: 0,8", "a point for decimals"],
  ["read:\u00a00.8", "no-break space"],
])("the reading %j is refused, in a readings file and in a simulator", (line, cause) => {
  const lab = `devices:\n  a:\n    driver:\n      use: simulator\n      readings:\n        ${line}\n`;
  expect([...faultsOf(parseReadingsFile("r.yaml", line)), ...faultsOf(parseLabFile("lab.yaml", lab))]).toEqual([
    expect.stringMatching(`^error readings 1: .*${cause}`),
    expect.stringMatching(`^error lab 6: .*${cause}`),
  ]);
});

test("quotes make a reading text, and a Markdown fence is named", () => {
  expect(parseReadingsFile("r.yaml", 'a: "no"\nb: "0,8"\nc: 5\u00a0µL').readings).toEqual({
    a: "no",
    b: "0,8",
    c: "5\u00a0µL",
  });
  expect(faultsOf(parseLabFile("lab.yaml", "```yaml\ndevices: { a: {} }\n```"))).toEqual([
    expect.stringMatching(/fence/),
  ]);
});
