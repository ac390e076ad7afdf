// The server's requests and answers. These schemas validate them, describe them in OpenAPI and type the page's client.
//
//   POST   /v1/traces?format&store   upload -> the trace; the Location header is /v1/traces/{id} if it was stored
//   GET    /v1/traces?limit&after    TracePage, newest first
//   GET    /v1/traces/{id}?format    the trace
//   GET    /v1/traces/{id}/protocol  Protocol: the files and options that made it
//   DELETE /v1/traces/{id}           204
//   POST   /v1/plans?format&...      upload -> the plan; stores nothing
//   POST   /v1/unpack                upload -> Protocol; runs and stores nothing
//   GET    /v1/samples               SampleList
//   GET    /v1/samples/{name}        Protocol
//   GET    /v1/server                ServerInfo
//          /v1/lab, /v1/runs         see runs/api.ts
//   GET    /metrics, and with no token: /health, /openapi.json and the page's files
//
// An upload is multipart/form-data. Each `file` part's file name is its relative path, and a .zip is unpacked.
// One `options` part may hold UploadOptions as JSON. Every status from 400 up has an ErrorAnswer as its body.
import { z } from "zod";
import { LIMIT_NAMES, LIMITS, type LimitName } from "../common/limits.ts";
import { TRACE_FORMATS, type TraceFormat } from "../trace/formats.ts";
import { checkResultSchema } from "../trace/schema.ts";

const name = z.string().min(1).max(1000);
const sha256 = z.string().regex(/^[0-9a-f]{64}$/, "it must be 64 hexadecimal digits");

const limits = z.strictObject(
  Object.fromEntries(
    LIMIT_NAMES.map((limit) => [limit, z.number().positive().describe(`In ${LIMITS[limit].unit}.`)]),
  ) as Record<LimitName, z.ZodNumber>,
);

export const uploadOptionsSchema = z
  .strictObject({
    main: name.describe("The path of the protocol to run. Not needed where only one file can be it."),
    process: name.describe("The process class to run, where the file has several."),
    params: z
      .record(name, z.union([z.string(), z.number(), z.boolean()]))
      .describe(
        "Values for the protocol's parameters or top-level constants. A CSV parameter takes a path in the upload.",
      ),
    roots: z.array(name).max(100).describe("More folders of the upload to import from and read."),
    labware: z
      .array(name)
      .max(100)
      .describe("Folders of the upload with labware definitions, in place of labware/ beside the protocol."),
    opaque: z.array(name).max(100).describe("Vendor packages to stand in for."),
    lab: name.describe("The path of a lab file in the upload, to hold the steps against."),
    readings: name.describe(
      "The path of a readings file in the upload. Only the path that they lead along is followed.",
    ),
    seed: z.int().min(0).describe("What the random module starts from."),
    python: z.literal("3.6").describe("Refuse syntax that came after this version."),
    limits: limits.partial().describe("These may be lower than the server's own, never higher."),
  })
  .partial();
export type UploadOptions = z.infer<typeof uploadOptionsSchema>;

/** The options that name one of the uploaded files. */
export const FILE_OPTIONS = ["main", "lab", "readings"] as const;

export const FORMAT_NAMES = Object.keys(TRACE_FORMATS) as TraceFormat[];
export type { TraceFormat };

export const formatQuerySchema = z.strictObject({ format: z.enum(FORMAT_NAMES).default("json") });

export const traceQuerySchema = formatQuerySchema.extend({
  store: z.enum(["true", "false"]).default("true").describe("With false, nothing is kept."),
});

export const planQuerySchema = z.strictObject({
  format: z.enum(["json", "text", "svg", "html"]).default("json"),
  by: z.enum(["device", "labware"]).default("device").describe("The rows of the SVG chart."),
  timeLimit: z.coerce
    .number()
    .min(0)
    .optional()
    .describe("Seconds of search, at most the server's time limit. 0 gives the first plan."),
  with: z
    .union([name, z.array(name).max(50)])
    .optional()
    .describe("More protocols of the upload, to schedule together with the main one."),
});
export type PlanQuery = z.infer<typeof planQuerySchema>;

export const traceIdSchema = z.object({ id: sha256 });

export const pageQuerySchema = z.strictObject({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  after: z.coerce.number().int().min(0).optional().describe("The previous page's next."),
});

const traceSummarySchema = z.object({
  id: sha256.describe("The hash of the files, the options and the trace."),
  created: z.iso.datetime(),
  file: z.string(),
  process: z.string().nullable().describe("The class that ran."),
  ok: z.boolean(),
  commands: z.int(),
  errors: z.int(),
  warnings: z.int(),
});
export type TraceSummary = z.infer<typeof traceSummarySchema>;

export const tracePageSchema = z.object({
  traces: z.array(traceSummarySchema),
  next: z.int().nullable().describe("Pass this as after. Null on the last page."),
});
export type TracePage = z.infer<typeof tracePageSchema>;

const candidateSchema = z.object({
  file: z.string(),
  processes: z.array(z.string()).describe("Its process classes; none for a script."),
});
export type Candidate = z.infer<typeof candidateSchema>;

export const protocolSchema = z.object({
  files: z.array(z.object({ path: z.string(), base64: z.string().describe("The bytes as they were uploaded.") })),
  options: uploadOptionsSchema.describe("Has main unless several files could be the protocol."),
  candidates: z.array(candidateSchema).describe("The files that look like protocols."),
});
export type Protocol = z.infer<typeof protocolSchema>;

export const sampleListSchema = z.object({
  samples: z.array(z.object({ name: z.string(), description: z.string(), files: z.int() })),
});
export type SampleList = z.infer<typeof sampleListSchema>;

export const serverInfoSchema = z.object({
  version: z.string(),
  formats: z.array(z.enum(FORMAT_NAMES)),
  limits,
  runs: z
    .enum(["no-lab", "locked", "allowed"])
    .describe("Locked: the server has a lab, but this is not the run token."),
  upload: z.object({
    size: z.number().describe("Megabytes in one request."),
    files: z.int(),
    unpacked: z.number().describe("Megabytes once zips are unpacked."),
  }),
});
export type ServerInfo = z.infer<typeof serverInfoSchema>;

/** Each error's HTTP status. 429 and 503 come with Retry-After. */
export const ERROR_STATUS = {
  "bad-request": 400,
  "bad-archive": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "no-lab": 409,
  "in-use": 409,
  "wrong-state": 409,
  "too-large": 413,
  "not-multipart": 415,
  "choose-protocol": 422,
  "no-protocol": 422,
  "no-plan": 422,
  "run-refused": 422,
  busy: 429,
  internal: 500,
  unavailable: 503,
} as const;
export type ErrorCode = keyof typeof ERROR_STATUS;

export const errorAnswerSchema = z.object({
  error: z.object({
    code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
    message: z.string(),
    candidates: z.array(candidateSchema).optional().describe("With choose-protocol. Send one as options.main."),
    diagnostics: checkResultSchema.shape.diagnostics
      .optional()
      .describe("The faults of a lab or readings file, or why there is no plan or no run."),
  }),
});
export type ErrorAnswer = z.infer<typeof errorAnswerSchema>;
