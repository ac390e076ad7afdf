import type { FastifyReply } from "fastify";
import { z } from "zod";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { asciiJson } from "../../common/json.ts";
import { TRACE_FORMATS } from "../../trace/formats.ts";
import { traceSchema } from "../../trace/schema.ts";
import {
  formatQuerySchema,
  pageQuerySchema,
  protocolSchema,
  type TraceFormat,
  traceIdSchema,
  tracePageSchema,
  traceQuerySchema,
} from "../api.ts";
import { describeProtocol } from "../candidates.ts";
import { runChore } from "../chores.ts";
import { Refusal } from "../errors.ts";
import { taskFor } from "../task.ts";
import { readUpload } from "../upload.ts";
import { type App, type Context, ERRORS, runCounted, UPLOAD } from "./context.ts";

const TRACE_ANSWER = {
  description: "The trace, even where the protocol is at fault.",
  content: { "application/json": { schema: traceSchema }, "text/plain": { schema: z.string() } },
};

/** Proxies allow 4 KB for all the headers together. */
const LONGEST_HEADER = 3000;
const LONGEST_WARNING = 400;

/** The first ones, as many as fit. */
function asHeader(warnings: readonly Diagnostic[]): string {
  let items = "";
  for (const { message, ...rest } of warnings) {
    const short = message.length > LONGEST_WARNING ? `${message.slice(0, LONGEST_WARNING)}…` : message;
    const item = asciiJson({ ...rest, message: short });
    if (items.length + item.length > LONGEST_HEADER) break;
    items += (items && ",") + item;
  }
  return `[${items}]`;
}

const noSuchTrace = (id: string): never => {
  throw new Refusal("not-found", `there is no trace ${id}; it may have been deleted`);
};

async function sendTrace(reply: FastifyReply, json: string, format: TraceFormat): Promise<never> {
  const text = format === "json" ? json : await runChore("renderTrace", [json, format]);
  // Fastify sends text as it is, so the answer is not checked against its schema and serialised a second time.
  return reply.type(TRACE_FORMATS[format].mediaType).send(text) as never;
}

export function addTraceRoutes(app: App, context: Context): void {
  const { store, admission, limits, uploadLimits } = context;

  app.post(
    "/v1/traces",
    {
      schema: {
        summary: "Dry-run a protocol",
        description:
          "Unless store is false, the Location header has the stored trace's address. " +
          "Warnings about the lab file's drivers are a JSON list in the Lpdl-Lab-Warnings header.",
        ...UPLOAD,
        querystring: traceQuerySchema,
        response: { 200: TRACE_ANSWER, ...ERRORS },
      },
    },
    async (request, reply) => {
      const json = await admission.admit(reply, async ({ signal, hold }) => {
        const upload = await readUpload(request, uploadLimits, hold);
        const task = await taskFor(upload, limits, signal);
        const outcome = await runCounted(task, signal, context);
        if (task.labWarnings.length > 0) reply.header("lpdl-lab-warnings", asHeader(task.labWarnings));
        upload.options.main = task.options.main;
        if (request.query.store === "true") reply.header("location", `/v1/traces/${await store.add(upload, outcome)}`);
        return outcome.json;
      });
      return sendTrace(reply, json, request.query.format);
    },
  );

  app.post(
    "/v1/unpack",
    {
      schema: {
        summary: "List an upload's files and protocols",
        ...UPLOAD,
        response: { 200: protocolSchema, ...ERRORS },
      },
    },
    (request, reply) =>
      admission.admit(reply, async ({ hold }) => describeProtocol(await readUpload(request, uploadLimits, hold))),
  );

  app.get(
    "/v1/traces",
    {
      schema: {
        summary: "List traces, newest first",
        querystring: pageQuerySchema,
        response: { 200: tracePageSchema, ...ERRORS },
      },
    },
    async ({ query }) => store.list(query.limit, query.after),
  );

  app.get(
    "/v1/traces/:id",
    {
      schema: {
        summary: "Fetch a trace",
        params: traceIdSchema,
        querystring: formatQuerySchema,
        response: { 200: TRACE_ANSWER, ...ERRORS },
      },
    },
    async ({ params: { id }, query }, reply) =>
      sendTrace(reply, (await store.trace(id)) ?? noSuchTrace(id), query.format),
  );

  app.get(
    "/v1/traces/:id/protocol",
    {
      schema: {
        summary: "Fetch the files and options of a trace",
        params: traceIdSchema,
        response: { 200: protocolSchema, ...ERRORS },
      },
    },
    async ({ params: { id } }) => describeProtocol(store.upload(id) ?? noSuchTrace(id)),
  );

  app.delete(
    "/v1/traces/:id",
    {
      schema: {
        summary: "Delete a trace, and the files that no other trace has",
        params: traceIdSchema,
        response: { 204: z.null().describe("Deleted."), ...ERRORS },
      },
    },
    async ({ params: { id } }, reply) => (store.delete(id) ? reply.code(204).send(null) : noSuchTrace(id)),
  );
}
