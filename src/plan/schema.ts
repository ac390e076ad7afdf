// The published description of the plan. It is tied to the TypeScript type, so the two cannot drift apart.
import { z } from "zod";
import { checkResultSchema } from "../trace/schema.ts";
import { PLAN_FORMAT, type Plan } from "./plan.ts";

const { ok, diagnostics } = checkResultSchema.shape;
const { at } = diagnostics.element.shape;
const count = z.int().min(0);
const seconds = z.number().min(0);
const protocol = count.describe("An index into protocols.");
const span = { start: seconds.describe("In seconds from the start of the run."), end: seconds };
const place = {
  device: z.string(),
  position: z.union([z.int(), z.string()]).optional().describe("Absent where the device's positions are not known."),
};

const step = z
  .object({
    protocol,
    command: z.int().min(1).describe("Its id in that protocol's trace."),
    device: z.string().describe("For a pool, the device that was chosen."),
    action: z.string(),
    labware: z.array(z.string()),
    ...span,
    estimated: z.literal(true).optional().describe("The protocol gave no duration, so this one is an estimate."),
    to: z.array(z.object(place)).optional().describe("Where a move puts each piece of its labware."),
    at,
  })
  .meta({ id: "Step" });

const stay = z
  .object({
    protocol,
    labware: z.string(),
    ...place,
    ...span,
    command: z.int().min(1).optional().describe("The move that brings it. Absent where the labware starts."),
    at,
  })
  .meta({
    id: "Stay",
    description: "From the start of the move that brings labware to the end of the one that takes it away.",
  });

const device = z
  .object({
    name: z.string(),
    capacity: count,
    processCapacity: count,
    assumed: z.literal(true).optional().describe("Neither the lab file nor the protocol gives its capacity."),
    steps: count,
    busy: seconds.describe("For how long it runs any step."),
    peak: count.describe("The most labware that it holds at one time."),
    use: z
      .number()
      .min(0)
      .describe("The time of its steps over the most that it could do in the makespan, from 0 to 1."),
  })
  .meta({ id: "DeviceUse" });

export const planSchema = z
  .object({
    format: z.literal(PLAN_FORMAT),
    ok,
    lab: z.string().optional().describe("The lab file. Absent where the lab was assumed."),
    protocols: z.array(z.object({ file: z.string(), name: z.string(), priority: z.number().optional(), end: seconds })),
    makespan: seconds.describe("When the last step ends. 0 if there is no plan."),
    lowerBound: seconds.describe("No plan ends sooner than this."),
    waitCost: z.number().describe("The sum of each wait_cost times its wait."),
    bottleneck: z.string().optional().describe("The device with the highest use."),
    search: z
      .object({ seed: z.int(), stopped: z.enum(["optimal", "no_improvement", "time_limit"]) })
      .optional()
      .describe("Unless it stopped at the time limit, the same seed gives the same plan."),
    devices: z.array(device),
    steps: z.array(step).describe("In the order in which they start, also among those that start at the same time."),
    stays: z.array(stay),
    clashes: z
      .array(z.object({ message: z.string(), at }))
      .optional()
      .describe("With an infeasible diagnostic: the facts that cannot all hold."),
    diagnostics,
  })
  .meta({ title: PLAN_FORMAT }) satisfies z.ZodType<Plan>;
