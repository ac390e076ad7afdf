// A deck with a pipette on it, for the tests of pipetting.
import type { Trace } from "../../src/index.ts";
import { accepted, expectRefusal } from "./deck-cases.ts";

/** `setUp` is like "Flex 2.20 flex_8channel_50". The pipette is `pip`, with `tips`, `plate` and `trough`. */
function onDeck(setUp: string, steps: string): [robot: string, steps: string] {
  const [type, level, pipette = "p300_single_gen2"] = setUp.split(" ");
  const rack = type === "Flex" ? "opentrons_flex_96_tiprack_50ul" : "opentrons_96_filtertiprack_200ul";
  const lines = [
    `tips = p.load_labware("${rack}", 5, "tips")`,
    'plate, trough = p.load_labware(PLATE, 2, "plate"), p.load_labware("nest_12_reservoir_15ml", 3, "trough")',
    `pip = p.load_instrument("${pipette}", "left", [tips])`,
    ...(type === "Flex" && level !== "2.15" ? ['p.load_trash_bin("A3")'] : []),
    "A1, A2, A3 = plate.rows()[0][:3]",
  ];
  return [`${type} ${level}`, [...lines, steps].join("; ")];
}

export const pipetting = (setUp: string, steps: string): Promise<Trace> => accepted(...onDeck(setUp, steps));

export const expectPipettingRefusal = (setUp: string, steps: string, fault: RegExp): Promise<void> =>
  expectRefusal(...onDeck(setUp, steps), fault);

const SIGNS: [RegExp, string][] = [
  [/^Aspirating (\S+) uL from (\w+)/, "+$1 $2"],
  [/^Dispensing (\S+) uL into (\w+)/, "-$1 $2"],
  [/^Picking up tip from (\w+)/, "tip $1"],
  [/^Dropping tip into \w+ of tips/, "return"],
  [/^Dropping/, "drop"],
  [/^Blowing out .*Trash/, "blow trash"],
  [/^Blowing out at (\w+)/, "blow $1"],
  [/^Touching/, "touch"],
];

/** The run log's physical steps in a few letters each, such as "tip A1, +50 A1, -50 A2, drop". */
export function briefly({ runLog = [] }: Trace): string {
  const signOf = (line: string) =>
    SIGNS.flatMap(([pattern, sign]) => pattern.exec(line.trim())?.[0].replace(pattern, sign) ?? []).slice(0, 1);
  return runLog.flatMap(signOf).join(", ").replaceAll(".0 ", " ");
}
