// Which later commands a decision has a say in, and so must wait for its readings.
//
// If the deciding statement does nothing but make calls, that is the commands made inside it, and other
// plates go on meanwhile. If it sets a variable or jumps, its effect could be anywhere: all later commands wait.
import { type Frame, protocolFrame, thread } from "../../python/core/index.ts";
import type { Node } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import { encloses, pathTo } from "../../syntax/walk.ts";
import { run } from "../run.ts";

interface Surroundings {
  /** The statement that holds the decision, if its effect stays inside that. */
  readonly confinedTo: Span | undefined;
  readonly isInWhileLoop: boolean;
  /** In the test of a `while` loop: the truth that makes the loop go on. */
  readonly truthToLoop: boolean | undefined;
}

function onlyCalls(node: Node, mayJump: boolean): boolean {
  const allOnlyCall = (body: readonly Node[], inLoop = mayJump): boolean =>
    body.every((statement) => onlyCalls(statement, inLoop));
  switch (node.kind) {
    case "Expression":
    case "Pass":
      return true;
    case "Assign":
      return node.value.kind === "Call" && node.value.callee.kind === "Attribute";
    case "Break":
    case "Continue":
      return mayJump;
    case "If":
      return node.branches.every(({ body }) => allOnlyCall(body)) && allOnlyCall(node.orElse);
    case "For":
    case "While":
      return allOnlyCall(node.body, true) && allOnlyCall(node.orElse);
    default:
      return false;
  }
}

const STATEMENTS = /^(Expression|.*Assign|Return|Raise|Assert|Delete|If|While|For|With|Try)$/;
const known = new WeakMap<Span, Surroundings>();

export function surroundingsOf({ fn, at }: Frame): Surroundings {
  let surroundings = known.get(at);
  if (!surroundings) {
    const path = pathTo(fn.code.scope.node, at);
    const statement = path.findLast(({ kind }) => STATEMENTS.test(kind));
    const isConfined = statement && statement.kind !== "Assign" && onlyCalls(statement, false);
    surroundings = {
      confinedTo: isConfined ? statement : undefined,
      isInWhileLoop: path.some(({ kind }) => kind === "While"),
      truthToLoop: statement?.kind === "While" ? path.filter(({ kind }) => kind === "Not").length % 2 === 0 : undefined,
    };
    known.set(at, surroundings);
  }
  return surroundings;
}

let confined: { frame: Frame; at: Span; statement: Span; readings: readonly number[] }[] = [];
/** `follows` is the last command before the decision. */
const unconfined: { follows: number; readings: Set<number> }[] = [];

export function noteDecision(readings: readonly number[]): void {
  const frame = protocolFrame();
  const statement = frame && surroundingsOf(frame).confinedTo;
  if (frame && statement) {
    confined = [...confined.filter(({ at }) => at !== frame.at), { frame, at: frame.at, statement, readings }];
    return;
  }
  const follows = run.ledger.commandCount;
  if (unconfined.at(-1)?.follows !== follows) unconfined.push({ follows, readings: new Set() });
  for (const reading of readings) unconfined[unconfined.length - 1].readings.add(reading);
}

function isRunning(wanted: Frame): boolean {
  let { frame } = thread;
  while (frame && frame !== wanted) frame = frame.caller;
  return frame !== undefined;
}

/** The readings that the next command needs because of decisions, beyond what waiting for `after` ensures. */
export function decidingReadings(after: readonly number[]): number[] {
  if (confined.length === 0 && unconfined.length === 0) return [];
  // Back at or before the decision, the statement is being run anew.
  confined = confined.filter(
    ({ frame, statement, at }) => isRunning(frame) && encloses(statement, frame.at) && frame.at.to > at.to,
  );
  const needed = confined.flatMap(({ readings }) => readings);
  // A command that was made after a decision has already waited for it.
  let newest = [...after, ...needed].reduce((a, b) => Math.max(a, b), 0);
  for (let index = unconfined.length - 1; index >= 0 && unconfined[index].follows >= newest; index--) {
    for (const reading of unconfined[index].readings) {
      needed.push(reading);
      newest = Math.max(newest, reading);
    }
  }
  return needed;
}
