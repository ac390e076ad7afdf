import { readdirSync } from "node:fs";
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
