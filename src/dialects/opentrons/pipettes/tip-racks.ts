// The robot's list of the tips that it has used, and what a protocol can ask of it.
import type { NozzleLayout } from "../../../lab/geometry/nozzles.ts";
import {
  asSize,
  charge,
  isTrue,
  itemsOf,
  None,
  nativeFunctions,
  PyTuple,
  pyError,
  typeError,
  typeName,
  type Value,
} from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { isAbsent } from "../arguments.ts";
import { action, defineApi, publish } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { Labware } from "../labware/labware.ts";
import { labwareType } from "../labware/labware-api.ts";
import { asWell, type Well } from "../labware/well.ts";
import { wellType } from "../labware/well-api.ts";
import { notAPlace } from "./motion.ts";
import { firstBlock, firstRun, firstWhole, placesUnder } from "./tip-search.ts";

export class TipList {
  private readonly fresh: boolean[];

  constructor(private readonly rack: Labware) {
    // A rack that a process hands over may have been used.
    const { bench } = run.lab.liquids;
    this.fresh = rack.onBench.wells.map(({ vessel }) => bench.state(vessel).tip?.isUsed === false);
  }

  readonly has = (place: number): boolean => this.fresh[place];

  set(place: number, isFresh: boolean): void {
    this.fresh[place] = isFresh;
  }

  next(count: number, start?: Well, layout?: NozzleLayout): Well | undefined {
    if (!this.fresh.includes(true)) return undefined;
    const { robot, definition, wells } = this.rack;
    const from = start?.labware === this.rack ? start.index : undefined;
    charge(wells.length >> 3);
    const search = robot.usesEngine ? firstWhole : firstRun;
    const place =
      layout && from === undefined
        ? firstBlock(definition.columns, this.has, layout)
        : search(definition.columns, this.has, count, from);
    return place === undefined ? undefined : wells[place];
  }

  firstGap(count: number): Well | undefined {
    const place = firstRun(this.rack.definition.columns, (one) => !this.has(one), count);
    return place === undefined ? undefined : this.rack.wells[place];
  }

  useUnder(well: Well, layout: NozzleLayout): void {
    this.use(well, placesUnder(this.rack.definition.columns, layout, well.index));
  }

  use(well: Well, places: number[]): void {
    if (!this.rack.robot.has("picking up where no tip is listed") && !places.every(this.has))
      throw pyError("AssertionError", `the tip at ${well.logName} has been used`);
    for (const place of places) this.set(place, false);
  }

  /** Only if all their places are free. */
  putBack(places: number[]): boolean {
    if (places.some(this.has)) return false;
    for (const place of places) this.set(place, true);
    return true;
  }

  /** From the well down, as far as its column goes. */
  below({ index }: Well, count: number): number[] {
    const column = this.rack.definition.columns.find((places) => places.includes(index)) ?? [];
    return column.slice(column.indexOf(index)).slice(0, count);
  }
}

const lists = new Map<Labware, TipList>();

export const tipsOf = (rack: Labware): TipList =>
  lists.get(rack) ?? (lists.set(rack, new TipList(rack)).get(rack) as TipList);

export function racksIn(value: Value): Labware[] {
  if (value instanceof Labware) throw typeError("tip_racks must be a list; put the rack in [brackets]");
  return itemsOf(value).map((rack) => {
    if (rack instanceof Labware) return rack;
    throw typeError(`tip_racks must list labware, not ${typeName(rack)}`);
  });
}

export function nextTip(seeker: string, all: Labware[], count: number, start?: Well, layout?: NozzleLayout): Well {
  const first = start ? all.indexOf(start.labware) : 0;
  for (const rack of first < 0 ? [] : all.slice(first)) {
    const well = tipsOf(rack).next(count, start, layout);
    if (well) return well;
  }
  const wanted = count > 1 ? `${count} fresh tips side by side` : "a fresh tip";
  const racks = all.map(({ logName }) => logName).join(", ");
  let message = `${seeker} needs ${wanted}, but has used up ${racks}. Load another rack, or pause and call reset_tipracks()`;
  if (all.length === 0)
    message = `${seeker} has no tip racks; pass tip_racks=[...] to load_instrument() or configure_nozzle_layout()`;
  else if (first < 0) message = `the starting_tip of ${seeker} is in none of its tip racks`;
  throw refusal("OutOfTipsError", message);
}

/** The protocol says that the rack is full again. */
export function resetRack(rack: Labware): void {
  if (!rack.isTipRack && rack.robot.usesEngine)
    throw typeError(`${rack.title} is not a tip rack, so it cannot be reset`);
  if (!rack.isTipRack) return;
  const { liquids } = run.lab;
  charge(rack.wells.length);
  for (const { index, onBench } of rack.wells) {
    tipsOf(rack).set(index, true);
    if (liquids.bench.state(onBench.vessel).tip?.isUsed !== false) liquids.bench.stockTip(onBench, true);
  }
  liquids.noteByHand();
}

export function wellArgument(method: string, value: Value): Well {
  const well = asWell(value);
  if (!well) throw notAPlace(method, "a well", value);
  return well;
}

const optionalWell = (method: string, value: Value | undefined): Well | undefined =>
  isAbsent(value) ? undefined : wellArgument(method, value);

function countOf(value: Value = 1): number {
  const count = asSize(value);
  if (count > 0) return count;
  throw pyError("AssertionError", `the number of tips must be 1 or more, not ${count}`);
}

function placesFrom(rack: Labware, method: string, start: Value, count: Value | undefined): number[] {
  const well = wellArgument(method, start);
  if (well.labware !== rack) throw pyError("IndexError", `${well.logName} is not in ${rack.title}`);
  return tipsOf(rack).below(well, countOf(count));
}

defineApi<Labware>(labwareType, {
  "next_tip(num_tips?, starting_tip?)": (rack, count, start) =>
    tipsOf(rack).next(countOf(count), optionalWell("next_tip", start)) ?? None,
  "previous_tip(num_tips?)": (rack, count) => tipsOf(rack).firstGap(countOf(count)) ?? None,
  "use_tips(start_well, num_channels?)": action((rack, start, count) =>
    tipsOf(rack).use(wellArgument("use_tips", start), placesFrom(rack, "use_tips", start, count)),
  ),
  "return_tips(start_well, num_channels?)": action((rack, start, count) => {
    if (tipsOf(rack).putBack(placesFrom(rack, "return_tips", start, count))) return;
    throw pyError("AssertionError", `${rack.title} still has tips there`);
  }),
  "reset()": action(resetRack),
});

defineApi<Well>(
  wellType,
  {},
  {
    has_tip: [
      ({ labware, index }) => tipsOf(labware).has(index),
      ({ labware, index }, value) => tipsOf(labware).set(index, isTrue(value)),
    ],
  },
);

function rackAndTip(racks: Value, count: Value, start: Value | undefined): Value {
  const well = nextTip("the pipette", racksIn(racks), countOf(count), optionalWell("next_available_tip", start));
  return new PyTuple([well.labware, well]);
}

publish(
  nativeFunctions({
    "next_available_tip(starting_tip, tip_racks, channels)": (start, racks, count) => rackAndTip(racks, count, start),
    "select_tiprack_from_list(tip_racks, num_channels, starting_point?)": (racks, count, start) => {
      const well = optionalWell("select_tiprack_from_list", start);
      if (well && well.labware !== (racksIn(racks)[0] ?? well.labware))
        throw refusal("TipSelectionError", `${well.logName} is not in the first of the tip racks`);
      return rackAndTip(racks, count, start);
    },
  }),
);
