// A device's `driver`, as a lab file gives it.
import { z } from "zod";
import type { Params } from "../../lab/records.ts";
import type { LabDevice } from "../../lab-file/lab-file.ts";

export const NO_USE = "'use' must name it, as in driver: { use: simulator }";

const driverEntry = z.union([z.string().transform((use) => ({ use })), z.looseObject({ use: z.string() })]);

export function driverOf({ driver }: LabDevice): { use: string; settings: Params } | undefined {
  const entry = driverEntry.safeParse(driver).data;
  if (!entry) return undefined;
  const { use, ...settings } = entry;
  return { use: /^(simulator|operator)$/i.test(use) ? use.toLowerCase() : use, settings: settings as Params };
}
