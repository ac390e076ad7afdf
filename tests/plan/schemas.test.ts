import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { labFileSchema } from "../../src/lab-file/schema.ts";
import { plan } from "../../src/library/plan.ts";
import { planSchema } from "../../src/plan/schema.ts";
import { toJsonSchema } from "../../src/trace/schema.ts";
import { ROOT } from "../support/run.ts";
import { planOf } from "./support.ts";

test.each([
  ["plan-1.json", planSchema],
  ["lab-1.json", labFileSchema],
])("schemas/%s is up to date; `npm run schemas` rewrites it", async (file, schema) => {
  await expect(`${JSON.stringify(toJsonSchema(schema), null, 2)}\n`).toMatchFileSnapshot(`../../schemas/${file}`);
});

test("plans follow the published schema, and have no field that it leaves out", async () => {
  const validate = new Ajv2020().compile(toJsonSchema(planSchema));
  const plans = await Promise.all([
    plan(`${ROOT}/samples/growth_curve.py`, { lab: `${ROOT}/samples/lab.yaml`, timeLimit: 0 }),
    plan(`${ROOT}/samples/move_plate.py`),
    plan("no-such-file.py"),
    planOf("for plate in plates(2): arm.move(plate, reader)"),
  ]);
  expect(plans.map(({ ok }) => ok)).toEqual([true, true, false, false]);
  for (const result of plans) {
    expect(validate(result) ? [] : validate.errors).toEqual([]);
    expect(planSchema.parse(result)).toEqual(result);
  }
});

test("the sample lab follows its schema, and a misspelt key does not", () => {
  const validate = new Ajv2020({ allowUnionTypes: true }).compile(toJsonSchema(labFileSchema));
  expect(validate(parse(readFileSync(`${ROOT}/samples/lab.yaml`, "utf8")))).toBe(true);
  expect(validate({ devices: { reader: { capcity: 1 } } })).toBe(false);
});
