// A parsed pattern. Its flags are already applied to each node.
import { nested } from "../../core/index.ts";
import type { CharacterSet } from "./characters.ts";

export const Anchor = { start: 0, lineStart: 1, end: 2, lastLineEnd: 3, lineEnd: 4, boundary: 5, inside: 6 } as const;

export type Greed = "greedy" | "lazy" | "possessive";

export type Node =
  /** `code` is there if the set holds that character alone. */
  | { kind: "character"; set: CharacterSet; code?: number }
  | { kind: "anchor"; anchor: number; word: CharacterSet }
  | { kind: "sequence"; items: Node[] }
  | { kind: "choice"; branches: Node[] }
  | { kind: "group"; group: number; body: Node }
  | { kind: "atomic"; body: Node }
  | { kind: "repeat"; body: Node; min: number; max: number; greed: Greed }
  | { kind: "look"; body: Node; isBehind: boolean; isNegated: boolean }
  | { kind: "reference"; group: number; flags: number; width: Width }
  | { kind: "conditional"; group: number; branches: [Node, Node] };

export interface Tree {
  readonly root: Node;
  readonly flags: number;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

/** The fewest and the most characters that something matches. */
export type Width = readonly [number, number];

const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

const widths = new WeakMap<Node, Width>();

export function widthOf(node: Node): Width {
  if (node.kind === "character") return [1, 1];
  const width = widths.get(node) ?? nested(() => measure(node));
  widths.set(node, width);
  return width;
}

function measure(node: Node): Width {
  switch (node.kind) {
    case "sequence":
      return node.items.map(widthOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case "choice":
    case "conditional":
      return node.branches.map(widthOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case "group":
    case "atomic":
      return widthOf(node.body);
    case "repeat": {
      const [fewest, most] = widthOf(node.body);
      return [times(fewest, node.min), times(most, node.max)];
    }
    case "reference":
      return node.width;
    default:
      return [0, 0];
  }
}
