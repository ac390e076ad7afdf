// Groups the grammar's flat chains of operators by precedence.
import type { BinaryOperator, Expression } from "./ast.ts";
import { NestingFault } from "./faults.ts";
import type { Span } from "./source.ts";

/** From the loosest to the tightest. `**` is not chained: the grammar nests it to the right. */
const LEVELS: BinaryOperator[][] = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%", "@"]];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const MAX_OPERANDS = 2000;

/** `spans` are the operands' places with their parentheses. */
export interface Chain<Operator> {
  readonly operands: Expression[];
  readonly spans: Span[];
  readonly operators: Operator[];
}

export function groupArithmetic({ operands, spans, operators }: Chain<BinaryOperator>): Expression {
  if (operands.length > MAX_OPERANDS)
    throw new NestingFault(`more than ${MAX_OPERANDS} terms in one expression`, spans[0].from);
  let next = 0;
  const group = (lowestLevel: number): Expression => {
    const { from } = spans[next];
    let left = operands[next];
    while (next < operators.length) {
      const operator = operators[next];
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < lowestLevel) break;
      next++;
      const right = group(level + 1);
      left = { kind: "Binary", from, to: spans[next].to, operator, left, right };
    }
    return left;
  };
  return group(0);
}

export function groupLogic({ operands, spans, operators }: Chain<"and" | "or">): Expression {
  const join = (operator: "and" | "or", parts: Expression[], first: number, last: number): Expression =>
    parts.length === 1
      ? parts[0]
      : { kind: "Logic", from: spans[first].from, to: spans[last].to, operator, operands: parts };
  const alternatives: Expression[] = [];
  for (let first = 0, last = 0; last < operands.length; last++) {
    if (operators[last] === "and") continue;
    alternatives.push(join("and", operands.slice(first, last + 1), first, last));
    first = last + 1;
  }
  return join("or", alternatives, 0, operands.length - 1);
}
