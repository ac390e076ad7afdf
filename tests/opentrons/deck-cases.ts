// Short protocols, for the tests of modules and the deck.
import { expect } from "vitest";
import type { Trace, TraceOptions } from "../../src/index.ts";
import { errorsOf, traceOf } from "../support/run.ts";

const NAMES = `
from opentrons.protocol_api import *
PLATE, PCR = "corning_96_wellplate_360ul_flat", "nest_96_wellplate_100ul_pcr_full_skirt"
TUBES, RACK = "opentrons_24_tuberack_nest_1.5ml_snapcap", "opentrons_flex_96_tiprack_1000ul"
SHAKER, CYCLER, READER = "heaterShakerModuleV1", "thermocyclerModuleV2", "absorbanceReaderV1"
`;

/** `robot` is like "Flex 2.20", and `steps` is the body of `run(p)`, with semicolons between its lines. */
function sourceOf(robot: string, steps: string): string {
  const [type, level] = robot.split(" ");
  const body = steps.replaceAll(/;\s+/g, "\n  ");
  return `requirements = {"robotType": "${type}", "apiLevel": "${level}"}${NAMES}def run(p):\n  ${body}`;
}

export async function accepted(robot: string, steps: string, options?: TraceOptions): Promise<Trace> {
  const result = await traceOf(sourceOf(robot, steps), options);
  expect(errorsOf(result)).toEqual([]);
  return result;
}

/** The last line must be the one at fault. */
export async function expectRefusal(robot: string, steps: string, fault: RegExp): Promise<void> {
  const source = sourceOf(robot, steps);
  const error = (await traceOf(source)).diagnostics.find(({ severity }) => severity === "error");
  expect(error?.message).toMatch(fault);
  expect(error?.at.line).toBe(source.split("\n").length);
}

export const commandsNamed = ({ commands }: Trace, name: string) =>
  commands.filter(({ action }) => action.endsWith(name));
