// Whether the protocol may still read a variable. In doubt, it may.
import { tick } from "../../../python/core/index.ts";
import type { Expression, For, Name, Node, Statement, While } from "../../../syntax/ast.ts";
import { innerChildren, outerChildren } from "../../../syntax/walk.ts";

/** A block, and the statement that it is part of: undefined for the body of a function or file. */
export interface Level {
  readonly owner: Statement | undefined;
  readonly block: readonly Statement[];
  /** The statement that is running. */
  readonly index: number;
}

export function nodesIn(root: Node | undefined, found: Node[] = []): Node[] {
  if (!root) return found;
  tick();
  found.push(root);
  for (const child of outerChildren(root)) nodesIn(child, found);
  for (const child of innerChildren(root)) nodesIn(child, found);
  return found;
}

export const mentions = (root: Node | undefined, id: string): boolean =>
  nodesIn(root).some((node) => node.kind === "Name" && node.id === id);

function namesBoundBy(target: Expression): Name[] {
  if (target.kind === "Tuple" || target.kind === "List") return target.items.flatMap(namesBoundBy);
  return target.kind === "Name" ? [target] : [];
}

export const namesAssignedIn = (loop: For | While): Name[] =>
  nodesIn(loop).flatMap((node) =>
    node.kind === "Assign" ? node.targets.flatMap(namesBoundBy) : "target" in node ? namesBoundBy(node.target) : [],
  );

// What may happen first to a variable's present value, as bits. With none of them, it is overwritten or dropped.
const [READ, GOES_ON, BREAKS, CONTINUES] = [1, 2, 4, 8];

function fateInTarget(target: Expression, id: string): number {
  if (target.kind === "Tuple" || target.kind === "List")
    return inTurn(target.items, 0, (item) => fateInTarget(item, id));
  if (target.kind === "Name") return target.id === id ? 0 : GOES_ON;
  return mentions(target, id) ? READ : GOES_ON;
}

function inTurn<Part>(parts: readonly Part[], from: number, fateIn: (part: Part) => number): number {
  let fate = GOES_ON;
  for (let index = from; index < parts.length && fate & GOES_ON && !(fate & READ); index++)
    fate = (fate & ~GOES_ON) | fateIn(parts[index]);
  return fate;
}

const fateInBlock = (block: readonly Statement[], id: string, from = 0): number =>
  inTurn(block, from, (statement) => fateIn(statement, id));

function fateInLoop(loop: For | While, id: string): number {
  if (loop.kind === "While" && mentions(loop.test, id)) return READ;
  const entry = loop.kind === "For" ? fateInTarget(loop.target, id) : GOES_ON;
  const round = entry === GOES_ON ? fateInBlock(loop.body, id) : entry;
  const isEndless = loop.kind === "While" && loop.test.kind === "Constant" && loop.test.value === true;
  return (round & READ) | (round & BREAKS ? GOES_ON : 0) | (isEndless ? 0 : fateInBlock(loop.orElse, id));
}

function fateIn(node: Statement, id: string): number {
  tick();
  switch (node.kind) {
    case "Assign":
      return mentions(node.value, id) ? READ : inTurn(node.targets, 0, (target) => fateInTarget(target, id));
    case "If":
      return node.branches.reduce(
        (fate, { test, body }) => fate | (mentions(test, id) ? READ : fateInBlock(body, id)),
        fateInBlock(node.orElse, id),
      );
    case "For":
      return mentions(node.iterable, id) ? READ : fateInLoop(node, id);
    case "While":
      return fateInLoop(node, id);
    case "Break":
      return BREAKS;
    case "Continue":
      return CONTINUES;
    case "Return":
      return mentions(node, id) ? READ : 0;
    case "Try":
    case "With":
      return mentions(node, id) ? READ : GOES_ON | BREAKS | CONTINUES;
    default:
      return mentions(node, id) ? READ : GOES_ON;
  }
}

/** Before statement `from` of the first level's block. The levels go outwards. */
export function isLive(id: string, levels: readonly Level[], from: number): boolean {
  let fate = GOES_ON;
  for (const [depth, { owner, block, index }] of levels.entries()) {
    if (fate & GOES_ON) fate = (fate & ~GOES_ON) | fateInBlock(block, id, depth === 0 ? from : index + 1);
    if ((owner?.kind === "For" || owner?.kind === "While") && block === owner.body)
      fate = (fate & READ) | (fate & BREAKS ? GOES_ON : 0) | (fate & (GOES_ON | CONTINUES) ? fateInLoop(owner, id) : 0);
    // An exception may skip any assignment in these.
    if (owner?.kind === "Try") {
      const clauses = [
        ...owner.handlers.flatMap(({ type, body }) => [type, ...body]),
        ...owner.orElse,
        ...owner.finalBody,
      ];
      fate |= clauses.some((node) => mentions(node, id)) ? READ : GOES_ON | BREAKS | CONTINUES;
    }
    if (owner?.kind === "With") fate |= GOES_ON;
    if (fate & READ) return true;
  }
  return false;
}
