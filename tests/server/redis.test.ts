import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { afterAll, expect, test } from "vitest";
import { systemProgram } from "../support/system-programs.ts";
import { jsonOf, type Program, Rig, RUNAWAY, refusalOf, SMALL, until } from "./support.ts";

const redisServer = systemProgram("redis-server");
const rig = new Rig();
afterAll(() => rig.dismantle());

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

const logs = (program: Program, message: string, times = 1) =>
  until(() => expect(program.log.split(`"msg":"${message}"`).length).toBeGreaterThan(times));

test.skipIf(!redisServer)("workers run jobs, drop cancelled ones and finish those of one that was killed", async () => {
  const port = String(await freePort());
  const url = `redis://127.0.0.1:${port}`;
  const redis = rig.start(redisServer ?? "", [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--dir",
    rig.folder(),
  ]);
  await until(() => expect(redis.lines.join()).toContain("Ready to accept"));
  const first = rig.lpdl("worker", "--redis", url, "--workers", "1");
  const server = await rig.serve("--redis", url);
  await logs(first, "ready");

  const answer = await server.upload(SMALL);
  expect(await jsonOf(server.ask(answer.headers.get("location")))).toMatchObject({ commands: [{ action: "shake" }] });

  const hangUp = server.startRunaway();
  await logs(first, "job started", 2);
  hangUp();
  await logs(first, "job cancelled");

  const orphan = jsonOf(server.upload(`print("once")\n${RUNAWAY}`, { limits: { time: 1 } }));
  await logs(first, "job started", 3);
  await first.stop("SIGKILL");
  const second = rig.lpdl("worker", "--redis", url, "--workers", "1");
  expect(await orphan).toMatchObject({ output: "once\n", diagnostics: [{ code: "limit" }] });
  await logs(second, "ready");
  expect(await second.stop("SIGTERM")).toBe(0);

  await redis.stop("SIGKILL");
  await until(async () => expect((await server.ask("/health")).status).toBe(503));
  const refused = await server.upload(SMALL);
  expect([await refusalOf(refused), refused.headers.get("retry-after")]).toEqual([expect.stringMatching(/^503/), "5"]);
  expect(await server.program.stop("SIGTERM")).toBe(0);

  const late = rig.lpdl("worker", "--redis", `redis://:secret@127.0.0.1:${port}`, "--workers", "1");
  expect([await late.exitCode, late.log]).toEqual([
    2,
    expect.stringContaining(`cannot reach Redis at 127.0.0.1:${port}`),
  ]);
  expect(late.log).not.toContain("secret");
});
