// transfer, distribute and consolidate, as the steps that they come to.
import { type Kwargs, pyError, tick, typeError, type Value, valueError } from "../../../python/core/index.ts";
import type { Labware } from "../labware/labware.ts";
import { Location } from "../location.ts";
import { doubt, shown } from "./doubts.ts";
import type { Instrument } from "./instrument.ts";
import { airGap, aspirate, blowOut, dispense, mix, touchTip } from "./liquid-steps.ts";
import { placeFor } from "./motion.ts";
import { type Portion, strokes, type Tipful, tipfuls } from "./portions.ts";
import { dropTip, pickUpTip, returnTip, upcomingTip, wasteOf } from "./tip-steps.ts";
import {
  blowOutPlace,
  type Mode,
  type Options,
  readOptions,
  type Site,
  sitesIn,
  volumesIn,
  volumesText,
} from "./transfer-options.ts";

const HEADINGS = { transfer: "Transferring", distribute: "Distributing", consolidate: "Consolidating" };

const textOf = (site: Site): string => (site instanceof Location ? site.text : site.logName);
const rowOf = (name: string): string => name.replace(/\d+$/, "");

function backRows({ wells, definition, robot }: Labware): string[] {
  const first = rowOf(wells[0].name);
  if (definition.format !== "384Standard" || !robot.has("both back rows of 384 wells")) return [first];
  return [first, rowOf(wells.find(({ name }) => rowOf(name) !== first)?.name ?? first)];
}

/** A multi-channel pipette is sent to a column's back well; the robot drops the other wells from the list. */
function reachable(self: Instrument, sites: Site[], role: string): Site[] {
  const isOneTip = self.model.channels === 1 || (self.isPartial && self.robot.has("tip tracking by nozzle layout"));
  if (isOneTip) return sites;
  return sites.filter((site) => {
    const well = site instanceof Location ? site.well : site;
    if (!well) throw typeError(`each ${role} of a multi-channel pipette must be in a well`);
    return backRows(well.labware).includes(rowOf(well.name));
  });
}

class Transfer {
  /** µL that a tip takes. */
  private readonly capacity: number;

  constructor(
    private readonly pipette: Instrument,
    private readonly options: Options,
  ) {
    if (options.newTip !== "never")
      this.capacity = Math.min(upcomingTip(pipette).definition.capacity, pipette.volumes[1]);
    else {
      if (pipette.robot.usesEngine) pipette.requireTip("use with new_tip='never'");
      this.capacity = pipette.workingVolume;
    }
    if (!(options.airGap >= 0 && options.airGap < this.capacity))
      throw valueError(
        `air_gap must be from 0 to less than the tip's ${shown(this.capacity)}, not ${shown(options.airGap)}`,
      );
  }

  run(mode: Mode, volumes: number[], sources: Site[], targets: Site[]): void {
    const { newTip } = this.options;
    this.withTip(newTip === "once" || (newTip === "always" && mode !== "transfer"), () =>
      this[mode](volumes, sources, targets),
    );
  }

  private transfer(volumes: number[], sources: Site[], targets: Site[]): void {
    const count = volumes.length;
    if (count > 0 && (count % sources.length !== 0 || count % targets.length !== 0))
      throw valueError(
        `${sources.length} sources cannot be paired with ${targets.length} destinations; one number must divide the other`,
      );
    const pairs = volumes.map((_, at) =>
      [sources, targets].map((sites) => sites[Math.floor(at / (count / sites.length))]),
    );
    const most = this.roomIn(this.pipette.volumes[1]);
    const tipful = this.roomIn(this.capacity);
    for (const { volume, place } of strokes(volumes, pairs, most)) {
      this.withTip(this.options.newTip === "always", () => {
        for (let moved = 0; moved < volume; ) {
          tick();
          const part = Math.min(tipful, volume - moved);
          this.take(part, place[0]);
          this.give(part, place[1]);
          this.finish(place[0], place[1]);
          moved += part;
        }
      });
    }
  }

  private distribute(volumes: number[], sources: Site[], targets: Site[]): void {
    const { disposal, airGap } = this.options;
    const source = this.onlyOne(sources, "distribute() takes from its first source only");
    const portions = strokes(volumes, targets, this.roomIn(this.pipette.volumes[1]));
    for (const tipful of this.gathered(portions, ({ total }) => total + disposal + airGap)) {
      this.take(tipful.total + disposal, source);
      for (const portion of tipful.portions) {
        this.give(portion.volume, portion.place);
        if (portion === tipful.portions.at(-1)) this.finish(source, portion.place);
        else this.leave();
      }
    }
  }

  private consolidate(volumes: number[], sources: Site[], targets: Site[]): void {
    const { airGap } = this.options;
    const target = this.onlyOne(targets, "consolidate() gives to its first destination only");
    const all = strokes(volumes, sources, this.pipette.volumes[1]);
    for (const { portions } of this.gathered(all, (tipful) => tipful.total + airGap * tipful.portions.length)) {
      for (const { volume, place } of portions) this.take(volume, place);
      this.give(portions.reduce((sum, { volume }) => sum + (volume + airGap), 0) - airGap, target);
      this.finish(undefined, target);
    }
  }

  private onlyOne(sites: Site[], warning: string): Site {
    if (sites.some((site) => textOf(site) !== textOf(sites[0])))
      doubt("keyword", `${warning}, and ignores the other ${sites.length - 1}`);
    return sites[0];
  }

  private roomIn(volume: number): number {
    const { disposal, airGap } = this.options;
    const room = volume - disposal - airGap;
    if (room > 0) return room;
    throw valueError(
      `a disposal_volume of ${shown(disposal)} and an air_gap of ${shown(airGap)} leave no room in ${shown(volume)}`,
    );
  }

  private gathered(portions: Iterable<Portion<Site>>, taken: (tipful: Tipful<Site>) => number): Iterable<Tipful<Site>> {
    return tipfuls(portions, {
      fits: (tipful, volume) => taken(tipful) + volume <= this.capacity,
      skipsZero: this.pipette.robot.has("skipping volumes of 0"),
      onGivingUp: ({ volume, place }) => {
        const message = `${shown(volume)} for ${textOf(place)} do not fit in a tip of ${shown(this.capacity)} with what else it must take, so the robot skips that well and all after it`;
        doubt("over-tip-capacity", message);
      },
    });
  }

  private withTip(isNew: boolean, steps: () => void): void {
    if (isNew) pickUpTip(this.pipette);
    steps();
    if (isNew) (this.options.returnsTips ? returnTip : dropTip)(this.pipette);
  }

  private take(volume: number, source: Site): void {
    const { pipette, options } = this;
    if (options.mixBefore && pipette.held === 0)
      mix(pipette, options.mixBefore.repetitions, options.mixBefore.stroke, source);
    aspirate(pipette, { volume }, source);
    this.leave();
  }

  /** Before the pipette goes on with liquid in its tip. */
  private leave(): void {
    if (this.options.airGap) airGap(this.pipette, { volume: this.options.airGap });
    if (this.options.touchesTip) touchTip(this.pipette);
  }

  private give(volume: number, target: Site): void {
    dispense(this.pipette, { volume: volume + this.options.airGap }, target);
  }

  private finish(source: Site | undefined, target: Site): void {
    const { pipette } = this;
    const { mixAfter, touchesTip, blowOutAt, disposal } = this.options;
    if (mixAfter && pipette.held === 0) mix(pipette, mixAfter.repetitions, mixAfter.stroke, target);
    if (touchesTip) touchTip(pipette);
    if (blowOutAt === "source well") blowOut(pipette, placeFor(pipette, "blow_out", source));
    else if (blowOutAt === "destination well") blowOut(pipette, target);
    else if (blowOutAt || disposal) blowOut(pipette, wasteOf(pipette));
  }
}

export function transfer(self: Instrument, mode: Mode, args: Value[], kwargs: Kwargs | undefined): void {
  const given: Kwargs = new Map(kwargs);
  const [volume, source, dest] = ["volume", "source", "dest"].map((name, at) => {
    if (at < args.length && given.has(name)) throw typeError(`${mode}() got multiple values for argument '${name}'`);
    const value = args[at] ?? given.get(name);
    if (value === undefined) throw typeError(`${mode}() missing required argument '${name}'`);
    given.delete(name);
    return value;
  });
  if (mode === "transfer" && args.length > 4)
    throw typeError(`transfer() takes at most 4 arguments (${args.length} given)`);
  if (mode === "transfer" && args.length === 4) given.set("trash", args[3]);
  const volumes = volumesIn(volume);
  const [allSources, allTargets] = [sitesIn(source, "source"), sitesIn(dest, "destination")];
  const what = `${volumesText(volumes)} from ${textOf(allSources[0])} to ${textOf(allTargets[0])}`;
  const steps = (): void => {
    const plan = new Transfer(self, readOptions(self, mode, given));
    const [sources, targets] = [reachable(self, allSources, "source"), reachable(self, allTargets, "destination")];
    const count = Math.max(sources.length, targets.length);
    if (sources.length === 0 || targets.length === 0) {
      const stray = textOf((sources.length === 0 ? allSources : allTargets)[0]);
      const fault = `${mode}() sends a multi-channel pipette only to the back row, which ${stray} is not in`;
      if (count > 0 || mode !== "transfer" || self.robot.has("refusing a transfer that reaches no well"))
        throw pyError("RuntimeError", fault);
      doubt("cannot-reach", `${fault}, so this moves nothing`);
    }
    if (Array.isArray(volumes) && volumes.length !== count)
      throw pyError("RuntimeError", `there are ${volumes.length} volumes for ${count} transfers`);
    plan.run(mode, Array.isArray(volumes) ? volumes : new Array(count).fill(volumes), sources, targets);
  };
  const logged = (): void => self.robot.logging(`${HEADINGS.transfer} ${what}`, steps);
  if (mode === "transfer") logged();
  else
    self.robot.logging(`${HEADINGS[mode]} ${what}`, () => {
      blowOutPlace(self, mode, given);
      logged();
    });
}
