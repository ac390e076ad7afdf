// `_biohit`, through which biohit_pipettor_plus reaches the liquids model. Its stub file describes each function.
import { tidy } from "../../lab/geometry/definition.ts";
import { wellName } from "../../lab/geometry/well-names.ts";
import type { Snapshot } from "../../lab/liquids/bench.ts";
import { WASTE } from "../../lab/liquids/effects.ts";
import type { LiquidFault } from "../../lab/liquids/faults.ts";
import type { LabwareUse, Outline, Well } from "../../lab/liquids/labware.ts";
import { toAmount, toMicrolitres } from "../../lab/liquids/mixture.ts";
import {
  builtinType,
  floatValue,
  isTrue,
  itemsOf,
  None,
  nativeFunctions,
  PyList,
  PyObject,
  pyError,
  reserve,
  str,
  typeError,
  typeName,
  type Value,
} from "../../python/core/index.ts";
import { contentsOf } from "../liquids/module.ts";
import { microlitresOf, pipetteOf, wellOf, wells } from "../liquids/values.ts";
import { labwareOf } from "../pythonlab/resources.ts";
import { run } from "../run.ts";

const USES: readonly LabwareUse[] = ["samples", "reagents", "tips", "waste"];
/** The instrument itself refuses these; the package's own checks raise ValueError. */
const INSTRUMENT_FAULTS: readonly LiquidFault["kind"][] = ["no-tip", "has-tip", "over-pipette-capacity"];
const WARNINGS = ["labware", "below-minimum", "untracked"] as const;
const BYTES_PER_VESSEL = 300;

const errorFor = ({ kind, message }: LiquidFault) =>
  pyError(INSTRUMENT_FAULTS.includes(kind) ? "RuntimeError" : "ValueError", message);

const useOf = (name: Value): LabwareUse => USES.find((use) => use === name) ?? "samples";
const wellsOf = (numbers: Value): Well[] => itemsOf(numbers).map(wellOf);

function numberOf(value: Value): number {
  const number = floatValue(value);
  if (number === undefined || !Number.isFinite(number)) throw typeError(`expected a length, not ${typeName(value)}`);
  return tidy(number);
}

class SavedState extends PyObject {
  constructor(
    readonly snapshot: Snapshot,
    readonly vessels: readonly { vessel: number }[],
  ) {
    super();
  }
}

function setOut(object: Value, use: Value, box: Value, places: Value): void {
  const { liquids } = run.lab;
  const piece = labwareOf(object);
  const [x, y, width, depth] = itemsOf(box).map(numberOf);
  const outline: Outline = { size: { x: width, y: depth }, wells: [] };
  const members = new Map<Well, string>();
  for (const [number, isRound, ...measures] of itemsOf(places).map(itemsOf)) {
    const [column, row, x, y, xSize, ySize] = measures.map(numberOf);
    const [well, name] = [wellOf(number), wellName(row, column)];
    const shape = isTrue(isRound) ? "circular" : "rectangular";
    members.set(well, name);
    outline.wells.push({ name, shape, x, y, xSize, ySize, capacity: toMicrolitres(well.capacity) });
  }
  const facts = { name: piece.resource.name, use: useOf(use), outline, corner: { x, y } };
  liquids.wellsOf.set(piece, liquids.bench.gather(facts, members, liquids.wellsOf.get(piece)));
}

export function biohitModule(): Record<string, Value> {
  const { liquids } = run.lab;
  const { bench } = liquids;
  builtinType("saved_state", SavedState);
  const inStep =
    (action: (...args: Value[]) => unknown) =>
    (...args: Value[]): Value => {
      liquids.raising(errorFor, () => action(...args));
      return None;
    };
  const byHand = (action: (...args: Value[]) => unknown) =>
    inStep((...args) => {
      action(...args);
      liquids.noteByHand();
    });
  return nativeFunctions({
    "add_well(name, use)": (name, use) => {
      reserve(BYTES_PER_VESSEL);
      const well = bench.addLooseWell(str(name), useOf(use), 0);
      wells.set(well.vessel, well);
      return well.vessel;
    },
    "describe(well, name, capacity)": inStep((number, name, capacity) => {
      const well = Object.assign(wellOf(number), { capacity: toAmount(microlitresOf(capacity)) });
      if (!well.name) Object.assign(well.labware, { name: str(name) });
    }),
    "set_out(labware, use, box, places)": inStep(setOut),
    "well_name(column, row)": (column, row) => wellName(numberOf(row), numberOf(column)),
    "fill(well, liquid, volume)": byHand((well, liquid, volume) =>
      bench.fill(wellOf(well), str(liquid), microlitresOf(volume)),
    ),
    "remove(well, volume)": byHand((well, volume) => bench.pour(wellOf(well), microlitresOf(volume))),
    "clear(well)": byHand((well) => bench.clear(wellOf(well))),
    "has_tip(well)": (well) => bench.state(wellOf(well).vessel).tip !== undefined,
    "stock_tip(well, is_present)": byHand((well, isPresent) => bench.stockTip(wellOf(well), isTrue(isPresent))),
    "has_tips(pipette)": (pipette) => pipetteOf(pipette).hasTips,
    "tip_contents(pipette)": (pipette) => new PyList(pipetteOf(pipette).nozzles.map(contentsOf)),
    "mount_tips(pipette)": byHand((pipette) => pipetteOf(pipette).mountTips()),
    "adjust_tip(pipette, channel, volume, liquid)": byHand((number, channel, volume, liquid) => {
      const pipette = pipetteOf(number);
      pipette.adjustTip(
        pipette.nozzles[numberOf(channel)],
        microlitresOf(volume),
        liquid === None ? undefined : str(liquid),
      );
    }),
    "pick_up(pipette, wells)": inStep((pipette, places) => pipetteOf(pipette).pickUp(wellsOf(places))),
    "drop_tips(pipette, wells)": inStep((pipette, places) =>
      pipetteOf(pipette).dropTips(places === None ? undefined : wellsOf(places)),
    ),
    "aspirate(pipette, wells, volume)": inStep((pipette, below, volume) =>
      pipetteOf(pipette).aspirate(wellsOf(below), microlitresOf(volume)),
    ),
    "dispense(pipette, wells, volume)": inStep((pipette, below, volume) =>
      pipetteOf(pipette).dispense(wellsOf(below), microlitresOf(volume), { fromAbove: true }),
    ),
    "make_no_step()": byHand(() => undefined),
    "warn(code, message)": inStep((code, message) =>
      run.ledger.report("warning", WARNINGS.find((known) => known === code) ?? "untracked", str(message)),
    ),
    "save(pipette, wells)": (pipette, places) =>
      new SavedState(bench.snapshot(), [{ vessel: WASTE }, ...pipetteOf(pipette).nozzles, ...wellsOf(places)]),
    "restore(state)": byHand((state) => {
      if (!(state instanceof SavedState)) throw typeError("pop_state() takes what push_state() returned");
      bench.restore(state.snapshot, state.vessels);
    }),
  });
}
