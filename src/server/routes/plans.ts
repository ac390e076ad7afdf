import { z } from "zod";
import { quoted } from "../../common/quoted.ts";
import { planSchema } from "../../plan/schema.ts";
import { planQuerySchema } from "../api.ts";
import { runChore } from "../chores.ts";
import { Refusal } from "../errors.ts";
import { PLAN_FORMATS } from "../planning.ts";
import { searchTimeWithin, taskFor } from "../task.ts";
import { readUpload } from "../upload.ts";
import { tidyPath } from "../uploaded-files.ts";
import { type App, type Context, ERRORS, runCounted, UPLOAD } from "./context.ts";

const PLAN_ANSWER = {
  description: "The plan, or what stands in its way.",
  content: Object.fromEntries(
    Object.entries(PLAN_FORMATS).map(([name, { mediaType }]) => [
      mediaType,
      { schema: name === "json" ? planSchema : z.string() },
    ]),
  ),
};

export function addPlanRoutes(app: App, context: Context): void {
  const { admission, limits, uploadLimits } = context;
  const schema = {
    summary: "Schedule protocols on a lab",
    ...UPLOAD,
    querystring: planQuerySchema,
    response: { 200: PLAN_ANSWER, ...ERRORS },
  };

  app.post("/v1/plans", { schema }, async (request, reply) => {
    const [{ format, by }, timeLimit] = [request.query, searchTimeWithin(limits, request.query.timeLimit)];
    const { text, diagnostics } = await admission.admit(reply, async ({ signal, hold }) => {
      const upload = await readUpload(request, uploadLimits, hold);
      const { files, options, labWarnings } = await taskFor(upload, limits, signal);
      const others = [request.query.with ?? []].flat().map(tidyPath);
      const missing = others.find((path) => !files.has(path));
      if (missing !== undefined) throw new Refusal("bad-request", `with: the upload has no file ${quoted(missing)}`);
      const traces: string[] = [];
      for (const main of [options.main, ...others]) {
        const { json } = await runCounted({ files, options: { ...options, main } }, signal, context);
        hold(json.length);
        traces.push(json);
      }
      const { lab, seed } = options;
      return runChore("plan", [traces, { format, by, timeLimit, lab, labWarnings, seed, files }], signal);
    });
    if (text === undefined) {
      const cause = diagnostics.find(({ severity }) => severity === "error")?.message;
      throw new Refusal("no-plan", `there is no plan to draw: ${cause}`, { diagnostics });
    }
    return reply.type(`${PLAN_FORMATS[format].mediaType}; charset=utf-8`).send(text);
  });
}
