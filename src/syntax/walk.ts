import type { Arguments, Node, Parameter, Parameters } from "./ast.ts";
import type { Span } from "./source.ts";

/** In the order of their slots in a call's frame. */
export function allParameters({ positional, keywordOnly, rest, keywordRest }: Parameters): Parameter[] {
  return [...positional, ...keywordOnly, ...(rest ? [rest] : []), ...(keywordRest ? [keywordRest] : [])];
}

const argumentValues = ({ args, keywords }: Arguments): Node[] =>
  keywords.length === 0 ? args : [...args, ...keywords.map(({ value }) => value)];

const parameterValues = (parameters: Parameters): (Node | undefined)[] =>
  allParameters(parameters).flatMap((parameter) => [parameter.default, parameter.annotation]);

/** The children that are evaluated where the node stands: not the inside of a function, class or comprehension. */
export function outerChildren(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "Module":
      return node.body;
    case "FString":
      return node.parts;
    case "Field":
      return [node.value, node.spec];
    case "Tuple":
    case "List":
    case "Set":
      return node.items;
    case "Dict":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "Starred":
    case "Not":
    case "Await":
    case "Unary":
    case "Yield":
    case "YieldFrom":
    case "Expression":
    case "Return":
      return [node.value];
    case "Attribute":
      return [node.object];
    case "Subscript":
      return [node.object, node.index];
    case "Slice":
      return [node.start, node.stop, node.step];
    case "Call":
      return [node.callee, ...argumentValues(node)];
    case "Binary":
      return [node.left, node.right];
    case "Logic":
    case "Compare":
      return node.operands;
    case "Conditional":
      return [node.test, node.whenTrue, node.whenFalse];
    case "Walrus":
    case "AugmentedAssign":
      return [node.target, node.value];
    case "Lambda":
      return parameterValues(node.parameters);
    case "Comprehension":
      return [node.clauses[0].iterable];
    case "Assign":
      return [...node.targets, node.value];
    case "AnnotatedAssign":
      return [node.target, node.annotation, node.value];
    case "Delete":
      return [node.target];
    case "Raise":
      return [node.error, node.cause];
    case "Assert":
      return [node.test, node.message];
    case "If":
      return [...node.branches.flatMap(({ test, body }) => [test, ...body]), ...node.orElse];
    case "While":
      return [node.test, ...node.body, ...node.orElse];
    case "For":
      return [node.target, node.iterable, ...node.body, ...node.orElse];
    case "Try":
      return [
        ...node.body,
        ...node.handlers.flatMap(({ type, body }) => [type, ...body]),
        ...node.orElse,
        ...node.finalBody,
      ];
    case "With":
      return [...node.items.flatMap(({ manager, target }) => [manager, target]), ...node.body];
    case "FunctionDef":
      return [...node.decorators, ...parameterValues(node.parameters), node.returns];
    case "ClassDef":
      return [...node.decorators, ...argumentValues(node)];
    default:
      return [];
  }
}

/** The children that belong to the scope which the node opens. */
export function innerChildren(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
      return node.body;
    case "Lambda":
      return [node.body];
    case "Comprehension": {
      const clauses = node.clauses.flatMap(({ target, iterable, filters }, index) => [
        target,
        index > 0 ? iterable : undefined,
        ...filters,
      ]);
      return [...clauses, node.key, node.element];
    }
    default:
      return [];
  }
}

export const encloses = (outer: Span, inner: Span): boolean => outer.from <= inner.from && inner.to <= outer.to;

/** The nodes from `root` down to the smallest one around `span`. */
export function pathTo(root: Node, span: Span): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = root; node; ) {
    path.push(node);
    const children: (Node | undefined)[] = [...outerChildren(node), ...innerChildren(node)];
    node = children.find((child) => child && encloses(child, span));
  }
  return path;
}
