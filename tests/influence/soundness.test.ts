import fc from "fast-check";
import { expect, test } from "vitest";
import { traceOf } from "../support/run.ts";
import { PLATES, protocols } from "./protocols.ts";
import { type Readings, sentEarly } from "./support.ts";

/** Each costs three dry runs. */
const SAMPLES = Number(process.env.LPDL_SAMPLES ?? (process.env.CI ? 100 : 12));
const KEYS = [1, 2, 3].flatMap((turn) => PLATES.map((plate) => `${plate}.request_number@${turn}`));
const values = fc.array(fc.constantFrom(1, 3, 4, 7, 8), { minLength: KEYS.length, maxLength: KEYS.length });

test("a command that does not wait for a reading occurs whatever that reading is", {
  timeout: SAMPLES * 10_000,
}, async () => {
  let overlapping = 0;
  const property = fc.asyncProperty(
    protocols,
    values,
    fc.constantFrom(...KEYS.slice(1, 5)),
    async (source, given, key) => {
      // Later readings are high, which ends every loop.
      const readings: Readings = { request_number: 9, probe: 1, note: 2 };
      for (const [index, name] of KEYS.entries()) readings[name] = given[index];
      const one = await traceOf(source, { readings });
      expect(one.diagnostics.filter(({ code }) => /internal|syntax|limit/.test(code))).toEqual([]);
      for (const changed of [KEYS[0], key]) {
        const other = await traceOf(source, {
          readings: { ...readings, [changed]: Number(readings[changed]) < 5 ? 6 : 2 },
        });
        const [forth, back] = [sentEarly(one, other, changed), sentEarly(other, one, changed)];
        expect([...forth.wrongly, ...back.wrongly], changed).toEqual([]);
        if (forth.rightly > 0 && one.commands.length !== other.commands.length) overlapping++;
      }
    },
  );
  await fc.assert(property, { seed: 8, numRuns: SAMPLES });
  // Holding everything back would be sound too.
  expect(overlapping).toBeGreaterThan(SAMPLES / 10);
});
