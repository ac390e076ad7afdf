import { z } from "zod";
import { version } from "../../../package.json";
import { FORMAT_NAMES, type ServerInfo, serverInfoSchema } from "../api.ts";
import { Refusal } from "../errors.ts";
import { type App, type Context, ERRORS } from "./context.ts";

export function addStatusRoutes(app: App, { runner, metrics, limits, uploadLimits, runs }: Context): void {
  const config = { isPublic: true };

  app.get(
    "/health",
    {
      config,
      schema: {
        summary: "Whether uploads can be taken",
        security: [],
        response: { 200: z.object({ ok: z.literal(true) }), ...ERRORS },
      },
    },
    async () => {
      if (!runner.isReady()) throw new Refusal("unavailable", "the server cannot reach its workers");
      return { ok: true as const };
    },
  );

  app.get("/openapi.json", { config, schema: { summary: "This description", security: [] } }, async () =>
    app.swagger(),
  );

  app.get("/metrics", { schema: { summary: "Metrics for Prometheus" } }, async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );

  app.get(
    "/v1/server",
    { schema: { summary: "The server's version and limits", response: { 200: serverInfoSchema, ...ERRORS } } },
    async ({ hasRunToken }): Promise<ServerInfo> => ({
      ...{ version, formats: FORMAT_NAMES, limits, upload: uploadLimits },
      runs: !runs ? "no-lab" : hasRunToken ? "allowed" : "locked",
    }),
  );
}
