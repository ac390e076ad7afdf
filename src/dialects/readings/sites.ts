// Where in the protocol something happens.
import { type Frame, thread } from "../../python/core/index.ts";

/** The protocol's own calls that are under way, innermost first. */
export function* protocolFrames(): Generator<Frame> {
  for (let { frame } = thread; frame; frame = frame.caller) if (!frame.fn.code.unit.isLibrary) yield frame;
}

/** The running expression with the calls that led to it, so a helper is a new site for each caller. Recursion adds none. */
export function currentSite(): string {
  const places = new Set<string>();
  for (const { fn, at } of protocolFrames()) {
    const { source } = fn.code.unit.program;
    places.add(`${source.file}:${at.from}-${at.to}`);
  }
  return [...places].join(" ");
}
