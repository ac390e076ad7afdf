// What the natives of `_pythonlab` would touch, for the probe of a decision. It gives up on a call that could raise.
import type { Device } from "../../lab/places.ts";
import {
  getAttribute,
  None,
  PyDict,
  PyInstance,
  PyList,
  PyTuple,
  typeOf,
  type Value,
} from "../../python/core/index.ts";
import { Quantity } from "../quantity.ts";
import type { Course } from "../readings/foresight/course.ts";
import { hasPlainLid, watchLid } from "../readings/foresight/lids.ts";
import { rehearsals } from "../readings/foresight/natives.ts";
import { areData, giveUp, holdsAny, isData, isUnknown, UNKNOWN } from "../readings/foresight/values.ts";
import { declaredLabware, deviceOf, isPosition, spotOf } from "./resources.ts";
import { currentMover } from "./transport.ts";

function isParameter(value: Value): boolean {
  // A difference of temperatures cannot be converted.
  if (value instanceof Quantity) return !(value.mayBeDifference && value.unit.dimension === "temperature");
  if (isPosition(value)) return deviceAt(value, None) !== undefined;
  return isData(value) || typeOf(value).mro.some(({ name }) => name === "Resource" || name === "Enum");
}

function deviceAt(place: Value, position: Value): Device {
  const [device, own] = isPosition(place)
    ? ["resource", "position"].map((name) => getAttribute(place, name))
    : [place, None];
  const chosen = position === None ? own : position;
  return spotOf(isPosition(device) ? None : device, isUnknown(chosen) ? None : chosen).device;
}

/** Returns the devices that the move names. */
function rehearseMove(course: Course, objects: readonly Value[], keyword: (...names: string[]) => Value): Device[] {
  const [labware, source] = [objects[0], keyword("source", "source_loc")];
  if (objects.length !== 1 || !(labware instanceof PyInstance)) giveUp("may raise an exception");
  if (keyword("lidded") !== None) course.doubts.add(hasPlainLid(labware) ? watchLid(labware) : giveUp());
  return [
    deviceAt(keyword("target", "target_loc"), keyword("position")),
    ...(source === None ? [] : [deviceAt(source, None)]),
  ];
}

function rehearseStep(course: Course, [service, given, isMovement, keywords]: Value[]): Value {
  if (!(keywords instanceof PyDict) || typeof isMovement !== "boolean") giveUp();
  const keyword = (...names: string[]): Value =>
    names.map((name) => keywords.get(name) ?? None).find((value) => value !== None) ?? None;
  if (keyword("label", "relations") !== None) giveUp("makes a step with a label or relations");
  const method = course.calls.findLast((name) => name !== "add_process_step") ?? "<module>";
  const isNamed = keyword("fct") === None ? !method.startsWith("<") : typeof keyword("fct") === "string";
  if (!isNamed || holdsAny([...keywords.map.values()], (value) => !isParameter(value))) giveUp();

  const objects = given === None ? [] : given instanceof PyList || given instanceof PyTuple ? given.items : [given];
  if (objects.some(isUnknown)) giveUp();
  const [device, labware, mover] = [deviceOf(service), objects.map(declaredLabware), currentMover()];
  const origins = isMovement || mover ? labware.flatMap(({ spot }) => spot?.device ?? []) : [];
  const visited = [...origins, ...(isMovement ? rehearseMove(course, objects, keyword) : [])];
  course.footprint.add(device, labware, visited);
  // Derived transport may add moves, and steps at the doors on both ends.
  if (mover && labware.length > 0)
    for (const involved of [mover, ...visited]) course.footprint.add(involved, labware, []);
  course.stepCount++;
  return UNKNOWN;
}

rehearsals
  .set("_pythonlab.add_step", rehearseStep)
  .set("_pythonlab.check_spelling", () => None)
  // It only gives an estimate, which changes nothing that a step waits for.
  .set("_pythonlab.seconds_in", () => None)
  .set("_pythonlab.time_next_step", ({ footprint }, [labware, ...timing]) => {
    if (!areData(timing)) giveUp();
    footprint.labware.add(declaredLabware(labware));
    return None;
  });

export { isGuardedIn } from "../readings/foresight/guards.ts";
export { foresee } from "../readings/foresight/probe.ts";
