import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { RunExport } from "../../src/run/archive/archive.ts";
import type { RunEvent } from "../../src/run/events.ts";
import type { ErrorAnswer } from "../../src/server/api.ts";
import type { RunPage, RunState } from "../../src/server/runs/api.ts";
import { ROOT } from "../support/run.ts";
import { jsonOf, Rig, RUNAWAY, refusalOf, Server, until } from "./support.ts";

const SECRET = "open-sesame";

/** `hold` lasts until it is cut short, and `fail` quotes a setting, as a real driver quotes its port. */
const DRIVER = `import { appendFileSync } from "node:fs";
export default ({ password }, { folder }) => {
  const note = (text) => appendFileSync(folder + "/wire.txt", text + " " + password + "\\n");
  return {
    connect: async () => ({ login: password }),
    async execute({ action }, signal) {
      note(action);
      if (action === "fail") throw new Error("it refused " + password);
      if (action === "hold") await new Promise((_, reject) => signal.addEventListener("abort", reject));
    },
    makeSafe: async () => note("off"),
  };
};`;

const labWith = (password: string): string => `devices:
  heater: { driver: { use: ./heater.mjs, password: ${password} } }
  reader: { driver: { use: simulator, readings: { read: 0.8 } } }
`;

const on = (device: string, ...steps: string[]): string =>
  [`${device} = DeviceResource()`, "plate = LabwareResource()", ...steps, ""].join("\n");
const heating = (...actions: string[]): string =>
  on("heater", ...actions.map((action) => `heater.${action}(plate, duration=60)`));
const READING = on(
  "reader",
  "for _ in range(149):",
  "    reader.shake(plate, duration=5)",
  "print(reader.read(plate, duration=5))",
);

const rig = new Rig();
afterAll(() => rig.dismantle());

function newLab() {
  const folder = rig.folder();
  writeFileSync(join(folder, "heater.mjs"), DRIVER);
  writeFileSync(join(folder, "lab.yaml"), labWith(SECRET));
  const wire = () => readFileSync(join(folder, "wire.txt"), "utf8").trim().split("\n");
  return { folder, lab: join(folder, "lab.yaml"), store: join(folder, "store"), wire };
}

const upload = (server: Server, files: Parameters<Server["upload"]>[0], options?: object) =>
  server.upload(files, options, "/v1/runs");
const start = async (server: Server, source: string): Promise<string> =>
  (await jsonOf<RunState>(upload(server, source))).id;
const stateOf = (server: Server, id: string) => jsonOf<RunState>(server.ask(`/v1/runs/${id}`));
const post = (server: Server, id: string, verb: string, body?: unknown) =>
  server.ask(`/v1/runs/${id}/${verb}`, { method: "POST", body: JSON.stringify(body) });

async function reached(server: Server, id: string, wanted: object): Promise<RunState> {
  await until(async () => expect(await stateOf(server, id)).toMatchObject(wanted));
  return stateOf(server, id);
}
const HOLDING = { timeline: [{ state: "running" }, { state: "planned" }] };

const eventsIn = (text: string): RunEvent[] =>
  [...text.matchAll(/^id: \d+\ndata: (.*)$/gm)].map(([, data]) => JSON.parse(data));
const numbersFrom = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, n) => first + n);

describe("a server with a lab", () => {
  const { folder, lab, store, wire } = newLab();
  let server: Server;
  beforeAll(async () => {
    server = await rig.serveLab(lab, "--store", store, "--queue", "1");
  });

  test("keeps every run route from the token for dry runs, and lets the run token dry-run", async () => {
    const weak = new Server(server.program, new URL(server.program.lines[0]));
    const { paths } = await jsonOf<{ paths: Record<string, object> }>(server.ask("/openapi.json"));
    const routes = Object.entries(paths).filter(([path]) => /^\/v1\/(runs|lab)/.test(path));
    expect(routes).toHaveLength(11);
    for (const [path, methods] of routes)
      for (const method of Object.keys(methods))
        expect(await refusalOf(weak.ask(path, { method }))).toMatch(/^403 forbidden: .*run token/);
    expect(await jsonOf(weak.ask("/v1/server"))).toMatchObject({ runs: "locked" });
    expect((await jsonOf(server.upload(heating("warm")))).ok).toBe(true);
  });

  test("runs an upload, and streams and exports all of it", async () => {
    const answer = await upload(server, READING);
    const { id } = await jsonOf<RunState>(answer);
    expect([answer.status, answer.headers.get("location")]).toEqual([201, `/v1/runs/${id}`]);
    const events = `/v1/runs/${id}/events`;
    const text = await (await server.ask(events)).text();
    const { lastEvent, timeline, ...state } = await stateOf(server, id);
    expect(state).toMatchObject({ status: "completed", done: 150, total: 150, timeLeft: 0, isSimulated: true });
    expect(timeline[149]).toMatchObject({ device: "reader", state: "done", start: 745, end: 750 });
    expect(eventsIn(text).map(({ number }) => number)).toEqual(numbersFrom(1, lastEvent));
    expect(text).toMatch(/event: end\ndata: {"status":"completed"}\n\n$/);

    const after = (number: number) => server.ask(`${events}?after=1`, { headers: { "last-event-id": `${number}` } });
    expect(eventsIn(await (await after(7)).text())).toEqual(eventsIn(text).slice(7));
    expect((await after(lastEvent)).status).toBe(204);
    expect(await refusalOf(after(lastEvent + 1))).toMatch(/^400 .* has no event/);

    const exported = await jsonOf<RunExport>(server.ask(`/v1/runs/${id}/export`));
    expect(exported).toMatchObject({ output: "0.8\n", events: eventsIn(text) });
    expect(await (await server.ask(`/v1/runs/${id}/export?format=csv`)).text()).toContain('"done",0.8');
  });

  test("refuses a faulty protocol, a lab of the client's, and what lies outside the upload", async () => {
    const answer = await upload(server, `${heating("warm")}open(${JSON.stringify(lab)})\n`);
    expect([answer.status, (await jsonOf<ErrorAnswer>(answer)).error]).toMatchObject([
      422,
      { code: "run-refused", diagnostics: [{ severity: "error", at: { file: "protocol.py", line: 4 } }] },
    ]);
    const files = { "protocol.py": heating("warm"), "lab.yaml": labWith("other") };
    expect(await refusalOf(upload(server, files, { lab: "lab.yaml" }))).toMatch(/^400 .* server's own lab file/);
    expect(await refusalOf(server.ask("/v1/runs/none"))).toBe("404 not-found: there is no run none");
  });

  test("gives the dry run before a run a place in the queue", async () => {
    const controller = new AbortController();
    server.upload(RUNAWAY, {}, "/v1/runs", controller.signal).catch(() => undefined);
    await server.untilInProgress(1);
    expect(await refusalOf(upload(server, READING))).toMatch(/^429 busy/);
    controller.abort();
    await server.untilInProgress(0);
  });

  test("steers a run, whose device no other run can have", async () => {
    const id = await start(server, heating("hold", "warm"));
    expect((await reached(server, id, HOLDING)).timeLeft).toBeGreaterThan(60);
    expect(await refusalOf(upload(server, heating("warm")))).toMatch(`409 in-use: heater is in use by the run ${id}`);
    expect(await refusalOf(post(server, id, "resume"))).toMatch(/^409 in-use: .* still going/);
    expect(await jsonOf(post(server, id, "pause"))).toMatchObject({ status: "paused" });
    expect(await jsonOf(post(server, id, "continue"))).toMatchObject({ status: "running" });
    expect(await jsonOf(post(server, id, "cancel"))).toMatchObject({ status: "running", isCancelling: true });
    await post(server, id, "abort");
    await reached(server, id, { status: "cancelled", timeline: [{ state: "unknown" }] });
    expect(await refusalOf(post(server, id, "pause"))).toBe(`409 wrong-state: the run ${id} is cancelled`);
  });

  test("takes each answer once, and shows no setting of a driver", async () => {
    const id = await start(server, heating("fail"));
    const asking = await reached(server, id, { questions: [{ kind: "failure" }] });
    const [{ subject, asked, message }] = asking.questions;
    expect(message).toContain("it refused [password]");
    const answer = (body: object) => post(server, id, "answer", { subject, ...body });
    expect(await refusalOf(answer({ choice: "continue" }))).toMatch(/^400 .* only with retry/);
    expect(await refusalOf(post(server, id, "answer"))).toMatch(/^400 .* not JSON/);
    expect((await answer({ choice: "retry", asked })).status).toBe(202);
    await reached(server, id, { questions: [{ asked: expect.toSatisfy((number) => number > asked) }] });
    expect(await refusalOf(answer({ choice: "retry", asked }))).toMatch(/^409 wrong-state/);
    await answer({ choice: "done", value: 3 });
    await reached(server, id, { status: "completed" });
    for (const path of ["lab", "runs", `runs/${id}`, `runs/${id}/events`, `runs/${id}/export`]) {
      const shown = await server.ask(`/v1/${path}`);
      expect([shown.status, await shown.text()]).toEqual([200, expect.not.stringContaining(SECRET)]);
    }
    expect(server.program.log).not.toMatch(new RegExp(`${SECRET}|${server.token}`));
  });

  test("follows and steers a run of the command line, and notices when that is killed", async () => {
    const protocol = join(folder, "protocol.py");
    writeFileSync(protocol, heating("hold", "warm"));
    const program = rig.lpdl("run", protocol, "--lab", newLab().lab, "--store", store);
    await until(() => expect(program.log).toMatch(/^Run /m));
    const id = /^Run (\S+)/m.exec(program.log)?.[1] ?? "";
    const stream = (await server.ask(`/v1/runs/${id}/events`)).text();
    await reached(server, id, HOLDING);
    await post(server, id, "pause");
    const { lastEvent } = await reached(server, id, { status: "paused" });
    await program.stop("SIGKILL");
    expect(eventsIn(await stream).map(({ number }) => number)).toEqual(numbersFrom(1, lastEvent));
    expect(await stream).toContain('{"status":"interrupted"}');
    expect(await refusalOf(post(server, id, "resume"))).toMatch(/^409 .* not this server's lab file/);

    const first = await jsonOf<RunPage>(server.ask("/v1/runs?limit=1"));
    expect(first).toMatchObject({ runs: [{ id, status: "interrupted" }], next: id });
    const all = await jsonOf<RunPage>(server.ask("/v1/runs"));
    expect(await jsonOf(server.ask(`/v1/runs?after=${id}`))).toEqual({ runs: all.runs.slice(1), next: null });
  });

  test("switches off when it is stopped, and its successor resumes with the lab file as it is then", async () => {
    rmSync(join(folder, "wire.txt"), { force: true });
    const id = await start(server, heating("hold", "warm"));
    await until(() => expect(wire()).toEqual([`hold ${SECRET}`]));
    const stream = (await server.ask(`/v1/runs/${id}/events`)).text();
    expect(await server.program.stop("SIGTERM")).toBe(0);
    expect(eventsIn(await stream).slice(-2)).toMatchObject([
      { type: "safe" },
      { type: "ended", status: "interrupted" },
    ]);

    writeFileSync(lab, labWith("changed"));
    const second = await rig.serveLab(lab, "--store", store);
    expect(await stateOf(second, id)).toMatchObject({ status: "interrupted", message: "the server was stopped" });
    const { questions } = await jsonOf<RunState>(post(second, id, "resume"));
    expect(questions.map(({ kind }) => kind).sort()).toEqual(["safe", "unknown"]);
    for (const { subject, kind } of questions)
      await post(second, id, "answer", { subject, choice: kind === "safe" ? "continue" : "done" });
    await reached(second, id, { status: "completed", done: 2 });
    expect(wire()).toEqual([`hold ${SECRET}`, `off ${SECRET}`, "warm changed"]);
    expect(await (await second.ask(`/v1/runs/${id}/events`)).text()).not.toMatch(new RegExp(`${SECRET}|changed`));
  });
});

test.each([
  [{ LPDL_TOKEN: "same", LPDL_RUN_TOKEN: "same" }, "LPDL_RUN_TOKEN must differ from LPDL_TOKEN"],
  [{}, "cannot read the lab file"],
])("a server does not start with %j and a missing lab file", async (env, message) => {
  const flags = ["--port", "0", "--store", rig.folder(), "--lab", join(rig.folder(), "none.yaml")];
  const program = rig.start(process.execPath, [join(ROOT, "dist/lpdl.cjs"), "serve", ...flags], env);
  expect([await program.exitCode, program.log]).toEqual([2, expect.stringContaining(message)]);
});
