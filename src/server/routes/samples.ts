import { join } from "node:path";
import { z } from "zod";
import { PACKAGE_FOLDER } from "../../../sandbox/paths.ts";
import { quoted } from "../../common/quoted.ts";
import { protocolSchema, sampleListSchema } from "../api.ts";
import { describeProtocol, findCandidates } from "../candidates.ts";
import { Refusal } from "../errors.ts";
import { readFolder } from "../folders.ts";
import type { Files } from "../uploaded-files.ts";
import { type App, ERRORS } from "./context.ts";

/** Each .py file and each folder of protocols directly in samples/, described by the first line of its docstring. */
function readSamples(): Map<string, { files: Files; description: string }> {
  const groups = new Map<string, Files>();
  for (const [path, content] of readFolder(join(PACKAGE_FOLDER, "samples"))) {
    const name = path.split(/[/.]/)[0];
    groups.set(name, (groups.get(name) ?? new Map()).set(path, content));
  }
  return new Map(
    [...groups].flatMap(([name, files]) => {
      const [first] = findCandidates(files);
      if (!first) return [];
      const description = /^"""(.*?)("""|$)/m.exec(String(files.get(first.file)))?.[1] ?? "";
      return [[name, { files, description }]];
    }),
  );
}

export function addSampleRoutes(app: App): void {
  const samples = readSamples();

  app.get(
    "/v1/samples",
    { schema: { summary: "List the samples", response: { 200: sampleListSchema, ...ERRORS } } },
    async () => ({
      samples: [...samples].map(([name, { files, description }]) => ({ name, description, files: files.size })),
    }),
  );

  app.get(
    "/v1/samples/:name",
    {
      schema: {
        summary: "Fetch a sample",
        params: z.object({ name: z.string() }),
        response: { 200: protocolSchema, ...ERRORS },
      },
    },
    async ({ params: { name } }) => {
      const sample = samples.get(name);
      if (!sample) throw new Refusal("not-found", `there is no sample ${quoted(name)}`);
      return describeProtocol({ files: sample.files, options: {} });
    },
  );
}
