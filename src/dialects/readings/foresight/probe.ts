// Finds out, without doing any of it, all that the protocol may do because of a decision.
//
// The probe goes on from the deciding statement with the run's real values, once for each course through the branches on
// unknown values, until all courses stand at one place with nothing to tell them apart: no object of the run has been
// changed, and no variable that one of them set will be read. From there on, the run is the same whatever the reading,
// except on the labware and devices in the footprint. At anything that it does not understand, the probe gives up.
import { Halt } from "../../../common/limits.ts";
import {
  Cell,
  type Frame,
  None,
  PyBuiltin,
  PyException,
  PyFunction,
  PyInstance,
  PyMethod,
  PyType,
  rangeType,
  thread,
  typeOf,
  type Value,
} from "../../../python/core/index.ts";
import type { Call, Node } from "../../../syntax/ast.ts";
import type { Span } from "../../../syntax/source.ts";
import { run } from "../../run.ts";
import { serviceFunctionOf } from "./calls.ts";
import { Activation, Course, type Resumption } from "./course.ts";
import { evaluate } from "./expressions.ts";
import { isLive, type Level } from "./liveness.ts";
import { isCalculation } from "./natives.ts";
import { isRebound, isReflective, unobserved } from "./reflection.ts";
import { standingOf } from "./standing.ts";
import { COVERED, execute, executeRounds, type Jump } from "./statements.ts";
import { ANYTHING, GiveUp, giveUp, NOT_FOLLOWED, probe, UNKNOWN } from "./values.ts";

/** The probe's work, in steps: for one decision, and what each command of the run adds to the allowance for all. */
const [MOST_STEPS, STEPS_A_COMMAND] = [50_000, 2_000];
let stepsSpent = -10 * MOST_STEPS;
const tooInvolved = new WeakSet<Span>();
const TOO_INVOLVED = "has more consequences than can be followed ahead of the run";

function functionCalledBy(place: Activation, { callee }: Call): Value {
  const found = evaluate(place, callee);
  return found instanceof PyMethod ? found.fn : found;
}

/** Whether making the call again would give what it gave before, and it has changed nothing. */
function isRepeatable(place: Activation, node: Node): boolean {
  if (node.kind !== "Call") return node.kind !== "Walrus";
  if (isRebound(place.fn.code.unit, node.callee)) return false;
  const callee = functionCalledBy(place, node);
  if (callee instanceof PyBuiltin || callee instanceof PyType) return isCalculation(callee);
  const fn = callee instanceof PyInstance ? callee.cls.lookup("__call__") : serviceFunctionOf(callee);
  // One of our own devices' methods.
  return fn instanceof PyFunction && fn.code.unit.isLibrary && fn.code.unit.program.source.file.includes("/pythonlab/");
}

/** The value of the expression at which the protocol needed a reading, where that is all there is to it. */
function resultAt(place: Activation, frame: Frame, at: Node): Value | undefined {
  if (thread.frame !== frame) return undefined;
  if (at.kind === "Field") return UNKNOWN;
  if (at.kind === "Compare") return at.operators.length === 1 && !at.operators[0].endsWith("in") ? UNKNOWN : undefined;
  if (at.kind !== "Call" || at.args.some(({ kind }) => kind === "Starred")) return undefined;
  if (at.keywords.some(({ name }) => name === undefined)) return undefined;
  // It has no frame any more, so it has returned, and its result is being tested.
  const callee = functionCalledBy(place, at);
  return callee instanceof PyFunction || serviceFunctionOf(callee) ? ANYTHING : undefined;
}

function resumeAtDecision(place: Activation, frame: Frame): Resumption {
  const { at, finished, effects, isAlone } = standingOf(frame);
  if (at.kind === "Call" && isRebound(frame.fn.code.unit, at.callee)) giveUp();
  const result = resultAt(place, frame, at);
  const isMoot = result !== undefined && isAlone;
  return { at, result, finished, isStale: !isMoot && !effects.every((node) => isRepeatable(place, node)) };
}

function resumeAtReturn(place: Activation, frame: Frame, callee: Frame, returned: Value): Resumption {
  const { at, finished } = standingOf(frame);
  const called = at.kind === "Call" ? functionCalledBy(place, at) : None;
  const service = serviceFunctionOf(called);
  // Otherwise something else has made the call, such as `sorted`, and we cannot tell what it does with the result.
  if ((service ?? called) !== callee.fn) giveUp();
  return { at, result: service && returned === None ? ANYTHING : returned, finished, isStale: true };
}

/** A device's method gives the reading of its last step, so courses that differ in their steps meet only outside it. */
function outermostServiceCall(innermost: Frame): Frame | undefined {
  let found: Frame | undefined;
  for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) {
    const { fn, slots } = frame;
    const self = (slots[0] instanceof Cell ? slots[0].value : slots[0]) ?? None;
    if (typeOf(self).mro.some(({ members }) => serviceFunctionOf(members.get(fn.code.name)) === fn)) found = frame;
  }
  return found;
}

/** Takes a course out of a block. The remaining rounds of a loop are among its consequences. */
function leave(place: Activation, { owner, block }: Level, jump: Jump | undefined): Jump | undefined {
  if (owner?.kind === "Try" || owner?.kind === "With") giveUp("is inside a 'try' or 'with' block, which it may leave");
  if ((owner?.kind !== "For" && owner?.kind !== "While") || block !== owner.body) return jump;
  const callee = owner.kind === "For" && owner.iterable.kind === "Call" ? owner.iterable.callee : undefined;
  if (owner.kind === "For" && (callee?.kind !== "Name" || place.peek(callee.id) !== rangeType)) {
    place.course.reached = undefined;
    giveUp((!jump && place.course.difference) || "may leave a loop early");
  }
  if (jump) return jump === "break" ? undefined : jump;
  return executeRounds(place, owner);
}

/** Places at which courses can meet are numbered in the order of the run. Returns the first fit one from `earliest` on. */
function runToMeeting(course: Course, start: Frame, earliest: number): number {
  let serviceCall = outermostServiceCall(start);
  let [frame, number] = [start, 0];
  let place = new Activation(course, frame.fn, frame.slots, true);
  place.resumption = resumeAtDecision(place, frame);
  for (;;) {
    const { levels } = standingOf(frame);
    let jump = execute(place, levels[0].block[levels[0].index]);
    for (const [depth, level] of levels.entries()) {
      const { owner, block, index } = level;
      const isLoopBody = (owner?.kind === "For" || owner?.kind === "While") && block === owner.body;
      for (let next = index + 1; next <= block.length; next++) {
        if (jump === "continue" && isLoopBody) [jump, next] = [undefined, block.length];
        if (jump) break;
        if (number + next >= earliest && !serviceCall && isSettled(place, levels.slice(depth), next))
          return number + next;
        if (next < block.length) jump = execute(place, block[next]);
      }
      number += block.length + 1;
      jump = leave(place, level, jump);
    }
    const { caller } = frame;
    // The file or the process has ended.
    if (!caller) return number;
    if (frame === serviceCall) serviceCall = undefined;
    if (caller.fn.code.unit.isLibrary) giveUp();
    place = new Activation(course, caller.fn, caller.slots, true);
    place.resumption = resumeAtReturn(place, caller, frame, typeof jump === "object" ? jump.returned : None);
    frame = caller;
  }
}

function isSettled({ changed, course, fn }: Activation, levels: readonly Level[], from: number): boolean {
  const live = [...changed].find((id) => isReflective(fn.code.unit) || isLive(id, levels, from));
  if (live !== undefined) course.difference = `has a say in '${live}', which is used later`;
  return live === undefined;
}

function explore(course: Course, frame: Frame): void {
  let meeting: number | undefined;
  for (let hasMore = true; hasMore; ) {
    let reached = meeting;
    try {
      reached = runToMeeting(course, frame, meeting ?? 0);
    } catch (thrown) {
      if (thrown !== COVERED) throw thrown;
    }
    // The courses so far have stopped too early.
    if (meeting !== undefined && reached !== meeting) course.startAgain();
    else hasMore = course.next();
    meeting = reached;
  }
}

/** What the decision that `frame` is making can touch; or, as text, why that may be anything. */
export function foresee(frame: Frame): Pick<Course, "footprint" | "doubts"> | string {
  const course = new Course();
  const { depth, fuel, stepsGranted, limits } = thread;
  const allowance = Math.min(MOST_STEPS, run.ledger.commandCount * STEPS_A_COMMAND - stepsSpent);
  // At these limits, no Python frame can start, and work beyond the allowance halts. The protocol pays for none of it.
  Object.assign(thread, { depth: limits.depth, fuel: allowance, stepsGranted: limits.steps });
  probe.isRunning = true;
  try {
    if (tooInvolved.has(frame.at)) giveUp(TOO_INVOLVED);
    explore(course, frame);
    if (course.doubts.size > 0 && isReflective(frame.fn.code.unit)) giveUp();
    course.doubts.add(unobserved);
    return course;
  } catch (thrown) {
    if (!(thrown instanceof GiveUp || thrown instanceof PyException || thrown instanceof Halt)) throw thrown;
    if (thread.fuel < 0 && allowance === MOST_STEPS) tooInvolved.add(frame.at);
    const { unit, at } = (thread.fuel >= 0 && course.reached) || { unit: frame.fn.code.unit, at: frame.at };
    const { source } = unit.program;
    const reason =
      thrown instanceof GiveUp
        ? thrown.reason
        : thread.fuel < 0
          ? TOO_INVOLVED
          : thrown instanceof Halt
            ? NOT_FOLLOWED
            : "may raise an exception";
    return `${source.file}:${source.locate(at.from).line} ${reason}`;
  } finally {
    probe.isRunning = false;
    stepsSpent += allowance - Math.max(0, thread.fuel);
    Object.assign(thread, { depth, fuel, stepsGranted });
  }
}
