// The liquids that a protocol declares in wells.
import {
  asStr,
  defineProperties,
  None,
  PyObject,
  str,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { isAbsent, numberOf } from "../arguments.ts";
import { action, apiType, defineApi } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { contextType, type Robot } from "../robot.ts";
import type { Well } from "./well.ts";
import { wellType } from "./well-api.ts";

const LARGEST_VOLUME = 9e6;

class Liquid extends PyObject {
  constructor(
    readonly name: string,
    readonly description: Value,
    readonly colour: Value,
  ) {
    super();
  }
}

defineProperties<Liquid>(apiType("Liquid", Liquid), {
  name: (self) => self.name,
  description: (self) => self.description,
  display_color: (self) => self.colour,
});

defineApi<Robot>(contextType, {
  "define_liquid(name, description?, display_color?)": (robot, name, description, colour) => {
    if (description === undefined || colour === undefined)
      robot.require("define_liquid() without a description or a display_color");
    if (!isAbsent(colour) && colour !== "" && !/^#(?:[0-9a-f]{3,4}){1,2}$/i.test(asStr(colour, "display_color")))
      throw valueError(`display_color must be a hex code such as '#00FF00', not '${colour}'`);
    return new Liquid(str(name), description ?? None, colour ?? None);
  },
});

function loadLiquid(self: Well, liquid: Value, given: Value): void {
  const { labware } = self;
  if (!(liquid instanceof Liquid)) throw typeError(`expected a liquid from define_liquid(), not ${typeName(liquid)}`);
  if (labware.isTipRack) throw refusal("LabwareIsTipRackError", `${labware.title} is a tip rack, and holds no liquid`);
  if (labware.isAdapter) throw refusal("LabwareIsAdapterError", `${labware.title} is an adapter, and holds no liquid`);
  const volume = numberOf(given, "the volume");
  if (labware.isLeftOver) return;
  const { liquids } = run.lab;
  if (volume >= 0 && volume <= LARGEST_VOLUME)
    liquids.doubting(() => liquids.bench.fill(self.onBench, liquid.name, volume));
  else
    run.ledger.report("warning", "untracked", `${self.logName} cannot hold ${volume} µL, so this liquid is left out`);
  liquids.noteByHand();
}

defineApi<Well>(wellType, { "load_liquid(liquid, volume)": action(loadLiquid) });
