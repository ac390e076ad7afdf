// `_liquids`, through which classes in stdlib-resources/ reach wells and pipettes. Its stub file there describes each function.
import { Halt } from "../../common/limits.ts";
import type { Liquid } from "../../lab/liquids/bench.ts";
import type { Labware, Well } from "../../lab/liquids/labware.ts";
import { toMicrolitres } from "../../lab/liquids/mixture.ts";
import { Pipette } from "../../lab/liquids/pipette.ts";
import {
  asStr,
  type FunctionTable,
  isTrue,
  itemsOf,
  None,
  nativeFunctions,
  PyDict,
  PyFloat,
  PyList,
  PyTuple,
  repr,
  reserve,
  str,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { labwareOf } from "../pythonlab/resources.ts";
import { run } from "../run.ts";
import { findDefinition, microlitresOf, pipetteOf, pipettes, wellOf, wells } from "./values.ts";

const BYTES_PER_WELL = 300;
/** The protocol's object for each piece of labware, which knows whether its lid is on. */
const owners = new Map<Labware, Value>();

function load(object: Value, name: Value): Value {
  const definition = findDefinition(asStr(name, "a definition's name"));
  if (typeof definition === "string") throw new Halt("labware", definition);
  reserve(definition.wells.length * BYTES_PER_WELL);
  const { liquids } = run.lab;
  const piece = labwareOf(object);
  const labware = liquids.bench.addLabware(piece.resource.name, definition);
  liquids.wellsOf.set(piece, labware);
  liquids.noteByHand();
  owners.set(labware, object);
  for (const well of labware.wells) wells.set(well.vessel, well);
  const described = (index: number) => new PyTuple([labware.wells[index].name, labware.wells[index].vessel]);
  return new PyList(definition.columns.map((column) => new PyList(column.map(described))));
}

/** The well, with its lid as it is now. */
function reached(number: Value): Well {
  const well = wellOf(number);
  const owner = owners.get(well.labware);
  if (owner !== undefined) well.labware.hasLid = labwareOf(owner).lidded;
  return well;
}

const reachedIfGiven = (number: Value): Well | undefined => (number === None ? undefined : reached(number));

function roleOf(role: Value): Liquid["role"] | undefined {
  if (role === None) return undefined;
  if (role === "sample" || role === "reagent") return role;
  throw valueError(`a liquid's role is 'sample' or 'reagent', not ${repr(role)}`);
}

function addPipette(name: Value, channels: Value, least: Value, most: Value): Value {
  if (channels !== 1 && channels !== 8 && channels !== 96)
    throw valueError(`a pipette has 1, 8 or 96 channels, not ${repr(channels)}`);
  const model = { channels, minVolume: microlitresOf(least), maxVolume: microlitresOf(most) } as const;
  if (model.maxVolume <= model.minVolume) throw valueError("a pipette's max_volume must be above its min_volume");
  return pipettes.push(new Pipette(run.lab.liquids.bench, str(name), model)) - 1;
}

/** Its changes become the effect of the next command. */
const inStep =
  (action: (...args: Value[]) => unknown) =>
  (...args: Value[]): Value => {
    action(...args);
    run.lab.liquids.noteStep();
    return None;
  };

const byHand =
  (action: (...args: Value[]) => unknown) =>
  (...args: Value[]): Value => {
    action(...args);
    run.lab.liquids.noteByHand();
    return None;
  };

export const contentsOf = (vessel: { vessel: number }): PyDict =>
  PyDict.from([...run.lab.liquids.bench.contentsOf(vessel)].map(([name, volume]) => [name, new PyFloat(volume)]));

function pipetteFunctions(): FunctionTable {
  return {
    "add_pipette(name, channels, min_volume, max_volume)": addPipette,
    "use_nozzles(pipette, primary, opposite)": byHand((pipette, ...corners) => {
      try {
        pipetteOf(pipette).useNozzles(...corners.map((name) => (name === None ? undefined : str(name))));
      } catch (error) {
        throw error instanceof RangeError ? valueError(error.message) : error;
      }
    }),
    "pick_up_next(pipette, racks)": (pipette, racks) =>
      pipetteOf(pipette).pickUpNext(itemsOf(racks).map((well) => reached(well).labware))?.vessel ?? None,
    "pick_up(pipette, well)": inStep((pipette, well) => pipetteOf(pipette).pickUp(reached(well))),
    "drop_tips(pipette, well)": inStep((pipette, well) => {
      const place = reachedIfGiven(well);
      pipetteOf(pipette).dropTips(place?.labware.use === "waste" ? undefined : place);
    }),
    "aspirate(pipette, well, volume)": inStep((pipette, well, volume) =>
      pipetteOf(pipette).aspirate(reached(well), microlitresOf(volume)),
    ),
    "air_gap(pipette, volume)": inStep((pipette, volume) => pipetteOf(pipette).airGap(microlitresOf(volume))),
    "dispense(pipette, well, volume, from_above)": inStep((pipette, well, volume, fromAbove) =>
      pipetteOf(pipette).dispense(reachedIfGiven(well), volume === None ? undefined : microlitresOf(volume), {
        fromAbove: isTrue(fromAbove),
      }),
    ),
  };
}

export function liquidsModule(): Record<string, Value> {
  const { bench } = run.lab.liquids;
  return nativeFunctions({
    "load(labware, definition)": load,
    "microlitres(volume, unit)": (volume, unit) => new PyFloat(microlitresOf(volume, unit)),
    "declare_empty(well)": byHand((well) => bench.declareEmpty(wellOf(well))),
    "fill(well, liquid, volume, role)": byHand((well, liquid, volume, role) =>
      bench.fill(wellOf(well), str(liquid), microlitresOf(volume), roleOf(role)),
    ),
    "add_reagent(well, liquid, volume)": inStep((number, liquid, volume) => {
      const well = wellOf(number);
      bench.noteUse(well);
      bench.fill(well, str(liquid), microlitresOf(volume), "reagent");
    }),
    "pour(source, dest, volume)": inStep((source, dest, volume) =>
      bench.pour(wellOf(source), microlitresOf(volume), wellOf(dest)),
    ),
    "volume(well)": (well) => new PyFloat(bench.volumeOf(wellOf(well))),
    "capacity(well)": (well) => new PyFloat(toMicrolitres(wellOf(well).capacity)),
    "contents(well)": (well) => contentsOf(wellOf(well)),
    ...pipetteFunctions(),
  });
}
