import { join } from "node:path";
import Database from "better-sqlite3";
import { afterAll, expect, test } from "vitest";
import { jsonOf, Rig, RUNAWAY, SMALL } from "./support.ts";

const rig = new Rig();
afterAll(() => rig.dismantle());

test("by default, two runaways leave room for a small protocol", async () => {
  const server = await rig.serve();
  const hangUps = [server.startRunaway(), server.startRunaway()];
  await server.untilInProgress(2);
  expect((await jsonOf(server.upload(SMALL))).ok).toBe(true);
  await server.untilInProgress(2);
  for (const hangUp of hangUps) hangUp();
});

test("a full queue says when to try again, hanging up frees a place, and stopping answers what is in progress", async () => {
  const server = await rig.serve("--workers", "1", "--queue", "2", "--max-time", "600");
  const running = server.startRunaway();
  await server.untilInProgress(1);
  const waiting = server.startRunaway();
  await server.untilInProgress(2);
  const refused = await server.upload(SMALL);
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "1"]);
  waiting();
  await server.untilInProgress(1);
  running();
  expect((await jsonOf(server.upload(SMALL))).ok).toBe(true);
  expect(await (await server.ask("/metrics")).text()).toContain('lpdl_traces_total{outcome="cancelled"} 2');

  const last = jsonOf(server.upload(RUNAWAY, { limits: { time: 1 } }));
  await server.untilInProgress(1);
  expect(await server.program.stop("SIGTERM")).toBe(0);
  expect((await last).diagnostics).toMatchObject([{ code: "limit" }]);
});

test("what was acknowledged is there after kill -9", async () => {
  const flags = ["--store", rig.folder(), "--workers", "2"];
  const first = await rig.serve(...flags);
  const acknowledged: (string | null)[] = [];
  await Promise.allSettled(
    Array.from({ length: 12 }, async (_, seed) => {
      if (acknowledged.push((await first.upload(SMALL, { seed })).headers.get("location")) === 4)
        await first.program.stop("SIGKILL");
    }),
  );
  const second = await rig.serve(...flags);
  expect(acknowledged.length).toBeGreaterThanOrEqual(4);
  for (const address of acknowledged) expect((await jsonOf(second.ask(address))).ok).toBe(true);

  const rival = rig.lpdl("serve", ...flags, "--port", second.address.port, "--log-level", "silent");
  expect([await rival.exitCode, rival.log]).toEqual([2, expect.stringContaining("it is in use")]);
});

test("a database of a later version is left alone", async () => {
  const folder = rig.folder();
  new Database(join(folder, "traces.sqlite")).exec("PRAGMA user_version = 99").close();
  const program = rig.lpdl("serve", "--port", "0", "--store", folder);
  expect([await program.exitCode, program.log]).toEqual([2, expect.stringContaining("its version is 99")]);
});
