// Turns frames and tracebacks into what users see: places in their own files.
import type { Location, Origin } from "../../common/diagnostic.ts";
import type { Span } from "../../syntax/source.ts";
import type { TracebackEntry } from "./errors.ts";
import type { Frame } from "./functions.ts";
import { thread } from "./thread.ts";

/** A stack deeper than this keeps its two ends. */
const MOST_FRAMES_SHOWN = 20;

const locate = ({ code, at }: TracebackEntry): Location => code.unit.program.source.locate(at.from);

/** The innermost call that is the protocol's own. */
export function protocolFrame(): Frame | undefined {
  let { frame } = thread;
  while (frame?.fn.code.unit.isLibrary) frame = frame.caller;
  return frame;
}

let lastAsked: { at: Span; location: Location } | undefined;

/** One call of the protocol often makes many commands, and each asks. */
export function currentLocation(): Location | undefined {
  const frame = protocolFrame();
  if (!frame) return undefined;
  if (lastAsked?.at !== frame.at) lastAsked = { at: frame.at, location: locate({ code: frame.fn.code, at: frame.at }) };
  return lastAsked.location;
}

export function currentTraceback(): TracebackEntry[] {
  const entries: TracebackEntry[] = [];
  for (let { frame } = thread; frame; frame = frame.caller) entries.push({ code: frame.fn.code, at: frame.at });
  return entries;
}

/** Undefined where the protocol's own code has no part in the traceback. */
export function originOf(traceback: readonly TracebackEntry[]): Origin | undefined {
  const own = traceback.filter(({ code }) => !code.unit.isLibrary).reverse();
  const innermost = own.at(-1);
  if (!innermost) return undefined;
  if (own.length > MOST_FRAMES_SHOWN) own.splice(MOST_FRAMES_SHOWN / 2, own.length - MOST_FRAMES_SHOWN);
  return {
    at: locate(innermost),
    excerpt: innermost.code.unit.program.source.excerpt(innermost.at),
    stack: own.map((entry) => ({ ...locate(entry), function: entry.code.qualifiedName })),
  };
}
