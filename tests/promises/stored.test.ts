// Each store-N folder is a store as that version of lpdl left it. None may be changed, and all must go on opening.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, onTestFinished, test } from "vitest";
import { exportRun, listRuns, replayRun, resumeRun } from "../../src/index.ts";
import { jsonOf, Rig } from "../server/support.ts";
import { folderWith, ROOT } from "../support/run.ts";

function faultsAgainst(schema: string, document: unknown) {
  const validator = new Ajv2020({ strict: false, validateFormats: false });
  validator.validate(
    JSON.parse(readFileSync(join(ROOT, "schemas", schema), "utf8")),
    JSON.parse(JSON.stringify(document)),
  );
  return validator.errors ?? [];
}

describe.each(readdirSync(import.meta.dirname).filter((name) => name.startsWith("store-")))("%s", (name) => {
  function copy(): string {
    const store = folderWith({});
    cpSync(join(import.meta.dirname, name), store, { recursive: true });
    return store;
  }

  test("its trace is served, with its files", async () => {
    const rig = new Rig();
    onTestFinished(() => rig.dismantle());
    const server = await rig.serve("--workers", "1", "--store", copy());
    const [{ id }] = (await jsonOf<{ traces }>(server.ask("/v1/traces"))).traces;
    const trace = await jsonOf(server.ask(`/v1/traces/${id}`));
    expect(trace).toMatchObject({ file: "growth_curve.py", ok: true, commands: { length: 14 } });
    expect(faultsAgainst("trace-1.json", trace)).toEqual([]);
    expect(await jsonOf(server.ask(`/v1/traces/${id}/protocol`))).toMatchObject({
      files: [{ path: "growth_curve.py" }],
    });
  });

  test("its finished run exports and replays, and its interrupted run goes on where it stopped", async () => {
    const store = copy();
    const [interrupted, finished] = await listRuns({ store });
    expect([interrupted.status, finished.status]).toEqual(["interrupted", "completed"]);
    const exported = await exportRun(finished.id, { store });
    expect(faultsAgainst("run-1.json", exported)).toEqual([]);
    expect(exported.commands.flatMap(({ reading }) => reading?.value ?? []).sort()).toEqual([0.3, 0.8]);
    expect(await replayRun(exported)).toMatchObject({ ok: true, commands: { length: 12 } });

    const sent: string[] = [];
    const run = await resumeRun(interrupted.id, {
      store,
      answers: { "culture_1@4": { choice: "done", value: 0.9 } },
      onEvent: (event) => event.type === "sent" && event.key.startsWith("culture_1") && sent.push(event.key),
    });
    expect(await run.finished).toMatchObject({ status: "completed", done: 12 });
    expect(sent).toEqual(["culture_1@5", "culture_1@6", "culture_1@7"]);
  });
});
