// Values as a cell shows them.
import type { Labware } from "../../lab/liquids/labware.ts";
import { toMicrolitres } from "../../lab/liquids/mixture.ts";
import type { Portion } from "../../lab/liquids/setup-sheet.ts";
import { describePlace } from "../../lab/places.ts";
import { callSpecial, charge, itemsOf, PyList, PyTuple, repr, thread, type Value } from "../../python/core/index.ts";
import { isLabware, labwareOf } from "../pythonlab/resources.ts";
import { valueIfGiven } from "../readings/assumptions.ts";
import { Reading } from "../readings/reading.ts";
import { run } from "../run.ts";
import type { LabwareView, Shown } from "./messages.ts";

const MOST_PICTURES = 24;

/** Looking at a reading must not settle what is assumed of it. */
export function plainText(value: Value): string {
  const known = value instanceof Reading ? valueIfGiven(value) : value;
  const text = known === undefined ? `<reading ${(value as Reading).text}, which has no value yet>` : repr(known);
  return text.length > thread.limits.output ? `${text.slice(0, thread.limits.output)}…` : text;
}

/** A dialect's class may name the labware that pictures it, by one well of each piece. */
function piecesOf(value: Value): Labware[] {
  const { wellsOf, bench } = run.lab.liquids;
  const vessels = callSpecial(value, "_pictured");
  if (vessels === undefined) return isLabware(value) ? [wellsOf.get(labwareOf(value)) ?? []].flat() : [];
  return itemsOf(vessels).flatMap(
    (number) => bench.labware.find(({ wells }) => wells.some(({ vessel }) => vessel === number)) ?? [],
  );
}

function viewOf(labware: Labware): LabwareView[] {
  const { wellsOf, bench } = run.lab.liquids;
  const shape = labware.definition ?? labware.outline;
  if (!shape) return [];
  charge(labware.wells.length);
  const now = [...wellsOf].find(([, wells]) => wells === labware)?.[0].resource.end;
  const wells = labware.wells.map(({ vessel }): LabwareView["wells"][number] => {
    const [entries, { tip }] = [bench.vessels.mixture(vessel).entries(), bench.state(vessel)];
    const contents = entries.map(([liquid, amount]): Portion => [liquid, toMicrolitres(amount)]);
    return { contents, tip: tip && (tip.isUsed ? "used" : "fresh") };
  });
  const [model, place] = [labware.definition?.displayName, now ? describePlace(now) : labware.place];
  return [{ name: labware.name, model, place, outline: { size: shape.size, wells: shape.wells }, wells }];
}

export function show(value: Value): Shown {
  const text = plainText(value);
  const items = value instanceof PyList || value instanceof PyTuple ? value.items : [value];
  const pieces = items.length > MOST_PICTURES ? [] : items.flatMap(piecesOf).slice(0, MOST_PICTURES).flatMap(viewOf);
  return pieces.length > 0 ? { text, labware: { pieces, liquids: run.lab.liquids.bench.liquids } } : { text };
}
