// `derive_transport(arm)`, and the `implicit_actions` that a device's class declares.
import type { Device, Labware } from "../../lab/places.ts";
import type { Timing } from "../../lab/records.ts";
import { isAt, type Routine, routineOf, Transport } from "../../lab/transport.ts";
import {
  isIterable,
  itemsOf,
  type Kwargs,
  None,
  PyList,
  str,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { run } from "../run.ts";
import { deviceOf, isLabware, labwareOf } from "./resources.ts";
import { activeCall } from "./service-method.ts";
import { addStep } from "./steps.ts";
import { secondsOf } from "./timing.ts";
import { fromTable } from "./units.ts";

export const transport = new Transport(run.lab, run.ledger);

let carrier: { mover: Device; duration: number; isEstimated: boolean } | undefined;
const lastSteps = new Map<Labware, number>();

function estimateOf(service: Value, action: string): number | undefined {
  const estimate = fromTable(service, "estimates", action);
  return estimate === undefined ? undefined : secondsOf(`the estimated duration of ${action}`, estimate);
}

export function routineFor(service: Value, action: string): Routine | undefined {
  const steps = fromTable(service, "implicit_actions", action);
  if (steps === undefined) return undefined;
  const routine =
    typeof steps === "string" || !isIterable(steps)
      ? "must be a tuple of the names of steps"
      : routineOf(action, itemsOf(steps).map(str), (step) => estimateOf(service, step));
  if (typeof routine === "string") throw valueError(`${typeName(service)}.implicit_actions['${action}'] ${routine}`);
  return routine;
}

export function deriveTransport(service: Value, duration: Value): void {
  const mover = deviceOf(service);
  if (!mover.traits.reachesAnywhere && typeName(service) !== "DeviceResource")
    throw typeError(
      `derive_transport() needs an arm or a person, but ${mover.resource.name} is a ${typeName(service)}`,
    );
  const isEstimated = duration === None;
  const seconds = isEstimated ? (estimateOf(service, "move") ?? 0) : secondsOf("the duration of a move", duration);
  if (isEstimated) run.defaults[`seconds for ${typeName(service)}.move`] ??= seconds;
  carrier = { mover, duration: seconds, isEstimated };
  // Where earlier decisions have left labware now decides which moves this mover makes.
  run.lab.holds.widenAll();
}

export const currentMover = (): Device | undefined => carrier?.mover;

/** With derived transport, the gap runs to the next step that the protocol wrote, and so includes the move. */
export function timeNextStep(labware: Labware, timing: Timing): void {
  run.lab.waits.timeNextStep(labware, timing, carrier !== undefined);
}

function noteStep(labware: readonly Labware[], to: number): void {
  for (const piece of labware) {
    run.lab.waits.close(piece, lastSteps.get(piece), to, true);
    lastSteps.set(piece, to);
  }
}

/** A step, after the moves that it needs if the protocol has asked for those. */
export function addStepWithTransport(service: Value, given: Value, isMovement: boolean, kwargs: Kwargs): Value {
  if (!carrier) return addStep(service, given, isMovement, kwargs);
  const isOne = isLabware(given) || typeof given === "string" || !isIterable(given);
  const objects = given === None ? [] : isOne ? [given] : itemsOf(given);
  const [device, labware] = [deviceOf(service), objects.map(labwareOf)];
  const main = (): Value => {
    const reading = addStep(service, new PyList(objects), isMovement, kwargs);
    noteStep(labware, run.ledger.commandCount);
    return reading;
  };
  if (isMovement) return labware.length === 1 ? transport.depart(labware[0], [], main) : main();
  const action = str(kwargs.get("fct") ?? activeCall?.name ?? "");
  const routine = routineFor(service, action);
  if (routine) {
    const estimate = kwargs.get("estimated_duration") ?? fromTable(service, "estimates", action) ?? None;
    kwargs.set("fct", routine.action).set("estimated_duration", estimate);
  }
  const target = { device, position: undefined };
  for (const piece of labware) {
    if (device.traits.reachesAnywhere || piece.isFetched || !piece.spot || isAt(piece, target)) continue;
    transport.carry({ ...carrier, action: "move", labware: piece, target, after: [] }, routine?.entry);
  }
  return transport.work(device, labware, routine, [], main);
}
