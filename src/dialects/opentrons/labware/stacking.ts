import { refusal } from "../errors.ts";
import { Labware } from "./labware.ts";

function faultOf(upper: Labware, lower: Labware): string | undefined {
  const { stacking, roles } = upper.definition;
  const isLid = roles.includes("lid");
  if (upper.isAdapter) return "an adapter cannot stand on labware";
  if (!stacking.onLabware.some(({ on }) => on === lower.definition.loadName)) {
    const fits = stacking.onLabware.map(({ on }) => on).join(", ");
    return fits ? `by its definition it fits only on ${fits}` : "by its definition it fits on no other labware";
  }
  if (lower.seat.requestedModel && !lower.isAdapter && !isLid)
    return "only a lid can go on labware that is on a module";
  if (!(lower.seat instanceof Labware)) return undefined;
  let height = 0;
  for (let one: unknown = lower; one instanceof Labware; one = one.seat) if (!one.isAdapter) height++;
  if (height >= stacking.limit) return `a stack of it may be only ${stacking.limit} high`;
  return lower.seat.isAdapter && !isLid ? "only a lid can go on labware that is on an adapter" : undefined;
}

/** For loading and moving alike. */
export function checkStacking(upper: Labware, lower: Labware): void {
  const fault = faultOf(upper, lower);
  if (fault) throw refusal("LabwareCannotBeStackedError", `${upper.title} cannot go on ${lower.title}: ${fault}`);
}
