import { Readable } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { decodeText } from "../../common/decode-text.ts";
import { messageOf } from "../../common/errors.ts";
import { MEGABYTE } from "../../common/limits.ts";
import { type Answer, isGoing } from "../../run/events.ts";
import { runChore } from "../chores.ts";
import { Refusal, validated } from "../errors.ts";
import * as api from "../runs/api.ts";
import { eventStream } from "../runs/event-stream.ts";
import type { RunHost } from "../runs/host.ts";
import { searchTimeWithin, taskFor } from "../task.ts";
import { readUpload } from "../upload.ts";
import { type App, type Context, ERRORS, UPLOAD } from "./context.ts";

const MOST_STREAMS = 256;
const LARGEST_ANSWER = MEGABYTE;
const JSON_TYPE = "application/json; charset=utf-8";

const FOR_RUNS = { config: { isForRuns: true } };
const SHARED = { tags: ["runs"], security: [{ runToken: [] }] };
const ONE_RUN = { ...SHARED, params: api.runIdSchema };
const ACCEPTED = { 202: api.runStateSchema.describe("It takes effect within a moment."), ...ERRORS };

const EVENTS_ANSWER = {
  description:
    "Each event has its number as its id, and JSON as its data: number, time, date, type, and that type's fields. " +
    "Once the run is no longer going, an event named end gives its status and the stream closes.",
  content: { "text/event-stream": { schema: z.string() } },
};
const EXPORT_ANSWER = {
  description: "As lpdl runs ID gives it.",
  content: {
    "application/json": { schema: z.looseObject({ format: z.string(), id: z.string() }) },
    "text/csv": { schema: z.string() },
  },
};

/** The guard turns away every request for runs where there is no lab. */
const hostOf = ({ runs }: Context): RunHost => runs as RunHost;

async function readAnswer({ raw }: FastifyRequest): Promise<api.GivenAnswer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of raw) {
    size += chunk.length;
    if (size <= LARGEST_ANSWER) chunks.push(chunk);
  }
  if (size > LARGEST_ANSWER) throw new Refusal("too-large", "an answer may be 1 MB at most");
  let body: unknown;
  try {
    body = JSON.parse(decodeText(Buffer.concat(chunks)), (_, value) => {
      // The journal would keep it as null.
      if (value === Infinity || value === -Infinity) throw new Error("a number is too large");
      return value;
    });
  } catch (error) {
    throw new Refusal("bad-request", `the body is not JSON: ${messageOf(error)}`);
  }
  return validated(api.givenAnswerSchema, body, "body");
}

function addSteeringRoutes(app: App, context: Context): void {
  const { admission, limits, uploadLimits } = context;
  const runs = hostOf(context);
  const accept = async (reply: FastifyReply, id: string) => reply.code(202).send(await runs.state(id, "none")) as never;

  const starting = {
    ...{ ...SHARED, ...UPLOAD, querystring: api.startQuerySchema },
    summary: "Dry-run and plan a protocol, and start it on the server's lab",
    response: { 201: api.runStateSchema, ...ERRORS },
  };
  app.post("/v1/runs", { ...FOR_RUNS, schema: starting }, async (request, reply) => {
    const timeLimit = searchTimeWithin(limits, request.query.timeLimit);
    const id = await admission.admit(reply, async ({ signal, hold }) => {
      const upload = await readUpload(request, uploadLimits, hold);
      if (upload.options.lab !== undefined)
        throw new Refusal("bad-request", "options.lab: a run uses the server's own lab file, so leave this out");
      return runs.start(await taskFor(upload, limits, signal), timeLimit, signal);
    });
    return reply
      .code(201)
      .header("location", `/v1/runs/${id}`)
      .send(await runs.state(id, "none"));
  });

  for (const [order, summary] of Object.entries(api.ORDERS)) {
    const schema = { ...ONE_RUN, summary, response: ACCEPTED };
    app.post(`/v1/runs/:id/${order}`, { ...FOR_RUNS, schema }, async ({ params: { id } }, reply) => {
      await runs.order(id, order as api.Order);
      return accept(reply, id);
    });
  }

  const answering = { ...ONE_RUN, summary: "Answer a question", body: api.givenAnswerSchema, response: ACCEPTED };
  app.post("/v1/runs/:id/answer", { ...FOR_RUNS, schema: answering }, async (request, reply) => {
    const { subject, asked, ...answer } = await readAnswer(request);
    await runs.answer(request.params.id, subject, answer as Answer, asked);
    return accept(reply, request.params.id);
  });

  const resuming = { ...ONE_RUN, summary: "Go on with an interrupted run", response: ACCEPTED };
  app.post("/v1/runs/:id/resume", { ...FOR_RUNS, schema: resuming }, async ({ params: { id } }, reply) => {
    await admission.admit(reply, () => runs.resume(id));
    return accept(reply, id);
  });
}

function addStreamRoute(app: App, runs: RunHost): void {
  let streams = 0;
  const schema = {
    ...{ ...ONE_RUN, querystring: api.eventsQuerySchema, headers: api.eventsHeadersSchema },
    summary: "Follow a run's events",
    response: { 200: EVENTS_ANSWER, 204: z.null().describe("The run is over, and the client has it all."), ...ERRORS },
  };
  app.get("/v1/runs/:id/events", { ...FOR_RUNS, schema, exposeHeadRoute: false }, async (request, reply) => {
    const [{ id }, after] = [request.params, request.headers["last-event-id"] ?? request.query.after];
    const [{ status }, last] = [runs.summary(id), runs.journal.lastNumber(id)];
    if (after > last) throw new Refusal("bad-request", `the run ${id} has no event ${after}; its last is ${last}`);
    // This is what tells an EventSource not to connect again.
    if (after === last && !isGoing(status)) return reply.code(204).send(null);
    if (streams >= MOST_STREAMS) throw new Refusal("busy", `the server already has ${MOST_STREAMS} streams open`);
    const events = eventStream(runs.journal, id, after, () => runs.hasStopped || reply.raw.destroyed);
    const stream = Readable.from(events, { highWaterMark: 1 });
    streams++;
    stream.once("close", () => streams--);
    reply.type("text/event-stream; charset=utf-8").headers({ "x-accel-buffering": "no", connection: "close" });
    return reply.send(stream as never);
  });
}

export function addRunRoutes(app: App, context: Context): void {
  const runs = hostOf(context);
  addSteeringRoutes(app, context);
  addStreamRoute(app, runs);

  const lab = { ...SHARED, summary: "The lab that runs use", response: { 200: api.labInfoSchema, ...ERRORS } };
  app.get("/v1/lab", { ...FOR_RUNS, schema: lab }, () => runs.describeLab());

  const listing = {
    ...{ ...SHARED, summary: "List runs, newest first", querystring: api.runPageQuerySchema },
    response: { 200: api.runPageSchema, ...ERRORS },
  };
  app.get("/v1/runs", { ...FOR_RUNS, schema: listing }, async ({ query: { limit, after } }) => {
    const found = runs.journal.list(limit + 1, after && runs.summary(after).id);
    return { runs: found.slice(0, limit), next: found.length > limit ? found[limit - 1].id : null };
  });

  const showing = {
    ...{ ...ONE_RUN, summary: "A run's progress, timeline and open questions", querystring: api.stateQuerySchema },
    response: { 200: api.runStateSchema, ...ERRORS },
  };
  app.get("/v1/runs/:id", { ...FOR_RUNS, schema: showing }, async ({ params, query }, reply) => {
    // As text, since checking a long timeline against its schema would hold up the runs.
    const text = JSON.stringify(await runs.state(params.id, query.timeline));
    return reply.type(JSON_TYPE).send(text as never);
  });

  const exporting = {
    ...{ ...ONE_RUN, summary: "Export a run with its readings and times", querystring: api.exportQuerySchema },
    response: { 200: EXPORT_ANSWER, ...ERRORS },
  };
  app.get("/v1/runs/:id/export", { ...FOR_RUNS, schema: exporting }, async ({ params, query: { format } }, reply) => {
    const { id } = runs.summary(params.id);
    const text = await runChore("exportRun", [id, runs.journal.folder, format]);
    reply.header("content-disposition", `attachment; filename="run-${id}.${format}"`);
    return reply.type(format === "csv" ? "text/csv; charset=utf-8" : JSON_TYPE).send(text);
  });
}
