// A step's result. It stands for a value that only an instrument can give, so calculating with it builds an expression.
import { builtinType, None, repr, StandIn, tick, type Value } from "../../python/core/index.ts";

const LONGEST_TEXT = 160;

export abstract class Reading extends StandIn {
  /** Python-like, with `#3` for the result of command 3. */
  abstract readonly text: string;

  relateTo(operator: "is" | "is not", singleton: Value): Reading {
    const compute = ([value]: Value[]): boolean => (value === singleton) === (operator === "is");
    return new Derived([this, singleton], compute, (texts) => texts.join(` ${operator} `), operator);
  }
}

export const readingType = builtinType("Reading", Reading);

/** A result or a part of one, such as `#3.Response.value`. */
export class Measured extends Reading {
  constructor(
    readonly command: number,
    /** The same for each result that one call in the source gives, and for the same part of each. */
    readonly source: string,
    readonly text = `#${command}`,
    /** What it is a part of, and how to take it from a value that a user gave for that, or that an instrument did. */
    readonly whole?: {
      reading: Measured;
      take: (value: Value) => Value | undefined;
      takeExactly: (value: Value) => Value;
    },
  ) {
    super();
  }
}

export class Derived extends Reading {
  readonly text: string;
  /** Why all commands since this calculation wait for its readings, if they do. */
  risk: string | undefined = undefined;

  constructor(
    readonly operands: readonly Value[],
    readonly compute: (values: Value[]) => Value,
    describe: (texts: string[]) => string,
    /** The operator that it is written with. Inside another it needs parentheses. */
    readonly symbol?: string,
  ) {
    super();
    const text = describe(
      operands.map((operand) =>
        symbol && operand instanceof Derived && operand.symbol ? `(${operand.text})` : textOf(operand),
      ),
    );
    this.text = text.length > LONGEST_TEXT ? `…${text.slice(-LONGEST_TEXT)}` : text;
  }
}

export const textOf = (value: Value): string => (value instanceof Reading ? value.text : repr(value));

/** All parts of an expression, each after its operands. No recursion: a running total is as deep as its loop was long. */
export function partsOf(reading: Reading): Reading[] {
  const parts = new Set<Reading>();
  const pending = [reading];
  for (let part = pending.at(-1); part; part = pending.at(-1)) {
    tick();
    const next =
      part instanceof Derived
        ? part.operands.find((operand): operand is Reading => operand instanceof Reading && !parts.has(operand))
        : undefined;
    if (next) pending.push(next);
    else {
      parts.add(part);
      pending.pop();
    }
  }
  return [...parts];
}

export const measuredIn = (parts: readonly Reading[]): Measured[] => parts.filter((part) => part instanceof Measured);

export const commandsBehind = (reading: Reading): number[] => [
  ...new Set(measuredIn(partsOf(reading)).map(({ command }) => command)),
];

/** The value of the last of `parts`, which are in the order that `partsOf` gives. */
export function evaluate(parts: readonly Reading[], lookUp: (measured: Measured) => Value): Value {
  const values = new Map<Value, Value>();
  let value: Value = None;
  for (const part of parts) {
    tick();
    if (part instanceof Derived) value = part.compute(part.operands.map((operand) => values.get(operand) ?? operand));
    else if (part instanceof Measured) value = lookUp(part);
    values.set(part, value);
  }
  return value;
}
