// Each place on a Flex has one fixture screwed into it for the whole run, so all that a protocol does there must suit one.
import { run } from "../../run.ts";
import { refusal } from "../errors.ts";
import type { Robot } from "../robot.ts";
import type { Slot } from "../seats.ts";

/** Each use of a place, with the earlier uses that it can share a fixture with. */
const SHARES_WITH = {
  slot: ["slot", "staging"],
  staging: ["slot", "staging", "chute"],
  chute: ["chute", "staging"],
  bin: ["bin"],
  module: [],
  magneticBlock: ["staging"],
} as const;

export type Use = keyof typeof SHARES_WITH;

/** A staging slot is part of the fixture to its left. */
const placeOf = ({ row, column }: Slot): number => row * 3 + Math.min(column, 2);

export class Fixtures {
  private readonly uses = new Map<number, Map<Use, string>>();

  constructor(private readonly robot: Robot) {}

  check(slot: Slot, use: Use, title: string): void {
    const shared: readonly Use[] = SHARES_WITH[use];
    for (const [earlier, cause] of this.uses.get(placeOf(slot)) ?? []) {
      if (shared.includes(earlier)) continue;
      throw refusal(
        "IncompatibleAddressableAreaError",
        `${title} cannot go in slot ${slot.name}: no deck fixture allows both that and ${cause}, and fixtures stay for the whole run`,
      );
    }
  }

  note(slot: Slot, use: Use, title: string): void {
    if (this.robot.type !== "Flex") return;
    const uses = this.uses.get(placeOf(slot)) ?? new Map<Use, string>();
    if (!uses.has(use)) uses.set(use, `${title} in ${slot.name} (line ${run.location().line})`);
    this.uses.set(placeOf(slot), uses);
  }
}
