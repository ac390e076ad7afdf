import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lpdl, ROOT } from "./support/run.ts";

const protocols = readdirSync(`${ROOT}/samples`, { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => /^(.*\/processes\/)?[a-z]\w*\.py$/.test(path));

test.each(protocols)("samples/%s runs without a diagnostic, and reads as it should", async (path) => {
  const { status, stdout, stderr } = lpdl(["trace", `samples/${path}`]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).not.toMatch(/warning/);
  await expect(stdout).toMatchFileSnapshot(`samples/${path.replace(/.*\/|\.py$/g, "")}.txt`);
});

test("the README shows the trace that its protocol really has", () => {
  const readme = readFileSync(`${ROOT}/README.md`, "utf8");
  expect(readme).toContain(readFileSync(`${ROOT}/samples/move_plate.py`, "utf8").split('"""\n\n')[1]);
  expect(readme).toContain(lpdl(["trace", "samples/move_plate.py"]).stdout);
});
