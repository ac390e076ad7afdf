import { expect, test } from "vitest";
import { planReport } from "../../src/library/plan.ts";
import { ganttOf } from "../../src/plan/gantt.ts";
import { folderWith, lpdl } from "../support/run.ts";
import { planOf, script } from "./support.ts";

const READS = `
  for plate in plates(2):
      arm.move(plate, reader)
      reader.read(plate, duration=100)
      arm.move(plate, hotel)`;

test("steps lie on their labware's stay, and carry their source line", async () => {
  const plan = await planOf(READS, { reader: { capacity: 2 } });
  const reader = ganttOf(plan, "device").rows.find(({ name }) => name === "reader");
  expect(reader?.bars.map(({ kind, lane, start, end, at }) => [kind, lane, start, end, at.line])).toEqual([
    ["stay", 0, 0, 140, 3],
    ["stay", 1, 20, 160, 3],
    ["step", 0, 20, 120, 4],
    ["step", 1, 40, 140, 4],
  ]);
  expect(ganttOf(plan, "labware").rows.map(({ name, lanes }) => `${name} ${lanes}`)).toEqual(["p0 1", "p1 1"]);
});

test("the report links bars to the source, and a protocol's text stays text", async () => {
  const files = { "a.py": script(`reader.read(LabwareResource(name="<script>'&"), duration=5)`) };
  const { html } = await planReport("a.py", { files });
  expect(html).toContain('<a href="#s0-2"');
  expect(html).toContain('<li id="s0-2">reader.read(');
  expect(html).not.toContain("<script");
});

test("the command prints each format, and its exit code says who is at fault", () => {
  const folder = folderWith({
    "a.py": script(READS),
    "lab.yaml": "devices: { hotel: , arm: , reader: { capacity: 1 } }",
    "full.yaml": "devices: { hotel: , arm: , reader: { capacity: 0 } }",
    "bad.yaml": "devics:",
  });
  const run = (lab: string, ...flags: string[]) => lpdl(["plan", "a.py", "--lab", lab, ...flags], folder);
  expect(run("lab.yaml")).toMatchObject({ status: 0, stdout: expect.stringContaining("Makespan 4 min 40 s") });
  expect(run("lab.yaml", "--format", "svg", "--by", "labware").stdout).toMatch(/^<svg.*>p1<\/text>.*<\/svg>\n$/s);
  expect(run("full.yaml")).toMatchObject({ status: 1, stdout: expect.stringContaining("- reader holds 0 pieces") });
  const refused = run("bad.yaml", "--format", "json");
  expect([refused.status, JSON.parse(refused.stdout).diagnostics[0].code]).toEqual([2, "lab"]);
}, 60_000);
