// The built-in containers against simple models, on seeded random inputs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf, traceOf } from "../support/run.ts";

const samplesOf = <Sample>(arbitrary: fc.Arbitrary<Sample>, numRuns = 200): Sample[] =>
  fc.sample(arbitrary, { seed: 20, numRuns });

const listOf = (items: readonly (string | number)[]): string => `[${items.join(", ")}]`;

/** Runs the programs as one, and compares the line that each prints with its expected text. */
async function expectLines(cases: readonly { program: string; expected: string }[]): Promise<void> {
  const result = await traceOf(cases.map(({ program }) => program).join("\n"));
  expect(errorsOf(result)).toEqual([]);
  const lines = result.output.split("\n");
  for (const [index, { program, expected }] of cases.entries()) expect(lines[index], program).toBe(expected);
}

function positionsOf(length: number, start: number | null, stop: number | null, step: number): number[] {
  const all = Array.from({ length }, (_, position) => position);
  const absolute = (bound: number): number => (bound < 0 ? bound + length : bound);
  const isBefore = (position: number, bound: number): boolean => (absolute(bound) - position) * step > 0;
  return (step > 0 ? all : all.reverse())
    .filter((position) => (start === null || !isBefore(position, start)) && (stop === null || isBefore(position, stop)))
    .filter((_, index) => index % step === 0);
}

test("a slice reads, deletes and assigns the same positions in every sequence", async () => {
  const bound = fc.option(fc.integer({ min: -12, max: 12 }));
  const step = fc.integer({ min: -4, max: 4 }).filter(Boolean);
  await expectLines(
    samplesOf(fc.tuple(fc.nat(9), bound, bound, step)).map(([length, start, stop, stride]) => {
      const [all, chosen] = [positionsOf(length, null, null, 1), positionsOf(length, start, stop, stride)];
      const slice = `[${start ?? ""}:${stop ?? ""}:${stride}]`;
      const kept = all.filter((position) => !chosen.includes(position));
      const marked = all.map((position) => (chosen.includes(position) ? -1 - chosen.indexOf(position) : position));
      return {
        program: `r = range(${length}); a, b = list(r), list(r); del a${slice}; b${slice} = range(-1, ${-1 - chosen.length}, -1)
print(list(r)${slice}, list(tuple(r)${slice}), list(r${slice}), a, b)`,
        expected: [chosen, chosen, chosen, kept, marked].map(listOf).join(" "),
      };
    }),
  );
});

test("sorting is stable in both directions, with any kind of key", async () => {
  const keyOf = fc.constantFrom("ranks[i]", "ranks[i] / 2", "(0, ranks[i])", "chr(0xFFFC + ranks[i])", "[ranks[i]]");
  const ranks = fc.array(fc.nat(8), { maxLength: 150, size: "max" });
  await expectLines(
    samplesOf(fc.tuple(ranks, keyOf, fc.boolean()), 80).map(([items, key, isReversed]) => {
      const order = Array.from({ length: 9 }, (_, rank) => (isReversed ? 8 - rank : rank));
      return {
        program: `ranks = ${listOf(items)}; print(sorted(range(len(ranks)), key=lambda i: ${key}, reverse=${Number(isReversed)}))`,
        expected: listOf(order.flatMap((rank) => items.flatMap((item, index) => (item === rank ? [index] : [])))),
      };
    }),
  );
});

/** Each row holds the spellings of one key. */
const EQUAL_KEYS = [
  ["0", "0.0", "False"],
  ["1", "1.0", "True"],
  ["8", "8.0"],
  ["-1"],
  ["-2"],
  ["0.5"],
  ["'A1'"],
  ["b'A1'"],
  ["(1, 'A')", "(1.0, 'A')", "(True, 'A')"],
  ["frozenset({2})", "frozenset({2.0})"],
  ["None"],
];

const operations = fc.array(
  fc.record({
    action: fc.constantFrom("add", "add", "remove", "removeLast"),
    row: fc.nat(EQUAL_KEYS.length - 1),
    spelling: fc.nat(5),
  }),
  { maxLength: 30, size: "max" },
);

test("a dict keeps the first spelling of a key and its last value, and a set has the same keys", async () => {
  await expectLines(
    samplesOf(operations, 60).map((steps) => {
      const model = new Map<number, [key: string, value: number]>();
      const statements = steps.map(({ action, row, spelling }, value) => {
        const key = EQUAL_KEYS[row][spelling % EQUAL_KEYS[row].length];
        if (action === "add") {
          model.set(row, [model.get(row)?.[0] ?? key, value]);
          return `d[${key}] = ${value}; s.add(${key})`;
        }
        model.delete(action === "remove" ? row : ([...model.keys()].at(-1) ?? row));
        return action === "remove" ? `d.pop(${key}, 0); s.discard(${key})` : "d and s.remove(d.popitem()[0])";
      });
      const entries = [...model.values()];
      const keys = entries.map(([key]) => key);
      return {
        program: [
          "d, s = {}, set()",
          ...statements,
          "print(d, list(reversed(d)), len(s), [k for k in d if k in s])",
        ].join("; "),
        expected: `{${entries.map((entry) => entry.join(": ")).join(", ")}} ${listOf([...keys].reverse())} ${keys.length} ${listOf(keys)}`,
      };
    }),
  );
});

test.each([
  "list(itertools.count())",
  "sum(1 for _ in itertools.product(range(10**6), repeat=9))",
  "itertools.product('AB', repeat=10**12)",
  "itertools.tee('AB', 10**12)",
  "next(itertools.chain.from_iterable(itertools.repeat('')))",
  "collections.deque(itertools.cycle('AB'), 0)",
  "collections.deque('AB') * 10**12",
  "[0] * 10**12",
  "t = ()\nfor _ in range(99): t = (t, t)\nhash(t)",
  "items = [0] * 10**5\nwhile True: items[::-1]",
])("a limit ends %j", async (program) => {
  const { diagnostics } = await traceOf(`import collections, itertools\n${program}`, { limits: { steps: 200_000 } });
  expect(diagnostics.map(({ code }) => code)).toEqual(["limit"]);
});
