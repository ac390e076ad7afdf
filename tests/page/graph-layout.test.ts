import fc from "fast-check";
import { expect, test } from "vitest";
import type { WorkflowGraph } from "../../src/trace/graph.ts";
import { layOut } from "../../src/web/results/graph-layout.ts";

const at = { file: "protocol.py", line: 1, column: 1 };

const graphs = fc
  .array(fc.tuple(fc.boolean(), fc.array(fc.nat(), { maxLength: 3 })), { maxLength: 30, size: "max" })
  .map(
    (entries): WorkflowGraph => ({
      nodes: entries.map(([isAssumed], index) => ({ id: `n${index}`, kind: "step", lines: [], isAssumed, at })),
      edges: entries.flatMap(([, parents], index) =>
        index === 0
          ? []
          : parents.map((parent) => ({ from: `n${parent % index}`, to: `n${index}`, kind: "order" as const })),
      ),
    }),
  );

test("no two nodes share a place, and every edge runs down without passing behind a node", () => {
  const holds = (graph: WorkflowGraph): void => {
    const { nodes, edges } = layOut(graph);
    expect(new Set(nodes.map(({ left, top }) => `${left} ${top}`)).size).toBe(graph.nodes.length);
    expect(edges).toHaveLength(graph.edges.length);
    for (const { path } of edges) {
      let [x, y] = (path.match(/\d+/g) ?? []).map(Number);
      for (const [, direction, to] of path.matchAll(/([HV])(\d+)/g)) {
        const [nextX, nextY] = direction === "H" ? [Number(to), y] : [x, Number(to)];
        const [left, right] = [Math.min(x, nextX), Math.max(x, nextX)];
        const crossed = nodes.filter(
          (box) => left < box.right && right > box.left && y < box.bottom && nextY > box.top,
        );
        expect({ crossed, rises: nextY < y }).toEqual({ crossed: [], rises: false });
        [x, y] = [nextX, nextY];
      }
    }
  };
  fc.assert(fc.property(graphs, holds), { seed: 1 });
});
