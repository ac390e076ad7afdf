import type { Command } from "./records.ts";

function bump(counts: Map<string, number>, name: string): number {
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  return count;
}

export const keyFor = (owner: string, turn: number): string => `${owner}@${turn}`;

/**
 * Names commands by their turn on their labware, or else on their device: `plate_2@5`. A command's id depends on every
 * decision before it; its key depends only on those that concern its labware.
 */
export class Turns {
  private readonly turns = new Map<string, number>();
  private readonly rounds = new Map<string, number>();

  /** Takes the commands in program order. `round` counts only the turns with this action. */
  next({ labware, device, action }: Pick<Command, "labware" | "device" | "action">): { key: string; round: number } {
    const [owner = device, ...others] = new Set(labware);
    for (const other of others) bump(this.turns, other);
    return { key: keyFor(owner, bump(this.turns, owner)), round: bump(this.rounds, `${action} ${owner}`) };
  }
}
