// From a pattern's tree to the instructions that the matcher runs.
import { nested } from "../../core/index.ts";
import { ANYTHING, type CharacterSet, unionOf } from "./characters.ts";
import { patternError } from "./error.ts";
import { Anchor, type Node, type Tree, widthOf } from "./tree.ts";

/** A `const enum`, so that the matcher's switch is on literals and becomes a jump table. */
// biome-ignore lint/suspicious/noConstEnum: see above.
export const enum Op {
  /** One character of `set`. */
  Character,
  /** From `min` to `max` characters of `set`. What follows has to start with one of `guard`. */
  GreedyRun,
  LazyRun,
  PossessiveRun,
  /** The anchor `operand`, where `set` is what words are made of. */
  Anchor,
  /** Goes on, or failing that to `target`. What follows has to start with one of `guard`. */
  Fork,
  Jump,
  /** Notes the position in `register`. */
  Open,
  /** Likewise, at the end of the group `operand`. */
  Close,
  /** The text between `register` and the next one, under the flags `operand`. */
  Reference,
  /** Goes to `target` unless the group at `register` has matched. */
  IfMatched,
  /** `register` counts a loop's rounds, and the next one holds where the last optional round began. */
  EnterLoop,
  /** Chooses between another round, which follows, and `target`. */
  GreedyLoop,
  LazyLoop,
  /** Notes the number of open choices in `register`, and the position in the next one. */
  Fence,
  /** Drops the choices made since that fence. */
  Cut,
  /** Returns to the position of that fence. */
  Rewind,
  /** Goes back by `min` characters. */
  Back,
  Fail,
  Succeed,
}

export class Instruction {
  set = ANYTHING;
  guard: CharacterSet | undefined = undefined;
  register = 0;
  operand = 0;
  target = 0;
  min = 0;
  max = 0;

  constructor(readonly op: Op) {}
}

/** Registers start with the two ends of each group, then the group that closed last. */
export interface Program {
  readonly code: readonly Instruction[];
  readonly lastGroupRegister: number;
  readonly registerCount: number;
  readonly minLength: number;
  /** What every match starts with, as far as that is known. */
  readonly prefix: string;
  readonly first: CharacterSet | undefined;
  readonly isAnchored: boolean;
}

/** More than any text's length or step limit, and still a small integer to V8. */
const UNBOUNDED = 2 ** 30 - 1;
const MOST_INSTRUCTIONS_FOR_A_GUARD = 200;

type NodeOf<Kind> = Extract<Node, { kind: Kind }>;

class Emitter {
  readonly code: Instruction[] = [];

  constructor(public registerCount: number) {}

  add(op: Op, fields: Partial<Instruction> = {}): Instruction {
    const instruction = Object.assign(new Instruction(op), fields);
    this.code.push(instruction);
    return instruction;
  }

  emit(node: Node): void {
    if (node.kind === "character") this.add(Op.Character, { set: node.set });
    else nested(() => this.compound(node));
  }

  private compound(node: Node): void {
    switch (node.kind) {
      case "anchor":
        this.add(Op.Anchor, { operand: node.anchor, set: node.word });
        break;
      case "sequence":
        for (const item of node.items) this.emit(item);
        break;
      case "choice":
        this.branches(node.branches, Op.Fork);
        break;
      case "conditional":
        this.branches(node.branches, Op.IfMatched, 2 * node.group);
        break;
      case "group":
        this.add(Op.Open, { register: 2 * node.group });
        this.emit(node.body);
        this.add(Op.Close, { register: 2 * node.group + 1, operand: node.group });
        break;
      case "atomic": {
        const register = this.withRegisters(Op.Fence);
        this.emit(node.body);
        this.add(Op.Cut, { register });
        break;
      }
      case "repeat":
        this.repeat(node);
        break;
      case "look":
        this.look(node);
        break;
      case "reference":
        this.add(Op.Reference, { register: 2 * node.group, operand: node.flags });
    }
  }

  /** Adds an instruction that needs two new registers, and returns the first. */
  private withRegisters(op: Op): number {
    this.registerCount += 2;
    return this.add(op, { register: this.registerCount - 2 }).register;
  }

  private branches(branches: readonly Node[], op: Op, register = 0): void {
    const exits = branches.slice(0, -1).map((branch) => {
      const test = this.add(op, { register });
      this.emit(branch);
      const exit = this.add(Op.Jump);
      test.target = this.code.length;
      return exit;
    });
    this.emit(branches[branches.length - 1]);
    for (const exit of exits) exit.target = this.code.length;
  }

  private repeat(node: NodeOf<"repeat">): void {
    const { body, greed } = node;
    const counts = { min: Math.min(node.min, UNBOUNDED) | 0, max: Math.min(node.max, UNBOUNDED) | 0 };
    if (body.kind === "character") {
      const op = greed === "greedy" ? Op.GreedyRun : greed === "lazy" ? Op.LazyRun : Op.PossessiveRun;
      this.add(op, { set: body.set, ...counts });
    } else if (greed === "possessive") {
      // Python does not go back into an earlier round either, even to reach the minimum.
      this.emit({ kind: "atomic", body: { ...node, greed: "greedy", body: { kind: "atomic", body } } });
    } else {
      const register = this.withRegisters(Op.EnterLoop);
      const target = this.code.length;
      const loop = this.add(greed === "lazy" ? Op.LazyLoop : Op.GreedyLoop, { register, ...counts });
      this.emit(body);
      this.add(Op.Jump, { target });
      loop.target = this.code.length;
    }
  }

  private look({ body, isBehind, isNegated }: NodeOf<"look">): void {
    const register = this.withRegisters(Op.Fence);
    const otherwise = isNegated ? this.add(Op.Fork) : undefined;
    if (isBehind) {
      const [fewest, most] = widthOf(body);
      if (fewest >= 2 ** 32) throw patternError("looks too much behind");
      if (fewest !== most) throw patternError("look-behind requires fixed-width pattern");
      this.add(Op.Back, { min: Math.min(fewest, UNBOUNDED) | 0 });
    }
    this.emit(body);
    this.add(Op.Cut, { register });
    this.add(isNegated ? Op.Fail : Op.Rewind, { register });
    if (otherwise) otherwise.target = this.code.length;
  }
}

/** The characters without which the code from `start` fails at once, if that is easy to tell. */
function firstCharacters(code: readonly Instruction[], start: number): CharacterSet | undefined {
  const sets = new Set<CharacterSet>();
  const reached = new Set([start]);
  for (const index of reached) {
    if (reached.size > MOST_INSTRUCTIONS_FOR_A_GUARD) return undefined;
    const { op, set, min, target } = code[index];
    switch (op) {
      case Op.Character:
        sets.add(set);
        break;
      case Op.GreedyRun:
      case Op.LazyRun:
      case Op.PossessiveRun:
        sets.add(set);
        if (min === 0) reached.add(index + 1);
        break;
      case Op.Jump:
        reached.add(target);
        break;
      case Op.Fork:
      case Op.GreedyLoop:
      case Op.LazyLoop:
        reached.add(index + 1).add(target);
        break;
      case Op.Anchor:
      case Op.Open:
      case Op.Close:
      case Op.EnterLoop:
        reached.add(index + 1);
        break;
      default:
        return undefined;
    }
  }
  return unionOf([...sets]);
}

/** The parts that a pattern starts with, in order, with groups opened up. */
function* leadingNodes(root: Node): Generator<Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "group") pending.push(node.body);
    else if (node.kind === "sequence") for (const item of node.items.toReversed()) pending.push(item);
    else yield node;
  }
}

function literalPrefix(root: Node): string {
  let prefix = "";
  for (const node of leadingNodes(root)) {
    if (node.kind !== "character" || node.code === undefined) break;
    prefix += String.fromCodePoint(node.code);
  }
  return prefix;
}

export function compileTree({ root, groupCount }: Tree): Program {
  const lastGroupRegister = 2 * groupCount + 2;
  const emitter = new Emitter(lastGroupRegister + 1);
  emitter.emit(root);
  emitter.add(Op.Succeed);
  const { code, registerCount } = emitter;
  for (const [index, instruction] of code.entries()) {
    const { op } = instruction;
    if (op === Op.Fork || op === Op.GreedyRun || op === Op.LazyRun)
      instruction.guard = firstCharacters(code, index + 1);
  }
  const [leader] = leadingNodes(root);
  return {
    code,
    lastGroupRegister,
    registerCount,
    minLength: Math.min(widthOf(root)[0], UNBOUNDED) | 0,
    prefix: literalPrefix(root),
    first: firstCharacters(code, 0),
    isAnchored: leader?.kind === "anchor" && leader.anchor === Anchor.start,
  };
}
