import { join } from "node:path";
import { PassThrough } from "node:stream";
import Database from "better-sqlite3";
import { afterAll, expect, test } from "vitest";
import { jsonOf, Rig, SMALL, until } from "./support.ts";

const rig = new Rig();
afterAll(() => rig.dismantle());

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

  // The end of this upload is held back until the server no longer listens.
  const body = new PassThrough();
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  body.write(`--b\r\nContent-Disposition: form-data; name="file"; filename="a.py"\r\n\r\n${SMALL}`);
  await server.untilInProgress(0);
  const last = jsonOf(server.ask("/v1/traces", { method: "POST", headers, body, duplex: "half" }));
  await server.untilInProgress(1);
  const exitCode = server.program.stop("SIGTERM");
  await until(() => expect(server.ask("/health")).rejects.toThrow());
  body.end("\r\n--b--\r\n");
  expect([(await last).ok, await exitCode]).toEqual([true, 0]);
});

test("by default two runaways leave room for small protocols, and what was acknowledged is there after kill -9", async () => {
  const store = ["--store", rig.folder()];
  const first = await rig.serve(...store, "--max-time", "600");
  first.startRunaway();
  first.startRunaway();
  await first.untilInProgress(2);
  expect((await jsonOf(first.upload(SMALL))).ok).toBe(true);
  await first.untilInProgress(2);

  const acknowledged: (string | null)[] = [];
  await Promise.allSettled(
    Array.from({ length: 12 }, async (_, seed) => {
      if (acknowledged.push((await first.upload(SMALL, { seed })).headers.get("location")) === 4)
        await first.program.stop("SIGKILL");
    }),
  );
  const flags = [...store, "--workers", "1"];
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
