// Where in its function's source a frame stands.
import type { Frame } from "../../../python/core/index.ts";
import type { Node, Statement } from "../../../syntax/ast.ts";
import type { Span } from "../../../syntax/source.ts";
import { encloses, outerChildren, pathTo } from "../../../syntax/walk.ts";
import { type Level, nodesIn } from "./liveness.ts";
import { giveUp } from "./values.ts";

interface Standing {
  /** The expression that is being evaluated. */
  readonly at: Node;
  /** The blocks around it, innermost first. */
  readonly levels: readonly Level[];
  /** The parts of its statement that have been evaluated. */
  readonly finished: ReadonlySet<Node>;
  /** All of those are inside `at`. */
  readonly isAlone: boolean;
  /** The calls and assignments in those, inner ones first. */
  readonly effects: readonly Node[];
}

export function blocksOf(node: Node): Statement[][] {
  if (node.kind === "If") return [...node.branches.map(({ body }) => body), node.orElse];
  if (node.kind === "Try") return [node.body, ...node.handlers.map(({ body }) => body), node.orElse, node.finalBody];
  if (node.kind === "For" || node.kind === "While") return [node.body, node.orElse];
  return node.kind === "With" || node.kind === "FunctionDef" || node.kind === "Module" ? [node.body] : [];
}

/** The expressions with which a statement begins. Only in those can it be taken up again. */
function headsOf(node: Node): readonly (Node | undefined)[] {
  if (node.kind === "If") return node.branches.map(({ test }) => test);
  if (node.kind === "For") return [node.iterable];
  if (node.kind === "While" || node.kind === "Assert") return [node.test];
  return /^(Expression|Return|\w*Assign)$/.test(node.kind) && "value" in node ? [node.value as Node | undefined] : [];
}

function findStanding({ fn, at: span }: Frame): Standing | undefined {
  const path = pathTo(fn.code.scope.node, span);
  const levels: Level[] = [];
  for (const [depth, node] of path.entries()) {
    const block = blocksOf(node).find((one) => one.some((statement) => statement === path[depth + 1]));
    if (!block) break;
    const index = block.findIndex((statement) => statement === path[depth + 1]);
    levels.unshift({ owner: depth === 0 ? undefined : levels[0].block[levels[0].index], block, index });
  }
  const [statement, ...inside] = path.slice(levels.length);
  const at = inside.at(-1);
  if (levels.length === 0 || at === undefined || at !== span || !headsOf(statement).includes(inside[0]))
    return undefined;
  if (inside.some(({ kind }) => kind === "Comprehension" || kind === "Lambda")) return undefined;
  const finished = inside.flatMap((node, depth) => {
    const children = outerChildren(node).filter((child) => child !== undefined);
    if (node !== at) return children.slice(0, children.indexOf(inside[depth + 1]));
    // A chain of comparisons may have stopped after its first.
    return node.kind === "Compare" ? children.slice(0, 2) : children;
  });
  const mayHaveRun = at.kind === "Compare" ? [...finished, ...at.operands.slice(2)] : finished;
  return {
    at,
    levels,
    finished: new Set(finished),
    isAlone: finished.every((node) => encloses(at, node)),
    effects: mayHaveRun
      .flatMap((node) => nodesIn(node).reverse())
      .filter(({ kind }) => kind === "Call" || kind === "Walrus"),
  };
}

const standings = new WeakMap<Span, Standing | undefined>();

export function standingOf(frame: Frame): Standing {
  if (!standings.has(frame.at)) standings.set(frame.at, findStanding(frame));
  // A frame without slots is only the record of a line.
  const isPlain = !frame.fn.code.scope.isGenerator && frame.names === undefined && frame.slots.length > 0;
  return (isPlain && standings.get(frame.at)) || giveUp();
}
