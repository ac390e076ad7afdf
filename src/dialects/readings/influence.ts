// Which later commands a decision has a say in, and so must wait for its readings.
//
// A live run sends a command as soon as it has no ancestor whose reading is still to come. So whatever the readings turn
// out to be, such a command must occur, in the same turn on its labware and device.
import { type Frame, protocolFrame } from "../../python/core/index.ts";
import type { Span } from "../../syntax/source.ts";
import { pathTo } from "../../syntax/walk.ts";
import { run } from "../run.ts";
import { doubtLid } from "./foresight/lids.ts";
import { foresee } from "./foresight/probe.ts";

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

/** If all later commands must wait, returns why. */
export function noteDecision(readings: readonly number[]): string | undefined {
  const { holds, isInChain } = run.lab;
  const frame = protocolFrame();
  const outcome = isInChain
    ? "it is inside a block of steps that follow each other directly"
    : frame
      ? foresee(frame)
      : "it is made outside the protocol's own code";
  if (typeof outcome === "string") {
    holds.holdEverything(readings);
    return outcome;
  }
  holds.hold(readings, outcome.footprint);
  for (const labware of outcome.lids) doubtLid(labware, readings);
  return undefined;
}
