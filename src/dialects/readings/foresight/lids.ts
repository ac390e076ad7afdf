// `plate.lidded` is the one thing that steps show to Python. Where a decision has a say in it, reading it is a decision too.
import {
  dictOf,
  NativeProperty,
  noAttributeError,
  ownAttribute,
  type PyInstance,
  setOwnAttribute,
  thread,
  traitsOf,
  type Value,
} from "../../../python/core/index.ts";
import { run } from "../../run.ts";

/** For each piece of labware, the readings that its lid depends on. */
const doubts = new Map<Value, Set<number>>();

function readLid(labware: Value): Value {
  // The lab model reads it too, from our own frames, but only for the labware's own steps.
  if (thread.frame?.fn.code.unit.isLibrary === false) {
    run.lab.holds.holdEverything(doubts.get(labware) ?? []);
    doubts.delete(labware);
  }
  const lidded = ownAttribute(labware, "lidded");
  if (lidded === undefined) throw noAttributeError(labware, "lidded");
  return lidded;
}

const watchedLid = new NativeProperty("lidded", readLid, (labware, lidded) => {
  if (typeof labware !== "object") return;
  if (lidded === undefined) dictOf(labware).delete("lidded");
  else setOwnAttribute(labware, "lidded", lidded);
});

/** Whether `lidded` is a truth value that no code of the protocol's guards. */
export const hasPlainLid = (labware: PyInstance): boolean =>
  (labware.cls.lookup("lidded") ?? watchedLid) === watchedLid &&
  traitsOf(labware.cls).hasPlainSet &&
  typeof ownAttribute(labware, "lidded") === "boolean";

/** From now on, reading `lidded` makes all later commands wait for the readings in the returned set. */
export function watchLid(labware: PyInstance): Set<number> {
  if (labware.cls.lookup("lidded") === undefined) {
    labware.cls.members.set("lidded", watchedLid);
    labware.cls.changed();
  }
  const known = doubts.get(labware) ?? new Set<number>();
  doubts.set(labware, known);
  return known;
}
