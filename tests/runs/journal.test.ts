import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { exportRun, replayRun, resumeRun } from "../../src/index.ts";
import { Journal } from "../../src/run/journal/journal.ts";
import { lpdl, ROOT } from "../support/run.ts";
import { bench, jsonLinesIn, nextEvent, onWorkcell, simulatedLab } from "../support/runs.ts";

const PROTOCOL = onWorkcell(`
  for plate in shelved(2):
      arm.move(plate, reader)
      print("reading", plate.name)
      if reader.single_read(plate, note="=1+1") < 0.5:
          import doses
          arm.move(plate, dispenser)
          dispenser.dispense(plate, volume=doses.VOLUME)
      arm.move(plate, hotel)
`);
const DOSES = { "doses.py": 'VOLUME = int(open("dose.txt").read())', "dose.txt": "12" };
const LAB = simulatedLab({ Reader: { driver: { readings: { "p1.single_read": 0.9, "p2.single_read": 0.2 } } } });

/** A user's own driver. It logs what it is told, and never finishes `hold`. */
const HEATER = `
  import { appendFileSync } from "node:fs";
  export default (settings, { device, folder }) => {
    const log = (what) => appendFileSync(folder + "/sent.jsonl", JSON.stringify(device + " " + what) + "\\n");
    return {
      connect: async () => ({ serial: "H-17" }),
      async execute({ action }, signal) {
        log(action);
        if (action === "hold") await new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
        if (action === "move" && settings.drops-- > 0) throw new Error("no grip");
        if (action === "measure") return NaN;
      },
      ...(settings.door && { release: async (at) => log("release " + at), receive: async (at) => log("receive " + at) }),
      makeSafe: async () => log("safe"),
    };
  };
`;
const ownDriver = (settings = {}) => ({ driver: { use: "./heater.mjs", ...settings } });

test("a resume uses the stored sources, even those of a side not yet taken, and prints nothing twice", async () => {
  const { start, folder, store, sent } = bench(PROTOCOL, LAB, DOSES);
  const first = await start();
  await nextEvent(first, ({ type }) => {
    if (type === "done") first.interrupt();
    return type === "ended";
  });
  await first.finished;
  for (const name of ["protocol.py", "doses.py"]) rmSync(join(folder, name));
  writeFileSync(join(folder, "dose.txt"), "99");
  const result = await (await resumeRun(first.id, { store })).finished;
  expect(result).toMatchObject({ status: "completed", output: "reading p1\nreading p2\n" });
  expect(sent().flatMap(({ params }) => params.volume ?? [])).toEqual([12]);
  expect(sent()).toHaveLength(8);
});

test("an export has readings, times and identities, and replays to the same commands", async () => {
  const { run, store, folder } = bench(PROTOCOL, LAB, DOSES);
  const { id } = await run();
  const exported = await exportRun(id, { store });
  expect(exported.commands.find(({ key }) => key === "p2@2")).toMatchObject({
    reading: { value: 0.2 },
    end: expect.any(Number),
  });
  expect(exported.implementation.devices).toContainEqual({
    name: "Reader",
    driver: "simulator",
    identity: { model: "simulator" },
  });
  expect(JSON.stringify(exported)).not.toContain("sent.jsonl");
  for (const name of ["protocol.py", ...Object.keys(DOSES)]) rmSync(join(folder, name));
  writeFileSync(join(folder, "run.json"), lpdl(["runs", id, "--store", store, "--format", "json"]).stdout);
  expect(lpdl(["replay", "run.json"], folder)).toMatchObject({
    status: 0,
    stdout: "The protocol gives the same 8 steps.\n",
  });
  const forged = JSON.parse(JSON.stringify(exported).replaceAll('"value":0.2', '"value":0.7'));
  expect((await replayRun(forged)).differences[0]).toMatch(
    /^p2@3 was sent as .*Dispenser.* but the replay gives .*Hotel/,
  );
  await expect(replayRun({ format: "lpdl-trace/1" })).rejects.toThrow("no export of a protocol's run");
});

test("a CSV export keeps text as text", async () => {
  const readings = { "p1.single_read": '=HYPERLINK("x")', "p2.single_read": "007", "p3.single_read": -2.5 };
  const protocol = onWorkcell(
    "for plate in shelved(3):\n    arm.move(plate, reader)\n    reader.single_read(plate)\n    arm.move(plate, hotel)",
  );
  const { run, store } = bench(protocol, simulatedLab({ Reader: { driver: { readings } } }));
  const { stdout } = lpdl(["runs", (await run()).id, "--store", store, "--format", "csv"]);
  expect(stdout).toMatch(/^\ufeffkey,device,action,/);
  for (const cell of [`"'=HYPERLINK(""x"")"`, `"'007"`, "-2.5"]) expect(stdout).toContain(`"done",${cell},`);
});

test("a full disk stops the run before the next command, and the result under way is kept", async () => {
  const { start, sent, store } = bench(PROTOCOL, LAB, DOSES);
  const [append, spendReserve] = [Journal.prototype.append, Journal.prototype.spendReserve];
  let isFull = false;
  vi.spyOn(Journal.prototype, "append").mockImplementation(function (...request) {
    if (isFull) throw new Error("database or disk is full");
    append.apply(this, request);
    isFull = request[1].some((event) => event.type === "sent" && event.key === "p1@2");
  });
  vi.spyOn(Journal.prototype, "spendReserve").mockImplementation(function () {
    spendReserve.apply(this);
    isFull = false;
  });
  onTestFinished(() => void vi.restoreAllMocks());
  const { id, status, message } = await (await start()).finished;
  expect([status, message]).toEqual(["interrupted", expect.stringContaining("disk is full")]);
  expect(sent().at(-1).key).toBe("p1@2");
  expect(await (await resumeRun(id, { store })).finished).toMatchObject({ status: "completed" });
  expect(sent()).toHaveLength(8);
});

test("Ctrl-C switches off, and a resume with nobody to ask names the unknown command and sends nothing", async () => {
  const protocol = "heater = DeviceResource()\nheater.warm()\nheater.hold()\nheater.cool()";
  const { folder, store, sent } = bench(protocol, { devices: { heater: ownDriver() } }, { "heater.mjs": HEATER });
  const flags = ["--store", store, "--format", "json"];
  const child = spawn(
    process.execPath,
    [join(ROOT, "dist/lpdl.cjs"), "run", "protocol.py", "--lab", "lab.json", ...flags],
    { cwd: folder },
  );
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  await vi.waitFor(() => expect(sent()).toContain("heater hold"), 20_000);
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(1);
  const { id, status } = JSON.parse(stdout);
  expect([status, sent()]).toEqual(["interrupted", ["heater warm", "heater hold", "heater safe"]]);
  const unattended = lpdl(["resume", id, ...flags]);
  expect(unattended.status).toBe(1);
  expect(unattended.stderr).toMatch(/heater@2 +hold on heater \(protocol.py:3\) was under way/);
  expect(unattended.stderr).toContain("heater was switched off");
  expect(sent()).toHaveLength(3);
  const resumed = lpdl(["resume", id, ...flags, "--answer", "heater@2=done", "--answer", "heater=continue"]);
  expect([resumed.status, JSON.parse(resumed.stdout).status, sent().slice(3)]).toEqual([
    0,
    "completed",
    ["heater cool"],
  ]);
  expect(JSON.parse(lpdl(["runs", ...flags]).stdout)).toMatchObject({ id, status: "completed" });
  expect(lpdl(["resume", id, ...flags]).status).toBe(0);
});

test("a store hands labware out once, though the move is retried", async () => {
  const protocol = onWorkcell("[plate] = shelved(1)\narm.move(plate, incubator)");
  const lab = simulatedLab({
    Hotel: ownDriver({ door: true }),
    Incubator: ownDriver({ door: true }),
    Arm: ownDriver({ drops: 1 }),
  });
  const { run, sent } = bench(protocol, lab, { "heater.mjs": HEATER });
  expect((await run({}, () => ({ choice: "retry" }))).status).toBe("completed");
  expect(sent()).toEqual(["Hotel release 1", "Arm move", "Arm move", "Incubator receive 1"]);
});

test("a reading that JSON cannot hold is a failure, and an abort switches off", async () => {
  const { run, sent, of } = bench(
    "heater = DeviceResource()\nheater.measure()",
    { devices: { heater: ownDriver() } },
    { "heater.mjs": HEATER },
  );
  expect((await run({}, () => ({ choice: "abort" }))).status).toBe("aborted");
  expect(of("failed")).toMatchObject([{ message: "its driver gave NaN as a reading", effect: "unknown" }]);
  expect(sent()).toEqual(["heater measure", "heater safe"]);
});

test("a resume takes new settings for a driver, but does not turn a simulated run into a real one", async () => {
  const { run, folder, labFile, store } = bench(
    PROTOCOL,
    simulatedLab({ Arm: { driver: { faults: [{ on: "p1@1", error: "stuck", times: 9 }] } } }),
    DOSES,
  );
  const { id } = await run();
  const answers = { "p1@1": { choice: "retry" as const } };
  writeFileSync(labFile, JSON.stringify(simulatedLab({ Arm: ownDriver() })));
  await expect(resumeRun(id, { store, lab: labFile, answers })).rejects.toThrow(
    "Arm began this run with the driver simulator",
  );
  writeFileSync(labFile, JSON.stringify(simulatedLab({ Arm: { driver: { log: "new.jsonl" } } })));
  expect((await (await resumeRun(id, { store, lab: labFile, answers })).finished).status).toBe("completed");
  expect(jsonLinesIn(join(folder, "new.jsonl"))).toHaveLength(4);
  expect(readFileSync(join(folder, "sent.jsonl"), "utf8")).toContain("p1@1");
});
