// The HTTP application: what every request goes through, and then the routes.
import multipart from "@fastify/multipart";
import swagger from "@fastify/swagger";
import Fastify, { type FastifyError, type FastifyReply, type FastifyRequest, LogController } from "fastify";
import {
  jsonSchemaTransform,
  jsonSchemaTransformObject,
  serializerCompiler,
  type ZodTypeProvider,
} from "fastify-type-provider-zod";
import type { z } from "zod";
import { version } from "../../package.json";
import { SandboxUnavailableError } from "../../sandbox/pool.ts";
import { stopping } from "./admission.ts";
import { ERROR_STATUS, type ErrorAnswer } from "./api.ts";
import { Refusal, validated } from "./errors.ts";
import { type Access, guardFor } from "./guard.ts";
import type { Log } from "./log.ts";
import type { App, Context } from "./routes/context.ts";
import { addPageRoutes } from "./routes/page.ts";
import { addPlanRoutes } from "./routes/plans.ts";
import { addRunRoutes } from "./routes/runs.ts";
import { addSampleRoutes } from "./routes/samples.ts";
import { addStatusRoutes } from "./routes/status.ts";
import { addTraceRoutes } from "./routes/traces.ts";

/** For receiving a request, not for answering it. */
const REQUEST_TIMEOUT_MS = 120_000;

const HEADERS = {
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "no-store",
};

function refusalFor(error: FastifyError, request: FastifyRequest): Refusal {
  if (error instanceof Refusal) return error;
  if (error.statusCode && error.statusCode < 500) return new Refusal("bad-request", error.message);
  request.log.error({ err: error }, "request failed");
  if (error instanceof SandboxUnavailableError) return new Refusal("unavailable", error.message);
  return new Refusal("internal", `lpdl itself failed; the server's log has the cause under ${request.id}`);
}

function answerError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message, details } = refusalFor(error, request);
  if (code === "busy" || code === "unavailable") reply.header("retry-after", code === "busy" ? 1 : 5);
  if (code === "unauthorized") reply.header("www-authenticate", "Bearer");
  const answer: ErrorAnswer = { error: { code, message, ...details } };
  reply.code(ERROR_STATUS[code]).type("application/json; charset=utf-8").send(JSON.stringify(answer));
}

function addHooks(app: App, access: Access, { metrics }: Context): void {
  const guard = guardFor(access);
  app.decorateRequest("hasRunToken", false);
  let isClosing = false;
  app.addHook("preClose", async () => {
    isClosing = true;
  });
  app.addHook("onRequest", async (request, reply) => {
    reply.headers(HEADERS);
    guard(request);
    if (isClosing) throw stopping();
  });
  app.addHook("onSend", async (_, reply) => {
    if (isClosing) reply.header("connection", "close");
  });
  app.addHook("onResponse", async ({ method, routeOptions, log, ip }, reply) => {
    // The route and not the address: a client might put its token there.
    const labels = { method, route: routeOptions.url ?? "unknown", status: reply.statusCode };
    metrics.requests.observe(labels, reply.elapsedTime / 1000);
    log.info({ ...labels, ms: Math.round(reply.elapsedTime), ip, trace: reply.getHeader("location") }, "answered");
  });
}

export async function createApp(access: Access, context: Context, log: Log): Promise<App> {
  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    requestTimeout: REQUEST_TIMEOUT_MS,
    return503OnClosing: false,
    frameworkErrors: answerError,
  }).withTypeProvider<ZodTypeProvider>();
  // Bodies are streamed, so each route validates its own as it arrives.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _body, done) => done(null));
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart = "request" }) => (value) => {
    try {
      return httpPart === "body" || { value: validated(schema, value, httpPart) };
    } catch (error) {
      return { error: error as Refusal };
    }
  });
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(answerError);
  app.setNotFoundHandler(({ method }) => {
    throw new Refusal("not-found", `there is nothing to ${method} at this address; /openapi.json lists the routes`);
  });
  addHooks(app, access, context);
  await app.register(multipart);
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "lpdl", description: "Dry-runs laboratory protocols inside a sandbox, and runs them.", version },
      components: {
        securitySchemes: {
          token: { type: "http", scheme: "bearer", description: "For dry runs. The run token also serves." },
          runToken: { type: "http", scheme: "bearer", description: "For runs on instruments." },
        },
      },
      security: [{ token: [] }],
    },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });
  addTraceRoutes(app, context);
  addPlanRoutes(app, context);
  addRunRoutes(app, context);
  addSampleRoutes(app);
  addStatusRoutes(app, context);
  addPageRoutes(app);
  return app;
}
