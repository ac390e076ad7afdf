// The command itself is killed with SIGKILL again and again, and the test plays an operator who looks at the devices' log.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { exportRun, listRuns } from "../../src/index.ts";
import { seededRandom } from "../../src/plan/search/random.ts";
import { ROOT } from "../support/run.ts";
import { bench, jsonLinesIn, onWorkcell, simulatedLab } from "../support/runs.ts";

/** Each costs a second. CI asks for 200. */
const KILLS = Number(process.env.LPDL_KILLS ?? 8);
const LANES = 2;

const PROTOCOL = onWorkcell(`
  for plate in shelved(5):
      for _ in range(3):
          arm.move(plate, incubator)
          incubator.incubate(plate, duration=60)
          arm.move(plate, reader)
          od = reader.single_read(plate)
          if od > 0.5:
              arm.move(plate, dispenser)
              dispenser.dispense(plate, volume=od * 10)
          arm.move(plate, hotel)
      print(plate.name, od)
`);

/** At the moment that the environment names, it kills its own process, or tells the test to and goes on. */
const DRIVER = `
  import { createHash } from "node:crypto";
  import { appendFileSync, writeSync } from "node:fs";
  import { setImmediate } from "node:timers/promises";
  let [moments, killer] = (process.env.KILL_AT ?? "-1").split(" ");
  async function moment() {
    if (moments-- === 0) killer === "self" ? process.kill(process.pid, "SIGKILL") : writeSync(2, "now\\n");
    await setImmediate();
  }
  export default (_, { folder }) => ({
    connect: async () => ({}),
    async execute({ key, action, params, move }) {
      await moment();
      const reading = action === "single_read" ? (createHash("md5").update(key).digest()[0] + 0.5) / 256 : null;
      appendFileSync(folder + "/sent.jsonl", JSON.stringify({ key, action, params, to: move?.to.device, reading }) + "\\n");
      await moment();
      return reading;
    },
  });
`;

const byKey = (a, b) => a.key.localeCompare(b.key);

function newLab() {
  const own = { driver: { use: "./driver.mjs" } };
  return bench(PROTOCOL, simulatedLab({ Arm: own, Incubator: own, Reader: own, Dispenser: own }), {
    "driver.mjs": DRIVER,
  });
}

/** Returns whether it was killed. */
async function attend({ folder, store }, args: string[], killAt: string): Promise<boolean> {
  const command = [join(ROOT, "dist/lpdl.cjs"), ...args, "--store", store, "--ask"];
  const child = spawn(process.execPath, command, {
    cwd: folder,
    env: { KILL_AT: killAt },
    stdio: ["pipe", "ignore", "pipe"],
  });
  child.stdin.on("error", () => undefined);
  const lines: string[] = [];
  createInterface(child.stderr).on("line", (line) => {
    lines.push(line);
    if (line === "now") child.kill("SIGKILL");
    const [, key] = /^(\S+) .* may or may not have happened/.exec(line) ?? [];
    if (!key) return;
    const seen = jsonLinesIn(join(folder, "sent.jsonl")).find((entry) => entry.key === key);
    child.stdin.write(seen ? `done ${seen.reading ?? ""}\n` : "retry\n");
  });
  const [code, signal] = await once(child, "close");
  if (!signal) expect(code, lines.join("\n")).toBe(0);
  return signal === "SIGKILL";
}

test(`a run that is killed at ${KILLS} random points does all that an undisturbed one does, once`, {
  timeout: 600_000,
}, async () => {
  const undisturbed = newLab();
  const { output } = await undisturbed.run();
  const expected = undisturbed.sent().sort(byKey);
  expect(new Set(expected.map(({ action }) => action)).size).toBe(4);

  const lane = async (seed: number) => {
    const random = seededRandom(seed);
    for (let kills = 0; kills < KILLS / LANES; ) {
      const lab = newLab();
      let [args, acknowledged] = [["run", "protocol.py", "--lab", "lab.json", "--time-limit", "0"], []];
      for (;;) {
        // Half die inside a driver; the others anywhere, such as in the middle of a commit.
        const killAt = kills < KILLS / LANES ? `${Math.floor(random() * 8)} ${random() < 0.5 ? "self" : "test"}` : "-1";
        const wasKilled = await attend(lab, args, killAt);
        const [{ id, status }] = await listRuns(lab);
        const run = await exportRun(id, lab);
        const done = run.commands.filter(({ end }) => end !== undefined);
        expect(done).toEqual(expect.arrayContaining(acknowledged));
        const reached = lab.sent().map(({ key }) => key);
        expect(run.commands.map(({ key }) => key)).toEqual(expect.arrayContaining(reached));
        [args, acknowledged, kills] = [["resume", id], done, kills + Number(wasKilled)];
        if (status === "completed") {
          expect(run.output).toBe(output);
          break;
        }
        expect([wasKilled, status]).toEqual([true, "interrupted"]);
      }
      expect(lab.sent().sort(byKey)).toEqual(expected);
    }
  };
  await Promise.all(Array.from({ length: LANES }, (_, seed) => lane(seed + 1)));
});
