// All that is found out before a run starts: its dry run, its plan, and what its drivers object to.
import type { Job } from "../../sandbox/messages.ts";
import { type Pool, sharedPool } from "../../sandbox/pool.ts";
import { submit, type TraceOptions } from "../../sandbox/submit.ts";
import type { Diagnostic } from "../common/diagnostic.ts";
import type { Recording } from "../common/settings.ts";
import type { Command, Decision, Place } from "../lab/records.ts";
import type { LabFile } from "../lab-file/lab-file.ts";
import type { Plan } from "../plan/plan.ts";
import { planTraces, type SearchOptions } from "../plan/planner.ts";
import { workcellFor } from "../plan/workcell.ts";
import type { Trace } from "../trace/trace.ts";
import { driverWarnings, unusedScripts } from "./devices/lab-review.ts";
import { RunRefusedError } from "./errors.ts";
import type { Booking } from "./events.ts";
import type { LiveRun } from "./live-run.ts";
import { orderOf } from "./protocol/steps.ts";

export interface Preflight {
  job: Job;
  trace: Trace;
  plan: Plan;
  fileAnswers: Recording["answers"];
  /** The lab's devices that any path may use, and those of them that may be given a command. */
  devices: string[];
  working: Set<string>;
  /** The commands of the sides that the plan leaves out, each with the devices that could get it. */
  alternatives: [Command, string[]][];
}

/** Where the work before a run is done, for a host that must keep it away from the runs that it already has. */
export interface PreflightMeans {
  pool?: Pick<Pool, "run">;
  planner?: typeof planTraces;
}

const otherSidesOf = (decisions: readonly Decision[]): Command[] =>
  decisions.flatMap(({ otherSide: side }) => (side ? [...side.commands, ...otherSidesOf(side.decisions)] : []));

export function refuseOn(diagnostics: readonly Diagnostic[], reason: RunRefusedError["reason"] = "faulty"): void {
  const error = diagnostics.find(({ severity }) => severity === "error");
  const isUsage = error?.code === "unreadable" || error?.code === "usage";
  if (error) throw new RunRefusedError(isUsage ? "usage" : reason, error.message, [...diagnostics]);
}

/** Throws `RunRefusedError`. */
export async function preflight(
  file: string,
  lab: LabFile,
  options: Omit<TraceOptions, "lab"> & SearchOptions,
  { pool = sharedPool, planner = planTraces }: PreflightMeans = {},
): Promise<Preflight> {
  const answers = new Map<string, string>();
  let first: Job | undefined;
  const recorded: Pick<Pool, "run"> = {
    run(job, draft, signal) {
      first ??= job;
      const add: typeof draft.add = (progress) => {
        for (const [question, answer] of progress.fileAnswers ?? [])
          if (!answers.has(question)) answers.set(question, answer);
        draft.add(progress);
      };
      const recording = { answers: [...answers], isSealed: false };
      return pool.run({ ...job, recording }, { add, fail: (code, message) => draft.fail(code, message) }, signal);
    },
  };
  const trace = await submit(recorded, "trace", file, { ...options, lab });
  const plan = await planner([trace], lab, options);
  refuseOn(plan.diagnostics);
  const sides = otherSidesOf(trace.decisions);
  const commands = [...trace.commands, ...sides];
  const { stations, candidates } = workcellFor([{ ...trace, commands }], lab);
  const membersOf = (device: string): string[] =>
    candidates[0].get(device)?.map((station) => stations[station].name) ?? [device];
  const working = new Set([...new Set(commands.map(({ device }) => device))].flatMap(membersOf));
  const used = new Set([...stations.map(({ name }) => name), ...working]);
  // A fault in the driver of a device that is used refuses the run, when that driver is made.
  const idle = lab.devices.filter(({ name }) => !used.has(name));
  plan.diagnostics.push(
    ...(await driverWarnings({ devices: idle })),
    ...unusedScripts(lab, trace.commands, sides, membersOf),
  );
  return {
    ...{ job: first as Job, trace, plan, fileAnswers: [...answers], working },
    devices: [...used],
    alternatives: sides.map((command) => [command, membersOf(command.device)]),
  };
}

/** What the drivers say that they cannot do, once for each place in the protocol. */
export function objections(
  { performer, instruments, worklist }: LiveRun,
  { plan, trace, alternatives }: Preflight,
): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const note = (at: Diagnostic["at"], message: string): void => {
    if (!found.has(JSON.stringify(at)))
      found.set(JSON.stringify(at), { severity: "error", code: "driver", message, at });
  };
  const check = (booking: Booking): void => {
    const objection = performer.objectionTo(booking);
    if (objection !== undefined) note(booking.order.at, `${booking.order.action} on ${booking.device}: ${objection}`);
  };
  const [places, starts] = [new Map<string, Place>(), new Map(trace.resources.map(({ name, start }) => [name, start]))];
  for (const stay of plan.stays.filter(({ command }) => command === undefined)) {
    // Where a piece starts is a fact of the lab, which the plan cannot choose.
    const objection = instruments.objectionToPlace({
      device: stay.device,
      position: starts.get(stay.labware)?.position,
    });
    if (objection !== undefined) note(stay.at, `${stay.labware} cannot start on ${objection}`);
    places.set(stay.labware, { device: stay.device, position: stay.position });
  }
  for (const { command: id, device, labware, to } of plan.steps) {
    const { key = "", round = 1 } = worklist.forecast?.steps.list[id - 1] ?? {};
    check({
      key,
      round,
      order: orderOf(trace.commands[id - 1]),
      device,
      from: labware.map((piece) => places.get(piece) ?? null),
      to,
    });
    for (const [index, place] of to?.entries() ?? []) places.set(labware[index], place);
  }
  // Where their labware will be is not known yet, so what depends on that is checked when they come.
  for (const [command, devices] of alternatives)
    for (const device of devices.filter((name) => !command.move && !instruments.get(name)?.driver.refusesPosition))
      check({ key: "", round: 1, order: orderOf(command), device, from: command.labware.map(() => null) });
  return [...found.values()];
}
