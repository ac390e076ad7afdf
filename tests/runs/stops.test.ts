// Runs that are stopped at awkward moments, on drivers that misbehave.
import { expect, onTestFinished, test, vi } from "vitest";
import { type Run, type RunEvent, resumeRun } from "../../src/index.ts";
import { within } from "../../src/run/devices/within.ts";
import { Journal } from "../../src/run/journal/journal.ts";
import { bench, nextEvent, onWorkcell, simulatedLab } from "../support/runs.ts";

/** `hold` ends only when it is cut short, and `jam` always fails. */
const HEATER = `
  import { appendFileSync } from "node:fs";
  export default (settings, { device, folder }) => {
    const log = (what) => appendFileSync(folder + "/sent.jsonl", JSON.stringify(device + " " + what) + "\\n");
    return {
      connect: () => (settings.isDeaf ? (log("connect"), new Promise((resolve) => process.once("heard", resolve))) : {}),
      close: () => settings.isDeaf && log("close"),
      async execute({ action }, signal) {
        log(action);
        if (action === "jam") throw new Error("jammed");
        if (action === "hold") await new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
      },
      makeSafe() {
        log("safe");
        if (settings.isStuck) throw new Error("relay stuck");
      },
    };
  };
`;

function heaters(steps: string, settings = {}) {
  const device = { driver: { use: "./heater.mjs", ...settings } };
  const protocol = `a = DeviceResource()\nb = DeviceResource()\n${steps}`;
  return bench(protocol, { devices: { a: device, b: device } }, { "heater.mjs": HEATER });
}

const until = (run: Run, type: RunEvent["type"]) => nextEvent(run, (event) => event.type === type);
const aMoment = () => new Promise((resolve) => setTimeout(resolve, 30));

/** The journal keeps nothing after the first such event, as if the process had died there. Returns the way to end that. */
function dieAfter(type: RunEvent["type"]): () => void {
  const { append } = Journal.prototype;
  let isDead = false;
  const spy = vi.spyOn(Journal.prototype, "append").mockImplementation(function (id, events) {
    if (!isDead) append.call(this, id, events);
    isDead ||= events.some((event) => event.type === type);
  });
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}

test.each([
  ["cancel", "cancelling", "cancelled"],
  ["abort", "aborting", "aborted"],
] as const)("%s holds if the process dies while it stops", async (order, type, status) => {
  const { start, sent, store } = heaters("a.jam()\na.warm()");
  const revive = dieAfter(type);
  const run = await start({ canAsk: true });
  await until(run, "asked");
  run.steer({ do: order });
  await run.finished;
  revive();
  const resumed = await resumeRun(run.id, { store, answers: { "a@1": { choice: "done" } } });
  expect((await resumed.finished).status).toBe(status);
  expect(sent()).toEqual(["a jam", "a safe", "a safe"]);
});

test("a resume asks about a heater that was being switched off when the process died", async () => {
  const { start, store } = heaters("a.hold()");
  const revive = dieAfter("switching-off");
  const run = await start();
  await until(run, "sent");
  run.interrupt();
  await run.finished;
  revive();
  const { questions } = await (await resumeRun(run.id, { store })).finished;
  expect(questions.map(({ kind }) => kind)).toEqual(["unknown", "safe"]);
});

test("a retry waits until all that is in doubt has been answered", async () => {
  const { start, sent, store } = heaters("a.hold()");
  const first = await start();
  await vi.waitFor(() => expect(sent()).toEqual(["a hold"]), 20_000);
  first.interrupt();
  await first.finished;
  const answers = { "a@1": { choice: "retry" as const } };
  expect((await (await resumeRun(first.id, { store, answers })).finished).status).toBe("interrupted");
  expect(sent()).toEqual(["a hold", "a safe"]);
});

test("a retry waits while the run is paused", async () => {
  const { start, sent } = heaters("a.jam()");
  const run = await start({ canAsk: true });
  await until(run, "asked");
  run.steer({ do: "pause" });
  run.steer({ subject: "a@1", answer: { choice: "retry" } });
  await aMoment();
  expect(sent()).toEqual(["a jam"]);
  run.steer({ do: "continue" });
  await until(run, "asked");
  run.steer({ subject: "a@1", answer: { choice: "skip" } });
  expect([(await run.finished).status, sent()]).toEqual(["completed", ["a jam", "a jam"]]);
});

test("an abort outranks an interruption, and the result names a heater that may still be on", async () => {
  const { start, of } = heaters("a.hold()\nb.jam()", { isStuck: true });
  const run = await start();
  await until(run, "asked");
  await aMoment();
  expect(of("ended")).toEqual([]);
  run.steer({ do: "abort" });
  expect(await run.finished).toMatchObject({
    status: "aborted",
    message: expect.stringContaining("a could not be switched off, and may still be on"),
  });
});

test("a driver that is slow to connect does not hold up Ctrl-C, and is closed once it has connected", async () => {
  const { start, sent } = heaters("a.warm()", { isDeaf: true });
  const run = await start();
  await vi.waitFor(() => expect(sent()).toEqual(["a connect"]), 20_000);
  run.interrupt();
  expect([(await run.finished).status, sent()]).toEqual(["interrupted", ["a connect", "a close"]]);
  process.emit("heard");
  await vi.waitFor(() => expect(sent()).toEqual(["a connect", "a close", "a close"]), 20_000);
});

test("the wait for a driver has an end", async () => {
  await expect(within(0.01, new Promise(() => undefined))).rejects.toThrow("no answer in 0.01 s");
});

test("a listener may steer, and all hear the events in the journal's order", async () => {
  const { start, events } = bench(
    onWorkcell("for plate in shelved(2):\n    arm.move(plate, incubator)"),
    simulatedLab(),
  );
  const run = await start();
  run.onEvent(({ type }) => {
    if (type === "sent" || type === "paused") run.steer({ do: type === "sent" ? "pause" : "continue" });
  });
  const heard: RunEvent[] = [];
  run.onEvent((event) => heard.push(event));
  expect((await run.finished).status).toBe("completed");
  expect(heard).toEqual(events.slice(-heard.length));
});

test("an answer that no longer fits does not lose the abort behind it", async () => {
  const { start, store } = heaters("a.jam()");
  const run = await start({ canAsk: true });
  await until(run, "asked");
  const journal = new Journal(store);
  for (const request of [{ subject: "a@1", answer: { choice: "continue" } }, { do: "abort" }])
    journal.request(run.id, request);
  journal.close();
  expect((await run.finished).status).toBe("aborted");
});
