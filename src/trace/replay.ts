import type { Effect } from "../lab/liquids/effects.ts";
import { Replay } from "../lab/liquids/replay.ts";
import type { Trace } from "./trace.ts";

/** A trace's liquids, step by step. `seek(1)` gives the deck as it is set up, and `seek(id + 1)` the deck after a command. */
export function replayOf({ commands, setup }: Pick<Trace, "commands" | "setup">): Replay {
  const effects: Effect[] = [[], ...commands.map(({ effect = [] }) => effect)];
  for (const { follows, effect } of setup?.byHand ?? []) effects[follows] = effects[follows].concat(effect);
  return new Replay(effects);
}
