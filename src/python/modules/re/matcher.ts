// A backtracking matcher. Its stacks are arrays, so that no text is too long for it, and it counts its work.
// It never calls Python code, so one set of stacks serves every match.
import { charge, reserve } from "../../core/index.ts";
import { type CharacterSet, lowerCase } from "./characters.ts";
import { IGNORECASE } from "./flags.ts";
import { type Instruction, Op, type Program } from "./program.ts";
import type { Subject } from "./subject.ts";
import { Anchor } from "./tree.ts";

export type Mode = "search" | "match" | "fullmatch";

/** An instruction, or a character looked at, takes a fraction of the time of a step of Python. */
const WORK_IN_A_STEP = 4;
/** Runaway patterns do little but go back to earlier choices, so a high price for that stops them soon. */
const WORK_IN_A_RETREAT = 16;
const WORK_BETWEEN_CHARGES = 4096;
const USUAL_STACK_SIZE = 4096;
const NO_MATCH = -1;

let registers = new Int32Array(64);
/** Four numbers for each: the instruction that made it, a position, the height of the trail, and a run's bound. */
let choices = new Int32Array(USUAL_STACK_SIZE);
let choiceTop = 0;
/** Pairs of a register and its earlier value. */
let trail = new Int32Array(USUAL_STACK_SIZE);
let trailTop = 0;
let work = 0;

function settleWork(): void {
  const steps = work / WORK_IN_A_STEP;
  work = 0;
  charge(steps);
}

function doubled(stack: Int32Array): Int32Array<ArrayBuffer> {
  reserve(stack.byteLength * 2);
  const larger = new Int32Array(stack.length * 2);
  larger.set(stack);
  return larger;
}

function addChoice(index: number, position: number, bound: number): void {
  if (choiceTop === choices.length) choices = doubled(choices);
  choices[choiceTop] = index;
  choices[choiceTop + 1] = position;
  choices[choiceTop + 2] = trailTop;
  choices[choiceTop + 3] = bound;
  choiceTop += 4;
}

function assign(register: number, value: number): void {
  if (trailTop === trail.length) trail = doubled(trail);
  trail[trailTop++] = register;
  trail[trailTop++] = registers[register];
  registers[register] = value;
}

function undoTo(height: number): void {
  for (; trailTop > height; trailTop -= 2) registers[trail[trailTop - 2]] = trail[trailTop - 1];
}

function startRound(register: number, position: number): void {
  assign(register, registers[register] + 1);
  assign(register + 1, position);
}

const hasMatched = (register: number): boolean =>
  registers[register] >= 0 && registers[register + 1] >= registers[register];

function isAt({ operand, set }: Instruction, subject: Subject, position: number, end: number): boolean {
  switch (operand) {
    case Anchor.start:
      return position === 0;
    case Anchor.lineStart:
      return position === 0 || subject.at(position - 1) === 10;
    case Anchor.end:
      return position === end;
    case Anchor.lastLineEnd:
      return position === end || (position === end - 1 && subject.at(position) === 10);
    case Anchor.lineEnd:
      return position === end || subject.at(position) === 10;
  }
  const followsWord = position > 0 && set.has(subject.at(position - 1));
  const precedesWord = position < end && set.has(subject.at(position));
  return end > 0 && (followsWord !== precedesWord) === (operand === Anchor.boundary);
}

function endOfRun(set: CharacterSet, subject: Subject, start: number, limit: number): number {
  let position = start;
  while (position < limit && set.has(subject.at(position))) position++;
  work += position - start;
  return position;
}

/** The last position from `start` down to `bound` where what follows a greedy run might match. */
function shrinkRun({ guard }: Instruction, subject: Subject, start: number, bound: number, end: number): number {
  let position = start;
  if (guard) while (position >= bound && (position === end || !guard.has(subject.at(position)))) position--;
  work += start - position;
  return position < bound ? NO_MATCH : position;
}

/** The first such position from `start` up to `bound`, for a lazy run. */
function growRun({ guard, set }: Instruction, subject: Subject, start: number, bound: number, end: number): number {
  if (!guard) return start;
  for (let position = start; position < end; position++) {
    const code = subject.at(position);
    if (guard.has(code)) return position;
    if (position === bound || !set.has(code)) break;
    work++;
  }
  return NO_MATCH;
}

function afterReference({ register, operand }: Instruction, subject: Subject, start: number, end: number): number {
  const from = registers[register];
  const length = registers[register + 1] - from;
  if (!hasMatched(register) || start + length > end) return NO_MATCH;
  for (let offset = 0; offset < length; offset++, work++) {
    const a = subject.at(from + offset);
    const b = subject.at(start + offset);
    if (a !== b && !(operand & IGNORECASE && lowerCase(a, operand) === lowerCase(b, operand))) return NO_MATCH;
  }
  return start + length;
}

/** Where a match from `start` ends, which may be no earlier than `firstEnd`. */
function attempt(program: Program, subject: Subject, start: number, end: number, firstEnd: number): number {
  const { code } = program;
  let index = 0;
  let position = start;
  choiceTop = 0;
  for (;;) {
    if (++work > WORK_BETWEEN_CHARGES) settleWork();
    const instruction = code[index++];
    // In this switch `continue` goes on, and `break` fails.
    switch (instruction.op) {
      case Op.Character:
        if (position < end && instruction.set.has(subject.at(position++))) continue;
        break;
      case Op.GreedyRun:
      case Op.PossessiveRun: {
        const bound = position + instruction.min;
        position = endOfRun(instruction.set, subject, position, Math.min(end, position + instruction.max));
        position = shrinkRun(instruction, subject, position, bound, end);
        if (position === NO_MATCH) break;
        if (position > bound && instruction.op === Op.GreedyRun) addChoice(index - 1, position, bound);
        continue;
      }
      case Op.LazyRun: {
        const least = position + instruction.min;
        const bound = Math.min(end, position + instruction.max);
        if (least > end || endOfRun(instruction.set, subject, position, least) < least) break;
        position = growRun(instruction, subject, least, bound, end);
        if (position === NO_MATCH) break;
        if (position < bound) addChoice(index - 1, position, bound);
        continue;
      }
      case Op.Anchor:
        if (isAt(instruction, subject, position, end)) continue;
        break;
      case Op.Fork:
        if (!instruction.guard || (position < end && instruction.guard.has(subject.at(position))))
          addChoice(index - 1, position, 0);
        else index = instruction.target;
        continue;
      case Op.Jump:
        index = instruction.target;
        continue;
      case Op.Open:
        assign(instruction.register, position);
        continue;
      case Op.Close:
        assign(instruction.register, position);
        assign(program.lastGroupRegister, instruction.operand);
        continue;
      case Op.Reference:
        position = afterReference(instruction, subject, position, end);
        if (position === NO_MATCH) break;
        continue;
      case Op.IfMatched:
        if (!hasMatched(instruction.register)) index = instruction.target;
        continue;
      case Op.EnterLoop:
        assign(instruction.register, 0);
        assign(instruction.register + 1, -1);
        continue;
      case Op.GreedyLoop:
      case Op.LazyLoop: {
        const { register } = instruction;
        const rounds = registers[register];
        if (rounds < instruction.min) assign(register, rounds + 1);
        else if (rounds >= instruction.max || registers[register + 1] === position) index = instruction.target;
        else {
          addChoice(index - 1, position, 0);
          if (instruction.op === Op.LazyLoop) index = instruction.target;
          else startRound(register, position);
        }
        continue;
      }
      case Op.Fence:
        registers[instruction.register] = choiceTop;
        registers[instruction.register + 1] = position;
        continue;
      case Op.Cut:
        choiceTop = registers[instruction.register];
        continue;
      case Op.Rewind:
        position = registers[instruction.register + 1];
        continue;
      case Op.Back:
        position -= instruction.min;
        if (position >= 0) continue;
        break;
      case Op.Fail:
        break;
      case Op.Succeed:
        if (position >= firstEnd) return position;
    }

    do {
      if (choiceTop === 0) {
        undoTo(0);
        return NO_MATCH;
      }
      work += WORK_IN_A_RETREAT;
      choiceTop -= 4;
      const origin = choices[choiceTop];
      const chooser = code[origin];
      const bound = choices[choiceTop + 3];
      position = choices[choiceTop + 1];
      undoTo(choices[choiceTop + 2]);
      index = origin + 1;
      if (chooser.op === Op.GreedyRun) {
        position = shrinkRun(chooser, subject, position - 1, bound, end);
        if (position > bound) addChoice(origin, position, bound);
      } else if (chooser.op === Op.LazyRun) {
        position = chooser.set.has(subject.at(position))
          ? growRun(chooser, subject, position + 1, bound, end)
          : NO_MATCH;
        if (position !== NO_MATCH && position < bound) addChoice(origin, position, bound);
      } else if (chooser.op === Op.LazyLoop) startRound(chooser.register, position);
      else index = chooser.target;
    } while (position === NO_MATCH);
  }
}

/** The first position from `start` where a match might begin; beyond `last` if there is none. */
function nextCandidate({ prefix, first }: Program, subject: Subject, start: number, last: number, end: number): number {
  let position = start;
  if (prefix && subject.isNarrow && end === subject.length) {
    const found = subject.text.indexOf(prefix, start);
    position = found < 0 ? end + 1 : found;
    work += (position - start) >> 3;
  } else if (first) {
    while (position <= last && (position === end || !first.has(subject.at(position)))) position++;
    work += position - start;
  }
  return position;
}

/**
 * The two ends of each group (-1 if it took no part), then the group that closed last.
 * With `mustAdvance`, an empty match at `start` does not count.
 */
export function findMatch(
  program: Program,
  subject: Subject,
  mode: Mode,
  start: number,
  end: number,
  mustAdvance: boolean,
): number[] | undefined {
  const { lastGroupRegister, registerCount } = program;
  if (registers.length < registerCount) registers = new Int32Array(registerCount);
  for (let register = 0; register <= lastGroupRegister; register++) registers[register] = -1;
  trailTop = 0;
  work += lastGroupRegister;

  const scans = mode === "search" && !program.isAnchored;
  const last = Math.min(end - program.minLength, scans ? end : start);
  const firstEnd = mode === "fullmatch" ? end : start + Number(mustAdvance);
  let marks: number[] | undefined;
  for (let position = start; !marks && position <= last; position++) {
    if (scans) position = nextCandidate(program, subject, position, last, end);
    const stop = position > last ? NO_MATCH : attempt(program, subject, position, end, firstEnd);
    if (stop === NO_MATCH) continue;
    marks = [position, stop];
    for (let register = 2; register <= lastGroupRegister; register++) marks.push(registers[register]);
  }

  if (choices.length > USUAL_STACK_SIZE) choices = new Int32Array(USUAL_STACK_SIZE);
  if (trail.length > USUAL_STACK_SIZE) trail = new Int32Array(USUAL_STACK_SIZE);
  if (work > WORK_BETWEEN_CHARGES) settleWork();
  return marks;
}
