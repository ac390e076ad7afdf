// Finds the driver that a lab file names. Each is loaded only if it is used.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { z } from "zod";
import { didYouMean, editDistance } from "../common/nearest-name.ts";
import type { Params } from "../lab/records.ts";
import type { DriverFactory } from "./driver.ts";
import { faultInSettings } from "./settings.ts";

const BUILT_IN = new Map<string, () => Promise<{ default: DriverFactory; SETTINGS: z.ZodObject }>>([
  ["simulator", () => import("./simulator.ts")],
  ["operator", () => import("./operator.ts")],
  ["process", () => import("./process/index.ts")],
  ["sila2", () => import("./sila2/index.ts")],
  ["opentrons", () => import("./opentrons/index.ts")],
  ["bioshake", () => import("./serial/bioshake.ts")],
  ["cytomat", () => import("./serial/cytomat.ts")],
  ["ika-namur", () => import("./serial/ika-namur.ts")],
  ["line", () => import("./serial/line.ts")],
  ["mt-sics", () => import("./serial/mt-sics.ts")],
  ["opentrons-heater-shaker", () => import("./serial/opentrons-heater-shaker.ts")],
  ["opentrons-magnetic", () => import("./serial/opentrons-magnetic.ts")],
  ["opentrons-temperature", () => import("./serial/opentrons-temperature.ts")],
  ["opentrons-thermocycler", () => import("./serial/opentrons-thermocycler.ts")],
]);

/** `use` is a built-in driver's name, or else a package or a file, as seen from the lab file's folder. */
export async function loadDriver(use: string, folder: string): Promise<DriverFactory> {
  const builtIn = BUILT_IN.get(use.toLowerCase());
  if (builtIn) return (await builtIn()).default;
  let file: string;
  try {
    file = createRequire(join(folder, "lab.js")).resolve(use);
  } catch {
    const hint = didYouMean(use, BUILT_IN.keys()) || `. The built-in ones are ${[...BUILT_IN.keys()].join(", ")}`;
    throw new Error(`there is no driver '${use}', and no such package or file in ${folder}${hint}`);
  }
  const { default: exported } = await import(pathToFileURL(file).href);
  // A package that was compiled to CommonJS has its default export one level down.
  const factory: unknown = exported?.default ?? exported;
  if (typeof factory !== "function")
    throw new Error(`the default export of ${use} must be a function that makes a driver`);
  return factory as DriverFactory;
}

/** What shows to be wrong with a lab file's `driver` without making it. Any other name may be a package of the user's. */
export async function faultInEntry(use: string, settings: Params): Promise<string | undefined> {
  const builtIn = BUILT_IN.get(use.toLowerCase());
  if (builtIn) return faultInSettings((await builtIn()).SETTINGS, settings);
  const meant = [...BUILT_IN.keys()].find(
    (name) =>
      /^\w/.test(use) &&
      Math.abs(name.length - use.length) <= 2 &&
      editDistance(name, use) <= (name.length > 6 ? 2 : 1),
  );
  return meant && `no built-in driver is named '${use}'. Did you mean '${meant}'?`;
}
