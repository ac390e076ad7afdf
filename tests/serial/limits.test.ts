import { expect, test } from "vitest";
import type { DriverFactory } from "../../src/drivers/driver.ts";
import bioShake from "../../src/drivers/serial/bioshake.ts";
import cytomat from "../../src/drivers/serial/cytomat.ts";
import ika from "../../src/drivers/serial/ika-namur.ts";
import mtSics from "../../src/drivers/serial/mt-sics.ts";
import heaterShaker from "../../src/drivers/serial/opentrons-heater-shaker.ts";
import magnetic from "../../src/drivers/serial/opentrons-magnetic.ts";
import temperature from "../../src/drivers/serial/opentrons-temperature.ts";
import thermocycler from "../../src/drivers/serial/opentrons-thermocycler.ts";
import type { Params } from "../../src/lab/records.ts";
import { traceOf } from "../support/run.ts";
import { commandFor, contextFor } from "./bench.ts";

/** A call with `#` for a value, and the lowest and highest that it takes. */
type Range = [call: string, min: number, max?: number];

const heating = (min: number, max: number): Range[] => [
  ["set_temperature(#)", min, max],
  ["incubate(plate, 60, #)", min, max],
];
const moving = (steps: string[], start: string, speed: [number, number], heat: [number, number]): Range[] => [
  ...heating(...heat),
  [`${start}(#)`, ...speed],
  ["incubate(plate, 60, shaking_frequency=#)", 0, speed[1]],
  ...steps.flatMap((step): Range[] => [
    [`${step}(plate, 60, #)`, ...speed],
    [`${step}(plate, 60, 500, temperature=#)`, ...heat],
  ]),
];
const shaking = (heat: [number, number]) => moving(["shake", "shake_plate"], "start_shaking", [200, 3000], heat);

const PCR =
  "cycles=1 denaturation_temp=95 annealing_temp=55 extension_temp=72 denaturation_time=9 annealing_time=9 extension_time=9";
const pcr = (names: string, min: number, max?: number): Range[] =>
  names.split(" ").map((name) => {
    const others = PCR.split(" ").filter((keyword) => !keyword.startsWith(`${name}=`));
    return [`run_pcr(plate, ${others.join(", ")}, ${name}=#)`, min, max];
  });

const INSTRUMENTS: [resource: string, DriverFactory, settings: Params, Range[]][] = [
  ["TemperatureModuleResource", temperature, {}, [...heating(-9, 99), ["incubate(plate, 60, 4, #)", 0, 0]]],
  [
    "MagneticModuleResource",
    magnetic,
    {},
    [
      ["engage(#)", 0, 25],
      ["separate(plate, 60, #)", 0, 25],
    ],
  ],
  [
    "ThermocyclerModuleResource",
    thermocycler,
    {},
    [
      ...heating(0, 99),
      ["set_lid_temperature(#)", 37, 110],
      ...pcr("denaturation_temp annealing_temp extension_temp hold_temperature", 0, 99),
      ...pcr("cycles denaturation_time annealing_time extension_time", 1),
      ...pcr("initial_denaturation_time final_extension_time", 1),
      ...pcr("lid_temperature", 37, 110),
      ...pcr("volume", 0, 100),
    ],
  ],
  ["HeaterShakerModuleResource", heaterShaker, {}, shaking([37, 95])],
  ["BioShakeResource", bioShake, {}, shaking([0, 99])],
  ["HotplateStirrerResource", ika, { model: "ret" }, moving(["stir"], "start_stirring", [50, 1700], [0, 340])],
  ["CytomatResource", cytomat, { shakers: 1 }, [["incubate(plate, 60, 37, #)", 0, 9999]]],
  ["BalanceResource", mtSics, {}, []],
];

test.each(INSTRUMENTS)("%s and its driver agree on actions and limits", async (resource, factory, settings, ranges) => {
  const cases = ranges.flatMap(([call, min, max]) =>
    [min - 1, min, ...(max === undefined ? [] : [max, max + 1])].map((value) => ({
      call: `device.${call.replaceAll("#", `${value}`)}`,
      isAllowed: value >= min && value <= (max ?? value),
    })),
  );
  const { commands, diagnostics, output } = await traceOf(
    [
      `device, plate = ${resource}(name="device"), LabwareResource(name="plate")`,
      ...cases.map(({ call }) => call),
      'print(*[name for name in dir(type(device)) if name[0] != "_" and callable(getattr(device, name))])',
    ].join("\n"),
  );
  const driver = factory({ port: "none", ...settings }, contextFor());
  const verdicts = cases.map(({ call }, index) => ({
    call,
    byClass: !diagnostics.some(({ severity, at }) => severity === "error" && at.line === index + 2),
    byDriver: driver.refuses?.({ ...commandFor(""), estimated: undefined, ...commands[index] }) === undefined,
  }));
  expect(verdicts).toEqual(cases.map(({ call, isAllowed }) => ({ call, byClass: isAllowed, byDriver: isAllowed })));
  const actions = /It has (.*)/.exec(driver.refuses?.(commandFor("?")) ?? "")?.[1].split(", ");
  expect(output.trim().split(" ").sort()).toEqual(actions?.sort());
});

test.each<[string, Params, string | undefined]>([
  ["shak", {}, "the driver has no action 'shak'. Did you mean 'shake'?"],
  ["constructor", {}, expect.stringContaining("no action 'constructor'")],
  ["shake", { duration: 5 }, "shake needs 'frequency'"],
  ["shake", { frequency: 500 }, "shake needs 'duration'"],
  ["shake", { duration: 5, frequency: 500, orbit: 2 }, expect.stringContaining("shake has no parameter 'orbit'")],
  ["start_shaking", { args: [500] }, "start_shaking takes its values by name: frequency"],
  ["start_shaking", { frequency: "500\rshakeOn" }, "frequency must be a number"],
  ["start_shaking", { frequency: 500.5 }, "frequency is 500.5 rpm, but must be a whole number"],
  ["incubate", { duration: 5, shaking_frequency: 50 }, "shaking_frequency is 50 rpm, below the minimum of 200 rpm"],
  ["start_shaking", { frequency: { reading: 3 } }, undefined],
])("before a run, a driver judges %s %j", (action, params, verdict) => {
  expect(bioShake({ port: "none" }, contextFor()).refuses?.(commandFor(action, params))).toEqual(verdict);
});

test("a limit holds in any unit", () => {
  const driver = heaterShaker({ port: "none" }, contextFor());
  const verdict = (unit: string) =>
    driver.refuses?.(commandFor("set_temperature", { temperature: 300 }, { units: { temperature: unit } }));
  expect(verdict("K")).toBe("temperature is 300 K (26.85 °C), below the minimum of 37 °C");
  expect(verdict("rpm")).toBe("temperature is in rpm, but must be a temperature");
});
