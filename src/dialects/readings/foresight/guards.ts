// `1 / od` and `math.log(od)` cannot fail where the protocol has just tested that `od` is above zero.
import { constantValue } from "../../../python/compiler/expressions.ts";
import { type Frame, floatValue, PyFloat } from "../../../python/core/index.ts";
import type { Expression, Node, Statement } from "../../../syntax/ast.ts";
import type { Span } from "../../../syntax/source.ts";
import { pathTo } from "../../../syntax/walk.ts";
import { Activation, Course } from "./course.ts";
import { mentions, nodesIn } from "./liveness.ts";
import { isRebound } from "./reflection.ts";
import { blocksOf } from "./standing.ts";

/** The operand is above `least`, or may also equal it. */
interface Bound {
  readonly least: Expression;
  readonly isStrict: boolean;
}

/** A test that has come out as `truth`, and what may have run since. */
interface Guard {
  readonly test: Expression;
  readonly truth: boolean;
  readonly since: readonly Node[];
}

function operandOf(node: Node | undefined): Expression | undefined {
  if (node?.kind === "Binary") return /^(\/\/?|%)$/.test(node.operator) ? node.right : undefined;
  if (node?.kind !== "Call" || node.args.length !== 1) return undefined;
  const { callee } = node;
  const name = callee.kind === "Attribute" ? callee.name : callee;
  return name.kind === "Name" && /^(sqrt|log(1p|2|10)?)$/.test(name.id) ? node.args[0] : undefined;
}

function boundsIn(test: Expression, truth: boolean, id: string): Bound[] {
  if (test.kind === "Not") return boundsIn(test.value, !truth, id);
  if (test.kind === "Logic")
    return (test.operator === "and") === truth ? test.operands.flatMap((one) => boundsIn(one, truth, id)) : [];
  if (test.kind !== "Compare" || (!truth && test.operators.length > 1)) return [];
  return test.operators.flatMap((operator, index) => {
    const pair = test.operands.slice(index, index + 2);
    const [greater, least] = operator.startsWith(">") === truth ? pair : pair.reverse();
    const isBound = /^[<>]/.test(operator) && greater.kind === "Name" && greater.id === id;
    return isBound ? [{ least, isStrict: operator.endsWith("=") !== truth }] : [];
  });
}

const jumpsAway = (block: readonly Statement[]): boolean =>
  /^(Continue|Break|Return|Raise)$/.test(block.at(-1)?.kind ?? "");

function guardsAround(parent: Node, child: Node): Guard[] {
  if (parent.kind === "Conditional")
    return child === parent.test ? [] : [{ test: parent.test, truth: child === parent.whenTrue, since: [parent] }];
  const blocks = blocksOf(parent);
  const side = blocks.findIndex((block) => block.includes(child as Statement));
  if (side < 0) return [];
  const passed = blocks[side].slice(0, blocks[side].indexOf(child as Statement) + 1);
  const tests = parent.kind === "If" ? parent.branches.slice(0, side + 1).map(({ test }) => test) : [];
  return [
    ...tests.map((test, index) => ({ test, truth: index === side, since: [...tests.slice(index), ...passed] })),
    ...passed.slice(0, -1).flatMap((statement, index) => {
      const first = statement.kind === "If" ? statement.branches[0] : undefined;
      return first && jumpsAway(first.body) ? [{ test: first.test, truth: false, since: passed.slice(index) }] : [];
    }),
  ];
}

const mayAssign = (node: Node, id: string): boolean =>
  node.kind === "Assign"
    ? node.targets.some((target) => mentions(target, id))
    : "target" in node
      ? mentions(node.target, id)
      : /^(With|Try|Import\w*|\w+Def)$/.test(node.kind);

function findBounds({ fn: { code } }: Activation, at: Span): Bound[] {
  const path = pathTo(code.scope.node, at);
  const operand = path.at(-1) === at ? operandOf(path.at(-1)) : undefined;
  if (operand?.kind !== "Name" || path.some(({ kind }) => kind === "Comprehension")) return [];
  return path
    .slice(1)
    .flatMap((child, depth) => guardsAround(path[depth], child))
    .flatMap(({ test, truth, since }) => {
      const isKept = (node: Expression): boolean =>
        node.kind !== "Name" ||
        !(isRebound(code.unit, node) || since.some((root) => nodesIn(root).some((one) => mayAssign(one, node.id))));
      return boundsIn(test, truth, operand.id).filter(({ least }) => isKept(operand) && isKept(least));
    });
}

const known = new WeakMap<Span, Bound[]>();

export function isGuarded(place: Activation, at: Span): boolean {
  const bounds = known.get(at) ?? findBounds(place, at);
  known.set(at, bounds);
  return bounds.some(({ least, isStrict }) => {
    const value = least.kind === "Name" ? place.peek(least.id) : constantValue(least);
    const number = typeof value === "number" || value instanceof PyFloat ? (floatValue(value) ?? -1) : -1;
    return isStrict ? number >= 0 : number > 0;
  });
}

export const isGuardedIn = ({ fn, slots, names, at }: Frame): boolean =>
  names === undefined && slots.length > 0 && isGuarded(new Activation(new Course(), fn, slots, true), at);
