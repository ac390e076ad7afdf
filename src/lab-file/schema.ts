// The published description of a lab file, for editors. parse.ts is what reads one, as it knows lines and columns.
import { z } from "zod";
import type { DEVICE_KEYS, LIMIT_KEYS } from "./device.ts";
import type { TOP_KEYS } from "./parse.ts";

type Shape<Keys extends readonly string[]> = Record<Keys[number], z.ZodType>;

const limit = z
  .strictObject({
    min: z.number(),
    max: z.number(),
    step: z.number().positive().describe("Counted from min, or else from 0."),
    allowed: z.array(z.union([z.number(), z.string(), z.boolean()])).min(1),
    unit: z.string().describe("The default is the parameter's own unit, which for a temperature is °C."),
  } satisfies Shape<typeof LIMIT_KEYS>)
  .partial()
  .meta({ id: "Limit" });

const device = z
  .strictObject({
    type: z.string().describe("The name of its resource class. A pool of that class may use it."),
    description: z.string(),
    capacity: z.int().min(0).describe("Labware that it holds. The default is the number of its positions."),
    process_capacity: z.int().min(1).describe("Steps at once. The default is its capacity, and 1 for a mover."),
    allows_overlap: z.boolean().describe("If false, no step starts while another is under way."),
    min_capacity: z.int().min(0).describe("It runs only with this much labware, whose steps start together."),
    positions: z
      .array(z.union([z.int(), z.string()]))
      .min(1)
      .describe("The only positions that it has."),
    limits: z.record(z.string(), limit).describe("By the name of a parameter, or duration."),
    driver: z.unknown().describe("Kept as given."),
  } satisfies Shape<typeof DEVICE_KEYS>)
  .partial()
  .meta({ id: "Device" });

const devices = z.record(z.string(), device.nullable());

export const labFileSchema = z
  .strictObject({
    $schema: z.string(),
    description: z.union([z.string(), z.array(z.string())]),
    devices: devices.describe("By the names that protocols use."),
    sila_servers: z.record(z.string(), devices.nullable()).describe("pythonLab's layout: devices by category."),
    pythonlab_translation: z.record(z.string(), z.string()).describe("The type of the devices in each category."),
  } satisfies Shape<typeof TOP_KEYS>)
  .partial()
  .meta({ title: "An lpdl lab file" });
