import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { check, exportRun, trace } from "../src/index.ts";
import { runSchema } from "../src/run/schema.ts";
import { checkResultSchema, toJsonSchema, traceSchema } from "../src/trace/schema.ts";
import { ROOT, traceOf } from "./support/run.ts";
import { bench } from "./support/runs.ts";

const validatorFor = (file: string) =>
  new Ajv2020({ validateFormats: false, allowUnionTypes: true }).compile(
    JSON.parse(readFileSync(`${ROOT}/schemas/${file}`, "utf8")),
  );

test.each([
  ["trace-1.json", traceSchema],
  ["check-1.json", checkResultSchema],
  ["run-1.json", runSchema],
])("schemas/%s is up to date; `npm run schemas` rewrites it", async (file, schema) => {
  await expect(`${JSON.stringify(toJsonSchema(schema), null, 2)}\n`).toMatchFileSnapshot(`../schemas/${file}`);
});

test("traces follow the published schema, and have no field that it leaves out", async () => {
  const validate = validatorFor("trace-1.json");
  const traces = await Promise.all([
    trace(`${ROOT}/samples/growth_curve.py`),
    trace(`${ROOT}/samples/elisa_lab/processes/sandwich_elisa.py`),
    trace("no-such-file.py"),
    traceOf("def f():\n    1 / 0\nf()"),
    traceOf("x = ("),
  ]);
  for (const result of traces) {
    expect(validate(result) ? [] : validate.errors).toEqual([]);
    expect(traceSchema.parse(result)).toEqual(result);
  }
  expect(validate({ ...traces[0], commands: [{ ...traces[0].commands[0], duration: -1 }] })).toBe(false);
});

test("check results follow theirs", async () => {
  const validate = validatorFor("check-1.json");
  expect(validate(await check("a.py", { files: { "a.py": "if x\n" } }))).toBe(true);
  expect(validate({ file: "a.py", ok: true })).toBe(false);
});

test("an exported run follows its schema, and has no field that it leaves out", async () => {
  const lab = { devices: { oven: { driver: { use: "simulator", faults: [{ on: "bake", error: "cold" }] } } } };
  const { run, store } = bench("oven = DeviceResource()\nprint(oven.bake())", lab);
  const { id } = await run({}, () => ({ choice: "retry" }));
  const [validate, exported] = [validatorFor("run-1.json"), JSON.parse(JSON.stringify(await exportRun(id, { store })))];
  expect(validate(exported) ? [] : validate.errors).toEqual([]);
  expect(runSchema.parse(exported)).toEqual(exported);
});
