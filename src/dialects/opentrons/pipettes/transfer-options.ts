// The arguments of transfer, distribute and consolidate.
import { didYouMean } from "../../../common/nearest-name.ts";
import {
  charge,
  equals,
  getItem,
  isTrue,
  type Kwargs,
  None,
  PyList,
  PyTuple,
  pyError,
  repr,
  reprFloat,
  str,
  typeError,
  typeName,
  unwrap,
  type Value,
  valueError,
  withHint,
} from "../../../python/core/index.ts";
import { run } from "../../run.ts";
import { isAbsent, numberOf, resolved } from "../arguments.ts";
import { EnumMember } from "../define-api.ts";
import { asWell, type Well } from "../labware/well.ts";
import { Location } from "../location.ts";
import type { Instrument } from "./instrument.ts";
import type { Stroke } from "./liquid-steps.ts";

export type Mode = "transfer" | "distribute" | "consolidate";
export type Site = Well | Location;

export interface Mixing {
  readonly repetitions: Value;
  readonly stroke: Stroke;
}

export interface Options {
  readonly newTip: "once" | "always" | "never";
  readonly returnsTips: boolean;
  readonly touchesTip: boolean;
  readonly blowOutAt: string | undefined;
  readonly mixBefore: Mixing | undefined;
  readonly mixAfter: Mixing | undefined;
  readonly airGap: number;
  readonly disposal: number;
}

const OPTIONS =
  "new_tip trash touch_tip blow_out blowout_location mix_before mix_after disposal_volume air_gap carryover".split(" ");
const BLOW_OUT_PLACES = ["source well", "destination well", "trash"];
/** Where each call cannot blow out, and the mix that it leaves out. */
const EXCLUDED = {
  transfer: {},
  distribute: { place: "destination well", mix: "mix_after" },
  consolidate: { place: "source well", mix: "mix_before" },
} as Record<Mode, { place?: string; mix?: string }>;

export const strokeOf = (volume: Value | undefined, rate?: Value): Stroke => ({
  volume: isAbsent(volume) ? undefined : numberOf(volume, "the volume"),
  isWhole: typeof volume === "number",
  rate: rate === undefined ? 1 : numberOf(rate, "rate"),
});

const listIn = (value: Value): Value[] | undefined => {
  const list = unwrap(value);
  return list instanceof PyList ? list.items : undefined;
};

export function volumesIn(value: Value): number | number[] {
  const list = listIn(value);
  if (list) return list.map((item) => numberOf(item, "each volume"));
  if (unwrap(value) instanceof PyTuple) throw typeError("the volume must be a number or a list, not a tuple");
  return numberOf(value, "the volume");
}

export const volumesText = (volumes: number | number[]): string =>
  Array.isArray(volumes) ? `[${volumes.map(reprFloat).join(", ")}]` : reprFloat(volumes);

/** One place, a list of them, or a list of lists. */
export function sitesIn(value: Value, role: string): Site[] {
  const outer = listIn(value) ?? [value];
  const items = outer.length > 0 && listIn(outer[0]) ? outer.flatMap((inner) => listIn(inner) ?? rowIn(inner)) : outer;
  charge(items.length);
  if (items.length === 0) throw typeError(`the ${role} is an empty list`);
  return items.map((item) => {
    const site = item instanceof Location ? item : asWell(item);
    if (site) return site;
    throw typeError(`the ${role} must be a well, a location or a list of them, not ${typeName(item)}`);
  });
}

const rowIn = (value: Value): readonly Value[] => (value instanceof PyTuple ? value.items : [value]);

function mixingOf(value: Value | undefined): Mixing | undefined {
  if (isAbsent(value) || equals(value, new PyTuple([0, 0]))) return undefined;
  const [repetitions, volume] = [getItem(value, 0), getItem(value, 1)].map(resolved);
  return { repetitions: isTrue(repetitions) ? repetitions : 1, stroke: strokeOf(isTrue(volume) ? volume : undefined) };
}

function tipPolicyOf(value: Value): Options["newTip"] {
  if (!(value instanceof EnumMember) && typeof unwrap(value) !== "string") return isTrue(value) ? "never" : "once";
  const name = (value instanceof EnumMember ? value.name : str(value)).toLowerCase();
  if (name === "once" || name === "always" || name === "never") return name;
  throw withHint(
    pyError("KeyError", value),
    () => " is not a choice for new_tip, which takes 'once', 'always' or 'never'",
  );
}

/** The robot passes over these in silence, which is seldom what the protocol's author expects. */
function warnOfIgnored(mode: Mode, given: Kwargs): void {
  const warn = (name: string, message: string) => run.ledger.report("warning", "keyword", message, undefined, name);
  for (const [name, value] of given) {
    if (!OPTIONS.includes(name)) warn(name, `${mode}() ignores ${name}=${didYouMean(name, OPTIONS)}`);
    else if (name === EXCLUDED[mode].mix && mixingOf(value)) warn(name, `${mode}() ignores ${name}=`);
    else if (name === "blowout_location" && isTrue(value) && !isTrue(given.get("blow_out") ?? false))
      warn(name, `${mode}() ignores blowout_location= unless blow_out=True`);
  }
}

export function blowOutPlace({ robot }: Instrument, mode: Mode, given: Kwargs): string | undefined {
  const value = given.get("blowout_location") ?? None;
  if (!isTrue(value)) return undefined;
  if (!robot.has("blowout_location")) throw valueError("blowout_location needs API level 2.8 or higher");
  const places = BLOW_OUT_PLACES.filter((one) => one !== EXCLUDED[mode].place);
  if (places.includes(str(value))) return str(value);
  throw valueError(`the blowout_location of ${mode}() is ${places.map(repr).join(" or ")}, not ${repr(value)}`);
}

export function readOptions(self: Instrument, mode: Mode, given: Kwargs): Options {
  const option = (name: string): Value => (name === EXCLUDED[mode].mix ? None : (given.get(name) ?? None));
  const place = blowOutPlace(self, mode, given);
  warnOfIgnored(mode, given);
  const disposal = mode === "consolidate" ? 0 : given.get("disposal_volume");
  const usualDisposal = mode === "distribute" && disposal === undefined ? self.volumes[0] : 0;
  return {
    newTip: tipPolicyOf(option("new_tip")),
    returnsTips: !isTrue(given.get("trash") ?? true),
    touchesTip: isTrue(option("touch_tip")),
    blowOutAt: isTrue(option("blow_out")) ? (place ?? (self.held ? "source well" : "trash")) : undefined,
    mixBefore: mixingOf(option("mix_before")),
    mixAfter: mixingOf(option("mix_after")),
    airGap: numberOf(given.get("air_gap") ?? 0, "air_gap"),
    disposal: isAbsent(disposal) ? usualDisposal : numberOf(disposal, "disposal_volume"),
  };
}
