// A workflow becomes commands after its file has run, so each object keeps the calls that made it.
// Putting those back on the stack gives commands, faults and decisions the object's own line.
import { call, Frame, PyException, thread, type Value } from "../../python/core/index.ts";
import { protocolFrames } from "../readings/sites.ts";

const kept: (Frame | undefined)[] = [];
/** Errors whose traceback already has a kept line. The innermost is the one that counts. */
const placed = new WeakSet<PyException>();

/** Returns a number that stands for the protocol's calls that are under way. */
export function keepLine(): number {
  let copy: Frame | undefined;
  for (const { fn, at } of [...protocolFrames()].reverse()) {
    copy = new Frame(fn, [], copy);
    copy.at = at;
  }
  return kept.push(copy) - 1;
}

export function callAtLine(line: number, callee: Value, args: Value[]): Value {
  const [outer, frame] = [thread.frame, kept[line]];
  if (!frame) return call(callee, args);
  thread.frame = frame;
  try {
    const result = call(callee, args);
    thread.frame = outer;
    return result;
  } catch (error) {
    if (error instanceof PyException) {
      if (!placed.has(error)) for (let own: Frame | undefined = frame; own; own = own.caller) error.noteFrame(own);
      placed.add(error);
      thread.frame = outer;
    }
    throw error;
  }
}

export function lineNumber(line: number): number {
  const frame = kept[line];
  return frame ? frame.fn.code.unit.program.source.locate(frame.at.from).line : 1;
}
