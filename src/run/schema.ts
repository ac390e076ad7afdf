// The published description of an exported run.
import { z } from "zod";
import { checkResultSchema, commandSchema, params, place, traceSchema, json as value } from "../trace/schema.ts";
import { CHOICES, CONTROLS, ENDINGS, type Happening, type Question, RUN_FORMAT, type RunSummary } from "./events.ts";

const [text, { diagnostics }] = [z.string(), checkResultSchema.shape];
const seconds = z.number().describe("Seconds on the run's clock, which on simulators is not the real one.");
const key = text.describe("A command, by its turn on its labware or else on its device: plate_1@3.");

export const orderSchema = commandSchema
  .omit({ id: true, after: true, effect: true })
  .meta({ id: "Order", description: "A command as the protocol gave it." });

export const summarySchema = z.object({
  id: text,
  status: z.enum(["running", "paused", ...ENDINGS]),
  file: text,
  lab: text,
  created: z.iso.datetime(),
}) satisfies z.ZodType<RunSummary>;

export const questionSchema = z.object({
  subject: text.describe("The key of a command, the name of a device or of labware, or start."),
  kind: z.enum(["failure", "unknown", "task", "reading", "safe", "blocked", "warning"]),
  message: text,
  choices: z.array(z.enum(CHOICES)),
  value: z.enum(["optional", "required"]).optional().describe("Whether done may or must come with a reading."),
}) satisfies z.ZodType<Question>;

export const answerSchema = z.strictObject({ choice: z.enum(CHOICES), value: value.optional() });

/** What another process can ask of a run. */
export const requestSchema = z.union([
  z.strictObject({ do: z.enum(CONTROLS) }),
  z.strictObject({ subject: z.string(), answer: answerSchema }),
]);

const booking = {
  key,
  round: z.int().describe("3 for the third time that this action is done to that labware."),
  order: orderSchema,
  device: text.describe("The one that got it, where the order names a pool."),
  from: z.array(place.nullable()).describe("Where each piece of labware was, if that is known."),
  to: z.array(place).optional().describe("Where a move put each."),
  pipettes: z.literal(true).optional().describe("It changes tips or liquids that the dry run follows."),
};

const outcome = {
  reading: z
    .object({
      value: value.optional(),
      assumed: params.optional().describe("From a simulator that was given no value: what each part was taken to be."),
      isSimulated: z.literal(true).optional(),
    })
    .optional(),
  by: z.enum(["hand", "skipping"]).optional().describe("The operator settled it, and not its driver."),
};

const identity = { driver: text, identity: params.describe("What the device said of itself.") };

const when = { number: z.int().min(1).describe("Counts from 1 in each run."), time: seconds, date: z.iso.datetime() };
const eventOf = <const Type extends Happening["type"], Shape extends z.ZodRawShape>(
  types: Type[],
  meaning: string,
  shape: Shape,
) => z.object({ type: z.enum(types), ...when, ...shape }).describe(meaning);

const event = z.union([
  eventOf(["started", "resumed", "paused", "continued", "cancelling", "aborting"], "The run as a whole.", {}),
  eventOf(["connected"], "A driver has reached its device.", { device: text, ...identity }),
  eventOf(["placed"], "Where labware starts.", { labware: text, place, declared: place }),
  eventOf(["planned"], "A plan for the rest.", {
    reason: z.enum(["start", "decision", "drift", "blocked"]),
    steps: z.int(),
    end: seconds,
  }),
  eventOf(["sent"], "Written before each try.", booking),
  eventOf(["part"], "A part of a move is done.", { key, part: z.enum(["release", "execute", "receive"]) }),
  eventOf(["done"], "A command is done.", { key, ...outcome }),
  eventOf(["failed"], "A try has failed.", { key, message: text, effect: z.enum(["none", "unknown"]) }),
  eventOf(["asked"], "A question for the operator.", { question: questionSchema }),
  eventOf(["answered"], "The operator's answer.", { subject: text, answer: z.object(answerSchema.shape) }),
  eventOf(["aside"], "A person has taken labware out of the way.", { labware: text }),
  eventOf(["output"], "What the protocol printed.", { text }),
  eventOf(["diagnostic"], "A warning or an error.", { diagnostic: diagnostics.element }),
  eventOf(["cell"], "A cell of a shell or a notebook begins.", { source: text }),
  eventOf(["switching-off"], "These devices are about to be switched off.", { devices: z.array(text) }),
  eventOf(["safe"], "A device was switched off, unless there is a fault.", { device: text, fault: text.optional() }),
  eventOf(["ended"], "Only an interrupted run may go on.", { status: z.enum(ENDINGS), message: text.optional() }),
]) satisfies z.ZodType<Happening>;

export const runSchema = z
  .object({
    format: z.literal(RUN_FORMAT),
    ...summarySchema.shape,
    message: text.optional().describe("Why it did not complete."),
    output: text.describe("What the protocol printed."),
    done: z.int().describe("The number of commands that were done."),
    seconds,
    planned: seconds.optional().describe("When its first plan would have ended."),
    diagnostics,
    questions: z.array(questionSchema).describe("Those that have no answer yet."),
    commands: z
      .array(
        z.object({
          ...booking,
          start: seconds,
          end: seconds.optional().describe("Absent where the outcome is unknown."),
          ...outcome,
        }),
      )
      .describe("In the order in which they were first sent."),
    events: z.array(event).describe("The whole journal."),
    implementation: traceSchema.shape.implementation
      .partial()
      .extend({ devices: z.array(z.object({ name: text, ...identity })) }),
    sources: z
      .object({
        job: z.looseObject({
          mainPath: text,
          mainName: text,
          roots: z.array(text),
          limits: z.record(text, z.number().positive()),
        }),
        files: z.array(z.tuple([text, text])),
      })
      .optional()
      .describe("For lpdl replay: the sandbox's settings, and all that the protocol was told of files."),
  })
  .meta({ title: RUN_FORMAT });
