// The statements of a generator that hold a `yield`, laid out as a list of instructions with jumps.
// Where it stopped is then one number, and resuming costs the same however deep the loops are.
// `try` and `with` stay closures: each is one instruction, with flat blocks of its own inside.
import type { For, If, Statement, While } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import {
  BREAK,
  CONTINUE,
  type Frame,
  iterate,
  PyException,
  type PyGenerator,
  type PyIterator,
  SUSPEND,
  type Value,
} from "../core/index.ts";
import type { Compiler, Execute } from "./compiler.ts";
import { closeOwnGenerator, countRound } from "./loops.ts";
import { compileOperand, type Operand } from "./operand.ts";
import { compileTarget, type Target } from "./targets.ts";
import { compileYielding, containsYield, resumableExpression, resumableTest, throwInterruption } from "./yields.ts";

const RUN = 0;
const YIELD = 1;
const JUMP_UNLESS = 2;
const NEXT_OR_JUMP = 3;
const JUMP = 4;

/** An instruction's index, which may be filled in after the jumps to it are made. */
interface Label {
  index: number;
}

interface Loop {
  readonly next: Label;
  readonly exit: Label;
}

/** One class for all kinds, so that the loop below sees one shape. Each kind sets the fields that it reads. */
class Instruction {
  run: Execute = () => undefined;
  label: Label = { index: 0 };
  loop: Loop | undefined = undefined;
  operand: Operand | undefined = undefined;
  target: Target | undefined = undefined;
  slot = 0;

  constructor(
    readonly kind: number,
    readonly at: Span,
  ) {}
}

class Flattener {
  readonly instructions: Instruction[] = [];
  /** Each `for`, with the slot of its iterator, innermost first. */
  readonly iterators: [For, number][] = [];
  private loop: Loop | undefined;

  constructor(private readonly compiler: Compiler) {}

  addAll(body: readonly Statement[]): void {
    for (const node of body) this.add(node);
  }

  private emit(kind: number, at: Span, fields: Partial<Instruction>): void {
    this.instructions.push(Object.assign(new Instruction(kind, at), { loop: this.loop }, fields));
  }

  private place(label: Label): Label {
    label.index = this.instructions.length;
    return label;
  }

  private add(node: Statement): void {
    const { compiler } = this;
    const yielded = node.kind === "Expression" && node.value.kind === "Yield" ? node.value.value : undefined;
    if (!containsYield(node)) this.emit(RUN, node, { run: compiler.statement(node) });
    else if (yielded && !containsYield(yielded)) this.emit(YIELD, node, { operand: compileOperand(compiler, yielded) });
    else if (node.kind === "If") this.addIf(node);
    else if (node.kind === "For" || node.kind === "While") this.addLoop(node);
    else this.emit(RUN, node, { run: compileYielding(compiler, node) });
  }

  private addIf(node: If): void {
    const end = { index: 0 };
    for (const branch of node.branches) {
      const otherwise = { index: 0 };
      this.emit(JUMP_UNLESS, node, { run: resumableTest(this.compiler, branch.test), label: otherwise });
      this.addAll(branch.body);
      if (branch !== node.branches.at(-1) || node.orElse.length > 0) this.emit(JUMP, node, { label: end });
      this.place(otherwise);
    }
    this.addAll(node.orElse);
    this.place(end);
  }

  private addLoop(node: For | While): void {
    const { compiler, loop: outer } = this;
    const [next, done, exit] = [{ index: 0 }, { index: 0 }, { index: 0 }];
    const slot = compiler.spareSlot();
    if (node.kind === "For") {
      const source = resumableExpression(compiler, node.iterable);
      const start: Execute = (frame) => {
        const iterable = source(frame);
        if (iterable === SUSPEND) return SUSPEND;
        frame.at = node.iterable;
        frame.slots[slot] = iterate(iterable);
        return undefined;
      };
      this.emit(RUN, node, { run: start });
      this.place(next);
      this.emit(NEXT_OR_JUMP, node.iterable, { slot, target: compileTarget(compiler, node.target), label: done });
      this.iterators.unshift([node, slot]);
    } else {
      this.place(next);
      this.emit(JUMP_UNLESS, node, { run: resumableTest(compiler, node.test), label: done });
    }
    this.loop = { next, exit };
    this.addAll(node.body);
    this.emit(JUMP, node, { label: next });
    this.loop = outer;
    this.place(done);
    this.addAll(node.orElse);
    this.place(exit);
    if (node.kind === "For") this.emit(RUN, node, { run: (frame) => closeOwnGenerator(frame, node, slot) });
  }
}

/** `noteSlot` holds the index to run again on resuming, or the complement of the index of a finished YIELD. */
function runInstructions(
  instructions: readonly Instruction[],
  frame: Frame,
  noteSlot: number,
  generatorSlot: number,
): Value | undefined {
  const { slots } = frame;
  const generator = slots[generatorSlot] as PyGenerator;
  let index = (slots[noteSlot] ?? 0) as number;
  slots[noteSlot] = 0;
  if (index < 0) {
    if (generator.interruption !== undefined) throwInterruption(frame, instructions[~index].at, generator);
    index = -index;
  }
  while (index < instructions.length) {
    const instruction = instructions[index];
    const { kind } = instruction;
    if (kind === YIELD) {
      generator.message = (instruction.operand as Operand).read(frame);
      slots[noteSlot] = ~index;
      return SUSPEND;
    }
    if (kind === NEXT_OR_JUMP) {
      frame.at = instruction.at;
      const item = (slots[instruction.slot] as PyIterator).next();
      if (item !== undefined) (instruction.target as Target).write(frame, item);
      index = item === undefined ? instruction.label.index : index + 1;
    } else if (kind === JUMP) {
      countRound(frame, instruction.at);
      index = instruction.label.index;
    } else {
      const result = instruction.run(frame);
      if (result === undefined) index++;
      else if (result === SUSPEND) {
        slots[noteSlot] = index;
        return SUSPEND;
      } else if (kind === JUMP_UNLESS) index = result === true ? index + 1 : instruction.label.index;
      else if (instruction.loop === undefined || (result !== BREAK && result !== CONTINUE)) return result;
      else {
        countRound(frame, instruction.at);
        index = (result === BREAK ? instruction.loop.exit : instruction.loop.next).index;
      }
    }
  }
  return undefined;
}

export function compileFlatBlock(compiler: Compiler, body: readonly Statement[]): Execute {
  const flattener = new Flattener(compiler);
  flattener.addAll(body);
  const { instructions, iterators } = flattener;
  const [noteSlot, { generatorSlot }] = [compiler.spareSlot(), compiler];
  const closeAll = (frame: Frame): void => {
    for (const [node, slot] of iterators) closeOwnGenerator(frame, node, slot);
  };
  return (frame) => {
    let ending: Value | undefined;
    try {
      ending = runInstructions(instructions, frame, noteSlot, generatorSlot);
    } catch (error) {
      if (!(error instanceof PyException)) throw error;
      error.noteFrame(frame);
      closeAll(frame);
      throw error;
    }
    if (ending !== SUSPEND && ending !== undefined) closeAll(frame);
    return ending;
  };
}
