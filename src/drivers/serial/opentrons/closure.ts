import type { Closure } from "../actions/controls.ts";
import type { Session } from "../transport/session.ts";
import { quoted, type Request } from "../transport/wire.ts";
import { MOTION_SECONDS } from "./gcode.ts";

interface End {
  order: Request;
  state: string;
}

/** A module's lid or latch. */
export function closure(name: string, state: Request<string>, open: End, closed: End): Closure {
  const moveTo = (end: End) => async (session: Session) => {
    await session.tell(end.order);
    await session.waitUntil(MOTION_SECONDS, async () => {
      const now = await session.ask(state);
      return now === end.state ? undefined : `${name} is ${quoted(now)}, and not ${quoted(end.state)}`;
    });
  };
  return {
    async state(session) {
      const now = await session.ask(state);
      return now === open.state ? "open" : now === closed.state ? "closed" : "between";
    },
    open: moveTo(open),
    close: moveTo(closed),
  };
}
