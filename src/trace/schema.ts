// The published description of the formats. `npm run schemas` writes it to schemas/ as JSON Schema.
// Each part is tied to its TypeScript type, so the two cannot drift apart.
import { z } from "zod";
import { DIAGNOSTIC_CODES, type Diagnostic } from "../common/diagnostic.ts";
import { LIMIT_NAMES, LIMITS, type LimitName } from "../common/limits.ts";
import { PARAMETER_TYPES, type RuntimeParameter } from "../common/runtime-parameter.ts";
import type { Command, Constraint, Decision, Json, Resource, Side } from "../lab/records.ts";
import { effect, setupSheet } from "./setup-schema.ts";
import { type CheckResult, type Implementation, TRACE_FORMAT, type Trace } from "./trace.ts";

const counting = z.int().min(1);
const commandId = counting.describe("The id of a command.");
const seconds = z.number().min(0);

export const json: z.ZodType<Json> = z
  .lazy(() => z.union([z.null(), z.boolean(), z.number(), z.string(), z.array(json), z.record(z.string(), json)]))
  .meta({ id: "Value" });
export const params = z.record(z.string(), json);

const placeInFile = { file: z.string(), line: counting, column: counting.describe("In characters.") };
const location = z
  .object(placeInFile)
  .meta({ id: "Location", description: "A place in the protocol's own code. Lines and columns count from 1." });

export const place = z
  .object({
    device: z.string(),
    position: z.union([z.int(), z.string()]).optional().describe("Absent where the protocol leaves the choice open."),
  })
  .meta({ id: "Place" });

const diagnostic = z
  .object({
    severity: z.enum(["error", "warning"]),
    code: z.enum(DIAGNOSTIC_CODES),
    message: z.string(),
    at: location,
    excerpt: z
      .object({ text: z.string(), column: counting, length: counting })
      .optional()
      .describe("The source line, and the part of it that is at fault."),
    stack: z
      .array(z.object({ ...placeInFile, function: z.string() }))
      .optional()
      .describe("The protocol's own calls, outermost first."),
    count: counting.optional().describe("How often this place gave this kind of fault, where that was more than once."),
    readings: params.optional().describe("Where only some readings lead to the fault: such readings, for --readings."),
  })
  .meta({ id: "Diagnostic" }) satisfies z.ZodType<Diagnostic>;

const resource = z
  .object({
    name: z.string(),
    kind: z.enum(["labware", "device", "substance", "data"]),
    class: z.string(),
    at: location,
    properties: params.describe("The further arguments that it was declared with."),
    pool: z.literal(true).optional().describe("It stands for any device of its class."),
    classes: z.array(z.string()).optional().describe("A device's class and that class's bases."),
    reachesAnywhere: z
      .literal(true)
      .optional()
      .describe("A person or an arm, which deals with labware wherever that is."),
    fetched: z.literal(true).optional().describe("A reagent that is fetched for each step that needs it."),
    start: place.optional(),
    end: place.optional(),
    lidded: z.object({ start: z.boolean(), end: z.boolean() }).optional(),
  })
  .meta({ id: "Resource" }) satisfies z.ZodType<Resource>;

export const commandSchema = z
  .object({
    id: counting.describe("Counts from 1, in program order."),
    device: z.string(),
    action: z.string().describe("The step's fct, else the method's name."),
    labware: z.array(z.string()),
    params: params.describe("What the driver gets. A move has target, the device's name."),
    units: z.record(z.string(), z.string()).optional().describe("The unit of each parameter that has one."),
    duration: seconds.describe("In seconds."),
    estimated: z.literal(true).optional().describe("The protocol gave no duration, so this one is an estimate."),
    after: z.array(commandId).describe("The commands that must end before this one starts."),
    label: z.string().optional(),
    move: z
      .object({ from: place.optional(), to: place, lid: z.enum(["on", "off"]).optional() })
      .optional()
      .describe("Present where the command moves its labware."),
    effect: effect.optional(),
    at: location,
  })
  .meta({ id: "Command" }) satisfies z.ZodType<Command>;

const gap = {
  from: commandId.optional().describe("Absent for the start of the run."),
  fromEdge: z.literal("start").optional().describe("The gap opens when that command starts, not when it ends."),
  to: commandId,
  toEdge: z.literal("end").optional().describe("The gap closes when that command ends, not when it starts."),
  at: location,
};
const constraint = z
  .union([
    z.object({ kind: z.enum(["min_wait", "max_wait"]), seconds, ...gap }),
    z.object({ kind: z.literal("direct_after"), ...gap }),
    z.object({
      kind: z.literal("reserve"),
      part: z
        .string()
        .describe(
          "From the start of one command to the end of the other, nothing else reserves this part of their device.",
        ),
      ...gap,
    }),
    z.object({ kind: z.literal("wait_cost"), cost: z.number().describe("For each second."), ...gap }),
  ])
  .meta({
    id: "Constraint",
    description: "A rule for the gap between two commands: from the end of one to the start of the other, by default.",
  }) satisfies z.ZodType<Constraint>;

const side: z.ZodType<Side> = z
  .lazy(() =>
    z.object({
      status: z
        .enum(["followed", "no-readings", "stopped"])
        .describe("Only a side that was followed has been checked."),
      readings: params.optional().describe("They lead here, for --readings."),
      follows: z.int().min(0).optional().describe("The last command before the decision, in this side's numbering."),
      commands: z.array(commandSchema).describe("Up to where it rejoins, numbered as on its own path."),
      omitted: counting.optional().describe("How many further commands are left out."),
      constraints: z.array(constraint),
      decisions: z.array(decision),
      rejoins: commandId.optional().describe("Where it goes on, on the path that holds the decision."),
      fails: z.literal(true).optional().describe("Its path has an error that no earlier path had."),
    }),
  )
  .meta({ id: "Side", description: "What happens when a branch goes the other way." });

const decision = z
  .object({
    id: counting,
    kind: z.enum(["branch", "value"]).describe("Whether the protocol needed the expression's truth or its value."),
    expression: z.string().describe("With #3 for the reading of command 3."),
    outcome: json,
    readings: z.array(commandId),
    assumed: params.describe("The value that was assumed for each reading in the expression."),
    given: z.literal(true).optional().describe("All those values came from the readings that the user gave."),
    holdsAll: z.string().optional().describe("Why all later commands wait for these readings, if they do."),
    follows: z.int().min(0).describe("The last command before the decision."),
    at: location,
    otherSide: side.optional().describe("Given once for each branch in the source, unless this path takes both sides."),
  })
  .meta({ id: "Decision" }) satisfies z.ZodType<Decision>;

const runtimeParameter = z
  .object({
    name: z.string().describe("For --param."),
    label: z.string(),
    type: z.enum(PARAMETER_TYPES),
    default: json.optional().describe("A CSV file has none."),
    minimum: z.number().optional(),
    maximum: z.number().optional(),
    choices: z.array(z.object({ label: z.string(), value: json })).optional(),
    unit: z.string().optional(),
    description: z.string().optional(),
    at: location,
  })
  .meta({
    id: "RuntimeParameter",
    description: "A value that the protocol asks its user for. The value that it had is in implementation.parameters.",
  }) satisfies z.ZodType<RuntimeParameter>;

const limits = Object.fromEntries(
  LIMIT_NAMES.map((name) => [name, z.number().positive().describe(`In ${LIMITS[name].unit}.`)]),
);

const bound = z.object({
  parameter: z.string(),
  min: z.number().optional(),
  max: z.number().optional(),
  step: z.number().optional(),
  allowed: z.array(z.union([z.number(), z.string(), z.boolean()])).optional(),
  unit: z.string().optional(),
  at: location,
});

const lab = z
  .object({
    file: z.string(),
    devices: z.array(
      z.object({
        name: z.string(),
        type: z.string().optional(),
        isTypeOfCategory: z.literal(true).optional().describe("The type comes from pythonlab_translation."),
        limits: z.array(bound),
      }),
    ),
  })
  .describe("The part of the lab file that the dry run was held against.");

const implementation = z
  .object({
    name: z.literal("lpdl"),
    version: z.string(),
    options: z.object({
      python: z.literal("3.6").optional(),
      process: z.string().optional(),
      params: z.record(z.string(), z.string()),
      roots: z.array(z.string()),
      opaque: z.array(z.string()),
      labware: z.array(z.string()).optional(),
      readings: params.optional(),
      lab: lab.optional(),
    }),
    limits: z.object(limits as Record<LimitName, z.ZodNumber>),
    seed: z.int(),
    sources: z
      .array(z.object({ file: z.string(), sha256: z.string().regex(/^[0-9a-f]{64}$/) }))
      .describe("Every protocol file, plugin and data file that was read."),
    parameters: params.describe("The value that each of the protocol's parameters had."),
    defaults: params.describe("Each value that lpdl supplied because the protocol gave none."),
  })
  .describe(
    "The Implementation Parameter Module: all that is needed to make the same trace again, byte for byte.",
  ) satisfies z.ZodType<Implementation>;

const verdict = {
  file: z.string(),
  ok: z.boolean().describe("No diagnostic is an error."),
  diagnostics: z.array(diagnostic),
};

export const checkResultSchema = z
  .object(verdict)
  .meta({ title: "The result of lpdl check" }) satisfies z.ZodType<CheckResult>;

export const traceSchema = z
  .object({
    format: z.literal(TRACE_FORMAT),
    ...verdict,
    process: z.object({ name: z.string(), class: z.string(), priority: z.number() }).optional(),
    resources: z.array(resource),
    commands: z
      .array(commandSchema)
      .describe("Along the assumed path. A failed dry run keeps those up to the failure."),
    constraints: z.array(constraint),
    decisions: z.array(decision),
    runtimeParameters: z.array(runtimeParameter).optional(),
    setup: setupSheet.optional(),
    runLog: z
      .array(z.string())
      .optional()
      .describe("The Opentrons run log. An entry starts with a tab for each level of nesting."),
    output: z.string().describe("What the protocol printed."),
    implementation,
  })
  .meta({ title: TRACE_FORMAT }) satisfies z.ZodType<Trace>;

/** Later releases may add fields, so the published schemas leave objects open. */
export const toJsonSchema = (schema: z.ZodType): object => z.toJSONSchema(schema, { io: "input" });
