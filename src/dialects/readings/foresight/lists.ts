// A side may add to one of the run's lists, as a log of results does. That matters only once the list is read.
import type { PyList, Value } from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { giveUp, probe } from "./values.ts";

/** For each watched list, the readings that its items depend on. */
const doubts = new WeakMap<PyList, Set<number>>();

/** From now on, any use of the list but `append` makes all later commands wait for the readings in the returned set. */
export function watchList(list: PyList): Set<number> {
  const known = doubts.get(list);
  if (known) return known;
  const [{ items }, readings] = [list, new Set<number>()];
  const release = (value: Value[]): Value[] => {
    if (probe.isRunning) giveUp("reads a list to which a decision may have added");
    run.lab.holds.holdEverything(readings);
    doubts.delete(list);
    Object.defineProperty(list, "items", { value, writable: true });
    return value;
  };
  Object.defineProperty(list, "items", { get: () => release(items), set: release });
  list.append = (item) => {
    (doubts.has(list) ? items : list.items).push(item);
  };
  doubts.set(list, readings);
  return readings;
}
