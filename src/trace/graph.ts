// The workflow as a graph: steps, what each waits for, and decisions with both their sides.
import type { Location } from "../common/diagnostic.ts";
import type { Command, Decision, Side } from "../lab/records.ts";
import { formatDuration, formatParams } from "./text/quantities.ts";
import { describeConstraint, groupBy } from "./text/trace.ts";
import type { Trace } from "./trace.ts";

export interface GraphNode {
  /** Letters, digits and underscores only. */
  id: string;
  /** The last three end a side: it finishes, has an error, or was not checked. */
  kind: "step" | "decision" | "end" | "fault" | "unchecked";
  /** The protocol's own text, not escaped. */
  lines: string[];
  /** On the assumed path, where `command` and `decision` are ids in the trace's own lists. */
  isAssumed: boolean;
  command?: number;
  decision?: number;
  at: Location;
}

export interface GraphEdge {
  from: string;
  to: string;
  kind: "order" | "reading" | "side";
  label?: string;
}

export interface WorkflowGraph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

type Path = Pick<Side, "commands" | "constraints" | "decisions">;
/** The node of a command, by its number on some path. */
type Finder = (command: number) => string | undefined;

function stepNode(command: Command, id: string, isAssumed: boolean): GraphNode {
  const { action, labware, device, duration, at } = command;
  const title = `${isAssumed ? `#${command.id} ` : ""}${action} ${labware.join(", ")}`.trimEnd();
  const lines = [title, `${device}, ${formatDuration(duration)}`, formatParams(command)].filter(Boolean);
  return { id, kind: "step", lines, isAssumed, command: command.id, at };
}

const truthText = (truth: unknown): string => (truth ? "yes" : "no");

function addOtherSide(
  graph: WorkflowGraph,
  { otherSide: side, outcome, at }: Decision,
  from: string,
  find: Finder,
  joinsUp: boolean,
): void {
  if (!side) return;
  const prefix = `${from}_`;
  const ends = addPath(graph, side, prefix, (command) => (command <= (side.follows ?? 0) ? find(command) : undefined), {
    from,
    label: truthText(!outcome),
  });
  const rejoins = side.rejoins === undefined || !joinsUp ? undefined : find(side.rejoins);
  const kind = side.status !== "followed" ? "unchecked" : side.fails ? "fault" : "end";
  const text = { unchecked: "not checked", fault: "error", end: side.omitted ? `${side.omitted} more steps` : "end" }[
    kind
  ];
  const to = rejoins !== undefined && !side.fails ? rejoins : `${prefix}end`;
  if (to !== rejoins) graph.nodes.push({ id: to, kind, lines: [text], isAssumed: false, at });
  graph.edges.push({ ...ends, to, kind: ends.label ? "side" : "order" });
}

/** A way out of a node. It has a label if that is a decision. */
type Exit = Pick<GraphEdge, "from" | "label">;

/** `entry` leads into a side; the assumed path has none. Returns the way out of the path's last node. */
function addPath(graph: WorkflowGraph, path: Path, prefix: string, findEarlier: Finder, entry?: Exit): Exit {
  const own = new Map(path.commands.map((command) => [command.id, command]));
  const find: Finder = (command) => (own.has(command) ? `${prefix}c${command}` : findEarlier(command));
  const branches = path.decisions.filter(({ kind }) => kind === "branch");
  const firstId = path.commands[0]?.id ?? 1;
  const lastId = path.commands.at(-1)?.id ?? 0;
  const branchesAfter = groupBy(branches, ({ follows }) => Math.min(follows, lastId));
  const constraints = groupBy(path.constraints, ({ to }) => to);
  const isAssumed = entry === undefined;
  let exit: Exit = entry ?? { from: "" };
  /** The readings of the decisions since the last step, which reach the next step through those decisions. */
  const decided = new Set<number>();
  const addBranches = (after: number): void => {
    for (const decision of branchesAfter.get(after) ?? []) {
      const id = `${prefix}d${decision.id}`;
      graph.nodes.push({
        id,
        kind: "decision",
        lines: [decision.expression],
        isAssumed,
        decision: decision.id,
        at: decision.at,
      });
      const sources = decision.readings.flatMap((reading) => find(reading) ?? []);
      if (exit.label) graph.edges.push({ ...exit, to: id, kind: "side" });
      else if (exit.from && !sources.includes(exit.from)) graph.edges.push({ ...exit, to: id, kind: "order" });
      for (const from of sources) graph.edges.push({ from, to: id, kind: "reading" });
      for (const reading of decision.readings) decided.add(reading);
      // Where the program merely goes on to another plate, an edge would read as a dependency.
      const { commands = [], rejoins = 0 } = decision.otherSide ?? {};
      const concerned = [...commands, ...decision.readings.flatMap((reading) => own.get(reading) ?? [])].flatMap(
        ({ labware }) => labware,
      );
      const next = own.get(rejoins)?.labware ?? [];
      addOtherSide(graph, decision, id, find, next.length === 0 || next.some((piece) => concerned.includes(piece)));
      exit = { from: id, label: truthText(decision.outcome) };
    }
  };
  addBranches(firstId - 1);
  for (const command of path.commands) {
    const to = `${prefix}c${command.id}`;
    graph.nodes.push(stepNode(command, to, isAssumed));
    if (exit.label) graph.edges.push({ ...exit, to, kind: "side" });
    const indirect = new Set(command.after.flatMap((earlier) => own.get(earlier)?.after ?? []));
    for (const earlier of command.after) {
      const from = find(earlier);
      const label = constraints
        .get(command.id)
        ?.flatMap((rule) => (rule.from === earlier && describeConstraint(rule)) || [])
        .join(", ");
      const isImplied = decided.has(earlier) || indirect.has(earlier) || (!isAssumed && !own.has(earlier));
      if (from !== undefined && (label || !isImplied))
        graph.edges.push({ from, to, kind: "order", ...(label && { label }) });
    }
    decided.clear();
    exit = { from: to };
    addBranches(command.id);
  }
  return exit;
}

export function workflowGraph(trace: Trace): WorkflowGraph {
  const graph: WorkflowGraph = { nodes: [], edges: [] };
  const exit = addPath(graph, trace, "", () => undefined);
  const last = trace.decisions.at(-1);
  if (exit.label && last) {
    graph.nodes.push({ id: "finish", kind: "end", lines: ["end"], isAssumed: true, at: last.at });
    graph.edges.push({ ...exit, to: "finish", kind: "side" });
  }
  return graph;
}
