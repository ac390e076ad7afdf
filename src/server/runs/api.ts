// The requests and answers of the routes that need the run token.
//
//   GET  /v1/lab                          LabInfo
//   POST /v1/runs?timeLimit               upload -> 201 RunState; the Location header is /v1/runs/{id}
//   GET  /v1/runs?limit&after             RunPage, newest first
//   GET  /v1/runs/{id}?timeline           RunState
//   GET  /v1/runs/{id}/events?after       server-sent events
//   GET  /v1/runs/{id}/export?format      the whole run, as JSON or CSV
//   POST /v1/runs/{id}/pause, continue, cancel, abort, resume   -> 202 RunState
//   POST /v1/runs/{id}/answer             GivenAnswer -> 202 RunState
import { z } from "zod";
import { CHOICES, type Control } from "../../run/events.ts";
import { questionSchema, summarySchema } from "../../run/schema.ts";
import { checkResultSchema } from "../../trace/schema.ts";
import { pageQuerySchema, planQuerySchema } from "../api.ts";

export const ORDERS: Record<Control, string> = {
  pause: "Start no more steps",
  continue: "End a pause",
  cancel: "Let the steps under way finish, switch off, and end",
  abort: "Switch off and end at once",
};
export type Order = Control;

const runId = z.string().regex(/^[\w-]{1,64}$/, "it must be a run's id, such as 20260131-a1b2c3");
const seconds = z.number().describe("Seconds on the run's clock, which on simulators is not the real one.");
const eventNumber = z.coerce.number().int().min(0);

export const runIdSchema = z.object({ id: runId });
export const startQuerySchema = planQuerySchema.pick({ timeLimit: true });
export const runPageQuerySchema = pageQuerySchema.extend({
  after: runId.optional().describe("The previous page's next."),
});
export const exportQuerySchema = z.strictObject({ format: z.enum(["json", "csv"]).default("json") });
export const eventsQuerySchema = z.strictObject({
  after: eventNumber.default(0).describe("The number of the last event that the client has."),
});
export const eventsHeadersSchema = z.looseObject({
  "last-event-id": eventNumber.optional().describe("As after, which it overrules."),
});

export const stateQuerySchema = z.strictObject({
  timeline: z.enum(["all", "planned", "none"]).default("all").describe("Which steps to list."),
});
export type TimelineChoice = z.infer<typeof stateQuerySchema>["timeline"];

export const givenAnswerSchema = z.strictObject({
  subject: z.string().describe("The question's."),
  choice: z.enum(CHOICES),
  value: z.unknown().optional().describe("The reading, with done."),
  asked: z.int().optional().describe("The question's. With it, the answer cannot reach a later question."),
});
export type GivenAnswer = z.infer<typeof givenAnswerSchema>;

export const labInfoSchema = z.object({
  file: z.string(),
  description: z.string().optional(),
  devices: z.array(
    z.object({
      name: z.string(),
      worked: z.enum(["instrument", "simulator", "operator", "none"]).describe("What carries out its steps."),
    }),
  ),
});
export type LabInfo = z.infer<typeof labInfoSchema>;

export const runPageSchema = z.object({
  runs: z.array(summarySchema),
  next: runId.nullable().describe("Pass this as after. Null on the last page."),
});
export type RunPage = z.infer<typeof runPageSchema>;

const openQuestionSchema = questionSchema.extend({ asked: z.int().describe("The number of the event that asked it.") });
export type OpenQuestion = z.infer<typeof openQuestionSchema>;

const stepSchema = z.object({
  key: z.string(),
  device: z.string(),
  action: z.string(),
  labware: z.array(z.string()),
  state: z.enum(["done", "running", "failed", "unknown", "planned"]),
  start: seconds,
  end: seconds.describe("Only expected, unless the step is done."),
});
export type RunStep = z.infer<typeof stepSchema>;

export const runStateSchema = summarySchema.extend({
  message: z.string().optional().describe("Why it did not complete."),
  isCancelling: z.boolean().describe("It ends once the steps under way have finished."),
  isSimulated: z.boolean().describe("None of its devices is a real instrument or a person."),
  lastEvent: z.int().describe("The number of the last event that this takes into account."),
  time: seconds,
  done: z.int(),
  total: z.int().describe("Along the path that is expected now."),
  timeLeft: seconds,
  plan: z.int().describe("Changes whenever the planned steps are made anew."),
  delay: z.number().describe("Seconds behind that plan, which the planned steps' times include."),
  questions: z.array(openQuestionSchema).describe("Those that can be answered now."),
  diagnostics: checkResultSchema.shape.diagnostics.describe("The first 100. The events and the export have all."),
  timeline: z.array(stepSchema),
});
export type RunState = z.infer<typeof runStateSchema>;
