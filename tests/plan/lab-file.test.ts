import { expect, test } from "vitest";
import { parseLabFile } from "../../src/lab-file/parse.ts";
import { readLabFile } from "../../src/lab-file/read.ts";
import { dedent, folderWith } from "../support/run.ts";

const LAB = dedent(`
  devices:
    Küvette: &reader
      type: Reader
      positions: [left, right]
      limits:
        volume: { min: 1, max: 200, step: 0.5, unit: µL }
      driver: { use: simulator, ports: [1, 2] }
    Twin: { <<: *reader, capacity: 1 }
  `);

test("reads devices with their limits and places, and merges", () => {
  const [first, twin] = parseLabFile("lab.yaml", LAB).lab?.devices ?? [];
  expect(first).toStrictEqual({
    name: "Küvette",
    type: "Reader",
    capacity: 2,
    allowsOverlap: true,
    positions: ["left", "right"],
    limits: [
      { parameter: "volume", min: 1, max: 200, step: 0.5, unit: "µL", at: { file: "lab.yaml", line: 6, column: 7 } },
    ],
    driver: { use: "simulator", ports: [1, 2] },
    at: { file: "lab.yaml", line: 2, column: 3 },
  });
  expect(twin).toMatchObject({ name: "Twin", type: "Reader", capacity: 1 });
});

test("reads pythonLab's layout", () => {
  const text = dedent(`
    description: [A lab]
    sila_servers:
      centrifuges:
        Spin: { capacity: 4, min_capacity: 2, allows_overlap: False }
      washers:
    pythonlab_translation: { centrifuges: CentrifugeServiceResource, movers: MoverServiceResource }`);
  expect(parseLabFile("platform_config.yaml", text).lab?.devices).toMatchObject([
    { name: "Spin", type: "CentrifugeServiceResource", capacity: 4, minCapacity: 2, allowsOverlap: false },
  ]);
});

test.each([
  ["CRLF", Buffer.from(LAB.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(LAB.replaceAll("\n", "\r"))],
  ["a byte-order mark", Buffer.from(`\ufeff${LAB}`)],
  ["UTF-16", Buffer.from(`\ufeff${LAB}`, "utf16le")],
  ["Windows-1252", Buffer.from(LAB, "latin1")],
])("%s changes nothing", (_, bytes) => expect(parseLabFile("lab.yaml", bytes)).toEqual(parseLabFile("lab.yaml", LAB)));

test.each([
  ["device: {}", "1:1 a lab file has no key 'device'. Did you mean 'devices'?"],
  ["devices:\n  a: { capcity: 1 }", "2:8 the device a has no key 'capcity'. Did you mean 'capacity'?"],
  ["devices:\n  a: { limits: { t: { mxa: 1 } } }", "2:23 the limit on t has no key 'mxa'. Did you mean 'max'?"],
  ["devices:\n  a: { capacity: 1.5 }", "2:18 capacity must be a whole number from 0 up, but it is 1.5"],
  ["devices:\n  a: { limits: { t: { min: 5, max: 1 } } }", "2:28 the min of t, 5, is above its max, 1"],
  ["devices:\n  a: { capacity: 1, min_capacity: 2 }", "2:35 a holds 1, so it can never run with 2"],
  ["devices:\n  a:\n  a:", "3:3 'a' is given twice; the first is on line 2"],
  ["devices: [a]", "1:10 devices must be a mapping from names to devices, but it is a list"],
  [
    "sila_servers: { shaker: { a: } }\npythonlab_translation: { shakers: S }",
    "1:17 pythonlab_translation has no category 'shaker'",
  ],
  ['{"devices": {"a": {', "this is not valid YAML or JSON"],
  ["", "1:1 this lab has no devices"],
  ["devices: { a: { driver: &loop [*loop] } }", "50 levels"],
  ["#".repeat(2 ** 20 + 1), "1 MB"],
])("refusal %#", (text, expected) => {
  const { lab, diagnostics } = parseLabFile("lab.yaml", text);
  expect(lab).toBeUndefined();
  expect(diagnostics.map(({ at, message }) => `${at.line}:${at.column} ${message}`)[0]).toContain(expected);
});

test("a missing file and a folder are unreadable", async () => {
  for (const file of ["no-such-lab.yaml", folderWith({})])
    expect((await readLabFile(file)).diagnostics[0].code).toBe("unreadable");
});
