import { expect, test } from "vitest";
import type { Constraint } from "../../src/lab/records.ts";
import type { Plan } from "../../src/plan/plan.ts";
import { planTraces } from "../../src/plan/planner.ts";
import { faultIn } from "../../src/plan/validate.ts";
import { type Protocol, workcellFor } from "../../src/plan/workcell.ts";
import { randomCase } from "./random-labs.ts";

const QUICK = { timeLimit: 0.5, patience: 0.01 };
const seeds = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed);

test("a random protocol on a random lab gets a valid plan or a reasoned refusal", async () => {
  const outcomes: string[] = [];
  for (const seed of seeds(400)) {
    const { protocols, lab } = randomCase(seed);
    const plan = await planTraces(protocols, lab, QUICK);
    const outcome = plan.diagnostics.at(-1)?.code ?? "planned";
    outcomes.push(outcome);
    expect(["planned", "infeasible", "timeout"], `seed ${seed}`).toContain(outcome);
    if (outcome === "infeasible") expect(plan.clashes?.length, `seed ${seed}`).toBeGreaterThan(0);
    if (outcome !== "planned") continue;
    expect(faultIn(plan, protocols, workcellFor(protocols, lab)), `seed ${seed}`).toBeUndefined();
    expect(plan.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(plan.makespan);
  }
  expect(outcomes.filter((outcome) => outcome === "planned").length).toBeGreaterThan(200);
  expect(outcomes.filter((outcome) => outcome === "timeout").length).toBeLessThan(8);
}, 60_000);

/** Adds a deadline for every command, which the plan just meets. */
const withDeadlines = (protocols: readonly Protocol[], { steps }: Plan): Protocol[] =>
  protocols.map((protocol, number) => {
    const deadlines = steps
      .filter((step) => step.protocol === number)
      .map(({ command, start, at }): Constraint => ({ kind: "max_wait", seconds: start, to: command, at }));
    return { ...protocol, constraints: [...protocol.constraints, ...deadlines] };
  });

test("what has a plan is never called impossible, however tight its deadlines", async () => {
  for (const seed of seeds(200)) {
    const { protocols, lab } = randomCase(seed);
    const known = await planTraces(protocols, lab, { ...QUICK, seed });
    if (!known.ok) continue;
    const tight = await planTraces(withDeadlines(protocols, known), lab, QUICK);
    expect(
      tight.diagnostics.filter(({ code }) => code !== "timeout"),
      `seed ${seed}`,
    ).toEqual([]);
  }
}, 60_000);

test("without a lab, the assumed one has room for what the protocol starts and ends with", async () => {
  for (const seed of seeds(100)) {
    const { diagnostics } = await planTraces(randomCase(seed).protocols, undefined, QUICK);
    expect(diagnostics.at(-1)?.message, `seed ${seed}`).not.toMatch(
      /fails its own check|all (start|end) on|there at once/,
    );
  }
}, 60_000);
