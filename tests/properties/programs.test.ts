// Random programs of loops, branches, handlers and arithmetic. Each is run as a plain function and as a generator,
// which are compiled in different ways and must agree. With LPDL_CPYTHON set, CPython must agree too;
// LPDL_SAMPLES makes the run longer.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf, traceOf } from "../support/run.ts";

const indent = (lines: string[]) => lines.map((line) => `    ${line}`);
const variable = fc.constantFrom("a", "b", "c");

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(variable, fc.constantFrom("0", "1", "2", "-3", "7", "0.5", "-2.25", "1e3", "2**53", "True")),
    fc
      .tuple(
        tie("expression"),
        fc.constantFrom("+", "-", "*", "/", "//", "%", "<", "==", ">=", "and", "or"),
        tie("expression"),
      )
      .map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("expression"), tie("expression"), tie("expression")).map(([a, b, c]) => `(${a} if ${b} else ${c})`),
    tie("expression").map((inner) => `(EMIT(${inner}))`),
  ),
}));

function block(depth: number, isInLoop: boolean): fc.Arbitrary<string[]> {
  const simple = fc.oneof(
    expression.map((value) => [`EMIT(${value})`]),
    fc
      .tuple(variable, fc.constantFrom("=", "+=", "-="), expression)
      .map(([name, sign, value]) => [`${name} ${sign} ${value} % 1000`]),
    fc
      .tuple(expression, fc.constantFrom("return a", "raise KeyError", ...(isInLoop ? ["break", "continue"] : [])))
      .map(([condition, jump]) => [`if ${condition}: ${jump}`]),
  );
  if (depth === 0) return simple;
  const [plain, looped] = [block(depth - 1, isInLoop).map(indent), block(depth - 1, true).map(indent)];
  const compound = fc.oneof(
    fc
      .tuple(expression, plain, expression, plain, plain)
      .map(([a, x, b, y, z]) => [`if ${a}:`, ...x, `elif ${b}:`, ...y, "else:", ...z]),
    fc.tuple(variable, looped, plain).map(([name, x, y]) => [`for ${name} in range(3):`, ...x, "else:", ...y]),
    fc.tuple(expression, looped).map(([a, x]) => [`while next(fuel, 0) and ${a}:`, ...x]),
    fc
      .tuple(plain, plain, plain)
      .map(([x, y, z]) => ["try:", ...x, "except (KeyError, ZeroDivisionError):", ...y, "else:", ...z]),
    fc.tuple(plain, plain).map(([x, y]) => ["try:", ...x, "finally:", ...y]),
    plain.map((x) => ["with Swallow():", ...x]),
  );
  return fc.array(fc.oneof(simple, compound), { minLength: 1, maxLength: 3 }).map((statements) => statements.flat());
}

const DRIVER = `
class Swallow:
    def __enter__(self): log.append("in")
    def __exit__(self, kind, *_): return log.append(kind) or kind is KeyError
def emit(value):
    log.append(value)
    return len(log) % 3
def drive(generator):
    try:
        item = next(generator)
        while True: item = generator.send(emit(item))
    except StopIteration as end:
        return end.value
def outcome(run):
    global log, fuel
    log, fuel = [], iter([1] * 6)
    try: result = run()
    except (KeyError, ArithmeticError) as error: result = type(error)
    return repr((result, log))
def compare(plain, generator):
    expected = outcome(plain)
    assert outcome(lambda: drive(generator())) == expected
    print(expected)
`;

const asFunctions = (body: string[]) => {
  const text = indent(["a, b, c = 1, 2.5, 0", "EMIT(a)", ...body]).join("\n");
  return `def plain():\n${text.replaceAll("EMIT", "emit")}\ndef generator():\n${text.replaceAll("EMIT", "yield ")}\ncompare(plain, generator)\n`;
};

test("generated programs give the same results every way that they are run", { timeout: 3_600_000 }, async () => {
  const BATCH = 100;
  for (let seed = 0; seed * BATCH < Number(process.env.LPDL_SAMPLES ?? BATCH); seed++) {
    const source = DRIVER + fc.sample(block(3, false), { seed, numRuns: BATCH }).map(asFunctions).join("");
    const result = await traceOf(source);
    expect(errorsOf(result), `seed ${seed}`).toEqual([]);
    expect(result.output.split("\n")).toHaveLength(BATCH + 1);
    const cpython = process.env.LPDL_CPYTHON;
    if (cpython)
      expect(result.output).toBe(spawnSync(cpython, ["-W", "ignore", "-"], { input: source, encoding: "utf8" }).stdout);
  }
});
