// The robot files an offset under a definition and a place, and applies it when labware is loaded or moved there.
import { z } from "zod";
import type { Json, Params } from "../../lab/records.ts";
import { own } from "../remote.ts";
import type { RunState } from "./robot-run.ts";

const uri = z.string().regex(/^[^/]+\/[^/]+\/\d+$/, "it is written namespace/load_name/version");

export const VECTOR = z.strictObject({ x: z.number(), y: z.number(), z: z.number() });

export const OFFSET = z
  .strictObject({
    labware: uri,
    slot: z.coerce.string().regex(/^([1-9]|1[01]|[A-D][1-3])$/, "it is a slot, such as 3 or D1"),
    module: z.string().optional(),
    on: uri.optional(),
    ...VECTOR.shape,
  })
  .transform(({ labware, slot, module, on, ...vector }) => ({
    definitionUri: labware,
    location: { slotName: slot, moduleModel: module, definitionUri: on },
    vector,
  }));

/** For labware where it is now. `models` has each module's model as the protocol asked for it, which is what counts. */
export function offsetFor(name: string, vector: Params, { labware, modules }: RunState, models: Params): Json {
  const piece = labware.find(({ id }) => id === name);
  const below = (upper: typeof piece) => labware.find(({ id }) => id === own(upper?.location, "labwareId"));
  let lowest = piece;
  while (below(lowest)) lowest = below(lowest);
  const module = modules.find(({ id }) => id === own(lowest?.location, "moduleId"));
  const slotName = own(module?.location ?? lowest?.location, "slotName");
  if (!piece || slotName === undefined) throw new Error(`the robot has no ${name} in a slot`);
  const location: Params = { slotName };
  if (module) location.moduleModel = own(models, module.id) ?? null;
  if (lowest !== piece) location.definitionUri = below(piece)?.definitionUri ?? null;
  return { definitionUri: piece.definitionUri, location, vector };
}
