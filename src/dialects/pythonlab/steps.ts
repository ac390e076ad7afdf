// `add_process_step`: from pythonLab's keywords to a step of the lab model.
import type { Step } from "../../lab/lab.ts";
import type { Params } from "../../lab/records.ts";
import { SECONDS_PER_UNIT } from "../../lab/units.ts";
import {
  asStr,
  isIterable,
  isTrue,
  itemsOf,
  type Kwargs,
  None,
  pyError,
  setAttribute,
  str,
  thread,
  typeError,
  typeOf,
  type Value,
} from "../../python/core/index.ts";
import { nameStep } from "../readings/given.ts";
import { noteFirstReading } from "../readings/library.ts";
import { Measured, type Reading } from "../readings/reading.ts";
import { currentSite } from "../readings/sites.ts";
import { run } from "../run.ts";
import { deviceOf, isLabware, jsonContext, labwareOf, noteProtocolFiles, spotOf } from "./resources.ts";
import { activeCall } from "./service-method.ts";
import { relationsOf, secondsOf, secondsPer } from "./timing.ts";
import { fromTable, measure } from "./units.ts";

/** For a step whose duration nobody gave and whose class has no estimate. */
const USUAL_SECONDS = 60;

/** Removes the first of `names` that has a value, and returns that. */
function take(kwargs: Kwargs, ...names: string[]): Value | undefined {
  let found: Value | undefined;
  for (const name of names) {
    const value = kwargs.get(name);
    kwargs.delete(name);
    if (value !== None) found ??= value;
  }
  return found;
}

function takeDuration(service: Value, action: string, kwargs: Kwargs): Pick<Step, "duration" | "isEstimated"> {
  const [given, estimate] = [
    take(kwargs, "duration"),
    take(kwargs, "estimated_duration") ?? fromTable(service, "estimates", action),
  ];
  // A `unit` that is no unit of time belongs to some other parameter.
  const hasTimeUnit = given !== undefined && SECONDS_PER_UNIT.has(str(kwargs.get("unit") ?? "").toLowerCase());
  const unit = take(kwargs, "duration_unit", ...(hasTimeUnit ? ["unit"] : []));
  // A method that names the unit of its duration cannot do without one.
  if (given !== undefined || unit !== undefined)
    return {
      duration: secondsOf(`the duration of ${action}`, given ?? None, unit === undefined ? 1 : secondsPer(unit)),
      isEstimated: false,
    };
  const duration = estimate === undefined ? USUAL_SECONDS : secondsOf(`the estimated duration of ${action}`, estimate);
  run.defaults[`seconds for ${typeOf(service).name}.${action}`] ??= duration;
  return { duration, isEstimated: true };
}

const TIME_KEYWORDS = ["time", "seconds", "secs", "minutes", "mins", "hours"];

/** The plan, and every wait that it keeps, would rest on the estimate. */
function warnOfTimeByAnotherName(action: string, estimate: number, kwargs: Kwargs): void {
  const keyword = TIME_KEYWORDS.find((name) => (kwargs.get(name) ?? None) !== None);
  if (keyword === undefined) return;
  run.ledger.report(
    "warning",
    "duration",
    `'${keyword}' only goes to the driver, so ${action} is planned to take ${estimate} s. To say how long it takes, give duration=, such as duration=5 * minutes`,
  );
}

function takeMove(kwargs: Kwargs): NonNullable<Step["move"]> {
  const [from, to, lidded] = [
    take(kwargs, "source", "source_loc"),
    take(kwargs, "target", "target_loc"),
    take(kwargs, "lidded"),
  ];
  if (to === undefined) throw typeError("a move needs a target: move(labware, device)");
  return {
    source: from === undefined ? undefined : spotOf(from),
    target: spotOf(to, take(kwargs, "position")),
    lidded: lidded === undefined ? undefined : isTrue(lidded),
  };
}

function paramsOfMove({ source, target, lidded }: NonNullable<Step["move"]>): Params {
  const params: Params = { target: target.device.resource.name };
  if (target.position !== undefined) params.position = target.position;
  if (source) params.source = source.device.resource.name;
  if (source?.position !== undefined) params.source_position = source.position;
  if (lidded !== undefined) params.lidded = lidded;
  return params;
}

/** Without a `fct`, a step is named after the method that makes it. */
function actionOf(kwargs: Kwargs): string {
  const given = take(kwargs, "fct");
  if (given !== undefined) return asStr(given, "fct");
  let { frame } = thread;
  while (frame?.fn.code.name === "add_process_step") frame = frame.caller;
  const name = activeCall?.name ?? frame?.fn.code.name ?? "<module>";
  if (name.startsWith("<"))
    throw pyError("TypeError", "add_process_step() needs fct='name' when it is not called from a method");
  return name;
}

export function addStep(service: Value, given: Value, isMovement: boolean, kwargs: Kwargs): Reading {
  const device = deviceOf(service);
  noteProtocolFiles();
  const objects =
    given === None
      ? []
      : isLabware(given) || typeof given === "string" || !isIterable(given)
        ? [given]
        : itemsOf(given);
  const labware = objects.map(labwareOf);
  const action = actionOf(kwargs);
  const [label, relations] = [take(kwargs, "label"), take(kwargs, "relations")];
  if (isMovement && labware.length !== 1) throw typeError(`a move takes one piece of labware, not ${labware.length}`);
  const move = isMovement ? takeMove(kwargs) : undefined;
  const timing = takeDuration(service, action, kwargs);
  if (timing.isEstimated) warnOfTimeByAnotherName(action, timing.duration, kwargs);
  const readings: number[] = [];
  const { params: own, units } = measure(service, action, kwargs, jsonContext(readings));
  for (const name of activeCall?.defaulted ?? [])
    if (name in own) run.defaults[`${name} for ${typeOf(service).name}.${action}`] ??= own[name];
  const params = move ? { ...paramsOfMove(move), ...own } : own;
  if (isTrue(typeOf(service).lookup("moves_liquid") ?? false)) run.lab.liquids.warnIfUntracked(action, labware);
  const id = run.lab.perform({
    device,
    action,
    labware,
    params,
    units,
    ...timing,
    label: label === undefined ? undefined : str(label),
    relations: relations === undefined ? [] : relationsOf(relations),
    move,
    readingsNeeded: () => readings,
  });
  if (move?.lidded !== undefined) setAttribute(objects[0], "lidded", move.lidded);
  noteFirstReading();
  nameStep(id, {
    device: device.resource.name,
    action,
    labware: labware.map(({ resource }) => resource.name),
    label: label === undefined ? undefined : str(label),
  });
  const reading = new Measured(id, currentSite());
  if (activeCall) activeCall.reading = reading;
  return reading;
}
