// Which later commands a decision has a say in, and so must wait for its readings.
//
// A live run sends a command as soon as it has no ancestor whose reading is still to come. So whatever the readings turn
// out to be, such a command must occur, in the same turn on its labware and device.
import { type Frame, protocolFrame } from "../../python/core/index.ts";
import type { Span } from "../../syntax/source.ts";
import { pathTo } from "../../syntax/walk.ts";
import { deferred } from "../deferred.ts";
import { run } from "../run.ts";
import { hasArrived } from "./live.ts";

interface Surroundings {
  readonly isInWhileLoop: boolean;
  /** In the test of a `while` loop: the truth that makes the loop go on. */
  readonly truthToLoop: boolean | undefined;
}

const STATEMENTS = /^(Expression|.*Assign|Return|Raise|Assert|Delete|If|While|For|With|Try)$/;
const known = new WeakMap<Span, Surroundings>();

export function surroundingsOf({ fn, at }: Frame): Surroundings {
  let surroundings = known.get(at);
  if (!surroundings) {
    const path = pathTo(fn.code.scope.node, at);
    const statement = path.findLast(({ kind }) => STATEMENTS.test(kind));
    surroundings = {
      isInWhileLoop: path.some(({ kind }) => kind === "While"),
      truthToLoop: statement?.kind === "While" ? path.filter(({ kind }) => kind === "Not").length % 2 === 0 : undefined,
    };
    known.set(at, surroundings);
  }
  return surroundings;
}

/** Holds back what a decision on these readings can touch; or returns why that may be anything. */
type Confine = (readings: readonly number[]) => string | undefined;

const confineByProbe: Confine = (readings) => {
  const frame = protocolFrame();
  if (!frame) return "it is made outside the protocol's own code";
  if (run.lab.isInChain) return "it is inside a block of steps that follow each other directly";
  const outcome = deferred.foresight().foresee(frame);
  if (typeof outcome === "string") return outcome;
  run.lab.holds.hold(readings, outcome.footprint);
  for (const doubts of outcome.doubts) for (const reading of readings) doubts.add(reading);
  return undefined;
};

let confine = confineByProbe;

/** For a dialect whose branches are data, and which so knows them better than the probe does. */
export function confinedBy<Result>(own: Confine, decide: () => Result): Result {
  confine = own;
  try {
    return decide();
  } finally {
    confine = confineByProbe;
  }
}

/** If all later commands must wait, returns why. */
export function noteDecision(readings: readonly number[]): string | undefined {
  // A real reading cannot turn out otherwise, and its command is done.
  if (readings.every(hasArrived)) return undefined;
  const reason = confine(readings);
  if (reason !== undefined) run.lab.holds.holdEverything(readings);
  return reason;
}
