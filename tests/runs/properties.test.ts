// Random labs and protocols, run on simulators. The planner's own validator then plays through what really happened.
import { expect, test } from "vitest";
import type { Plan } from "../../src/plan/plan.ts";
import { planTraces } from "../../src/plan/planner.ts";
import { seededRandom } from "../../src/plan/search/random.ts";
import { faultIn } from "../../src/plan/validate.ts";
import { workcellFor } from "../../src/plan/workcell.ts";
import { CellRun } from "../../src/run/cell-run.ts";
import { Steps } from "../../src/run/protocol/steps.ts";
import { randomCase } from "../plan/random-labs.ts";
import { bench } from "../support/runs.ts";

const SAMPLES = Number(process.env.LPDL_SAMPLES ?? 40);

async function runCase(seed: number, delays: boolean) {
  const { protocols, lab } = randomCase(seed);
  const [protocol, random] = [protocols[0], seededRandom(seed)];
  if (!(await planTraces([protocol], lab, { timeLimit: 1, patience: 0.01 })).ok) return undefined;
  const progress = { ...protocol, diagnostics: [], resources: [...protocol.resources.entries()] };
  const steps = new Steps();
  steps.add(progress);
  const faults = steps.list.flatMap(({ key }) =>
    delays && random() < 0.3 ? { on: key, delay: Math.ceil(random() * 200) } : [],
  );
  const devices = lab.devices.map(
    ({ name, type, capacity, processCapacity, allowsOverlap, minCapacity, positions }) => [
      name,
      {
        type,
        capacity,
        process_capacity: processCapacity,
        allows_overlap: allowsOverlap,
        min_capacity: minCapacity,
        positions,
        driver: { use: "simulator", faults },
      },
    ],
  );
  const { labFile, store, events, of } = bench("", { devices: Object.fromEntries(devices) });
  const cells = await CellRun.open("random", { lab: labFile, store, onEvent: (event) => events.push(event) });
  cells.beginCell("");
  cells.add(progress);
  await cells.settle();
  const result = await cells.close();
  expect(result, `seed ${seed}`).toMatchObject({ status: "completed", done: protocol.commands.length });

  const ends = new Map(of("done").map(({ key, time }) => [key, time]));
  const happened = of("sent").map(({ key, order, device, to, time }) => ({
    ...order,
    protocol: 0,
    command: steps.get(key)?.command.id,
    device,
    to,
    start: time,
    end: ends.get(key),
  }));
  const stays = of("placed").map(({ labware, place }) => ({ protocol: 0, labware, ...place }));
  const commands = protocol.commands.map((command) => {
    const { start, end } = happened.find((step) => step.command === command.id);
    return { ...command, duration: end - start };
  });
  // A delay may break a maximum wait, or a gap that runs to a step's end. It may break nothing else.
  const constraints = protocol.constraints.filter(
    ({ kind, toEdge }) => !delays || kind === "reserve" || (kind === "min_wait" && !toEdge),
  );
  const plan = { steps: happened, stays, makespan: result.seconds } as Plan;
  expect(
    faultIn(plan, [{ ...protocol, commands, constraints }], workcellFor([protocol], lab)),
    `seed ${seed}`,
  ).toBeUndefined();
  return result;
}

test("with every step on time, a run keeps every rule of its plan, and takes no longer", async () => {
  let ran = 0;
  for (let seed = 0; seed < SAMPLES; seed++) {
    const result = await runCase(seed, false);
    if (!result) continue;
    ran++;
    expect(result.diagnostics, `seed ${seed}`).toEqual([]);
    expect(result.seconds, `seed ${seed}`).toBeLessThanOrEqual((result.planned ?? 0) + 1e-3);
  }
  expect(ran).toBeGreaterThan(SAMPLES / 4);
}, 3_600_000);

test("with steps that run late, a run never deadlocks, and keeps order, capacities and minimum waits", async () => {
  let ran = 0;
  for (let seed = 0; seed < SAMPLES; seed++) ran += Number((await runCase(1000 + seed, true)) !== undefined);
  expect(ran).toBeGreaterThan(SAMPLES / 4);
}, 3_600_000);
