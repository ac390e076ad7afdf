// Lays a workflow graph out on a grid. Its nodes come in program order, so one pass ranks them, at any size.
// Edges that skip a row or change column run in the gaps between the nodes, and never behind one.
import type { GraphEdge, GraphNode, WorkflowGraph } from "../../trace/graph.ts";

export const NODE = { width: 204, height: 56 };
const GAP = { x: 64, y: 34 };
const MARGIN = 24;
/** Edges that share a gap are spread over this many tracks. */
const TRACKS = 5;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

interface Label {
  readonly x: number;
  readonly y: number;
  readonly "text-anchor"?: "start" | "end";
}

export interface GraphLayout {
  readonly width: number;
  readonly height: number;
  readonly nodes: (Box & { node: GraphNode })[];
  readonly edges: (Box & { edge: GraphEdge; path: string; label: Label })[];
}

/** Nodes that stand in one column, each leading to the next. */
interface Chain {
  readonly first: number;
  last: number;
  column: number;
  /** A chain that this one is connected to, on the way to the one that stands for them all. */
  joined?: Chain;
}

interface Cell {
  readonly node: GraphNode;
  readonly row: number;
  readonly chain: Chain;
  /** The next node of the chain. */
  next?: Cell;
}

function groupOf(chain: Chain): Chain {
  let leader = chain;
  while (leader.joined) {
    leader.joined = leader.joined.joined ?? leader.joined;
    leader = leader.joined;
  }
  return leader;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  lists.get(key)?.push(item) ?? lists.set(key, [item]);
}

function chainNodes({ nodes, edges }: WorkflowGraph): Map<string, Cell> {
  const sources = new Map<string, string[]>();
  for (const { from, to } of edges) append(sources, to, from);
  const cells = new Map<string, Cell>();
  for (const node of nodes) {
    const parents = (sources.get(node.id) ?? []).flatMap((id) => cells.get(id) ?? []);
    const row = parents.reduce((deepest, parent) => Math.max(deepest, parent.row + 1), 0);
    // The assumed path runs straight down, and other sides step aside.
    const above = parents.findLast((parent) => !parent.next && parent.node.isAssumed === node.isAssumed);
    const cell = { node, row, chain: above?.chain ?? { first: row, last: row, column: 0 } };
    if (above) above.next = cell;
    cell.chain.last = row;
    for (const parent of parents) {
      const [theirs, ours] = [groupOf(parent.chain), groupOf(cell.chain)];
      if (theirs !== ours) ours.joined = theirs;
    }
    cells.set(node.id, cell);
  }
  return cells;
}

/** Unconnected parts of the graph stand side by side. Within one, a chain takes the first column that is free. */
function assignColumns(cells: Iterable<Cell>): number {
  const groups = new Map<Chain, Chain[]>();
  for (const chain of new Set(Array.from(cells, (cell) => cell.chain))) append(groups, groupOf(chain), chain);
  let columns = 0;
  for (const chains of groups.values()) {
    const lastRows: number[] = [];
    for (const chain of chains.sort((a, b) => a.first - b.first)) {
      // Chains that start at the top find every column taken, and there may be very many of them.
      const free = chain.first === 0 ? -1 : lastRows.findIndex((last) => last < chain.first);
      const column = free < 0 ? lastRows.length : free;
      lastRows[column] = chain.last;
      chain.column = columns + column;
    }
    columns += lastRows.length;
  }
  return columns;
}

function boxOf({ row, chain }: Cell): Box {
  const [left, top] = [MARGIN + chain.column * (NODE.width + GAP.x), MARGIN + row * (NODE.height + GAP.y)];
  return { left, top, right: left + NODE.width, bottom: top + NODE.height };
}

function route(edge: GraphEdge, from: Cell, to: Cell): GraphLayout["edges"][number] {
  const [start, end] = [boxOf(from), boxOf(to)];
  const [left, right] = [Math.min(start.left, end.left), Math.max(start.right, end.right) + GAP.x];
  const extent = { edge, left, right, top: start.top, bottom: end.bottom };
  if (from.next === to) {
    const x = start.left + NODE.width / 2;
    return { ...extent, path: `M${x} ${start.bottom}V${end.top}`, label: { x: x + 8, y: start.bottom + 19 } };
  }
  const isLeftward = end.left < start.left;
  const track = 30 + (from.row % TRACKS) * 5;
  const gap = isLeftward ? start.left - track : start.right + track;
  const [exit, y] = [isLeftward ? start.left : start.right, start.top + NODE.height / 2];
  const entry = end.left + (gap < end.left ? 40 : NODE.width - 40);
  const path = `M${exit} ${y}H${gap}V${end.top - GAP.y / 2 + 3}H${entry}V${end.top}`;
  // "yes" and "no" fit beside their decision. A time constraint needs the room between two rows.
  const [inward, outward] = isLeftward ? (["start", "end"] as const) : (["end", "start"] as const);
  const nudge = isLeftward ? -5 : 5;
  const label: Label =
    edge.kind === "side"
      ? { x: exit + nudge, y: y - 5, "text-anchor": outward }
      : { x: gap - nudge, y: start.bottom + 14, "text-anchor": inward };
  return { ...extent, path, label };
}

export function layOut(graph: WorkflowGraph): GraphLayout {
  const cells = chainNodes(graph);
  const columns = assignColumns(cells.values());
  const nodes = Array.from(cells.values(), (cell) => ({ ...boxOf(cell), node: cell.node }));
  const edges = graph.edges.flatMap((edge) => {
    const [from, to] = [cells.get(edge.from), cells.get(edge.to)];
    return from && to ? route(edge, from, to) : [];
  });
  const height = nodes.reduce((lowest, { bottom }) => Math.max(lowest, bottom), 0) + MARGIN;
  return { width: 2 * MARGIN + columns * (NODE.width + GAP.x), height, nodes, edges };
}
