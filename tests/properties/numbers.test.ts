import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf, faultsOf, traceOf } from "../support/run.ts";

const sample = <Item>(arbitrary: fc.Arbitrary<Item>, numRuns = 400): Item[] =>
  fc.sample(arbitrary, { seed: 3, numRuns });

/** Crowded around the sizes at which an int changes how it is held. */
const integers = fc
  .tuple(fc.constantFrom(0n, 2n ** 31n, 2n ** 53n, 2n ** 64n, 10n ** 40n), fc.constantFrom(1n, -1n), fc.integer())
  .map(([edge, sign, offset]) => sign * edge + BigInt(offset % 2 ? offset : offset % 5));
const floats = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer({ min: -1e6, max: 1e6 }).map((thousandths) => thousandths / 1000),
);
const floatLiteral = (value: number): string => value.toExponential(17);
const textsOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((parts) => JSON.stringify(parts.join("")));

/** Runs `body` with `names` bound to each row of literals, and returns the lines that it prints. */
async function forRows(names: string, rows: unknown[][], ...body: string[]): Promise<string[]> {
  const table = rows.map((row) => `(${row.join(", ")},)`).join(",\n");
  const loop = `for ${names}, in [${table}]:\n    ${body.join("\n    ")}`;
  const result = await traceOf(`import datetime, math, time\n${loop}\nprint("the end")\n`);
  expect(errorsOf(result)).toEqual([]);
  return result.output.split("\n").slice(0, -2);
}

test("integer arithmetic agrees with bigint", async () => {
  const pairs = sample(fc.tuple(integers, integers)).filter(([, b]) => b !== 0n);
  const printed = await forRows(
    "a, b",
    pairs,
    "print(a + b, a - b, a * b, a // b, a % b, a & b, a | b, a ^ b, a << (b & 63), a >> (b & 63), a ** (b & 3), ~a)",
  );
  const expected = pairs.map(([a, b]) => {
    const rest = ((a % b) + b) % b;
    const bitwise = [a & b, a | b, a ^ b, a << (b & 63n), a >> (b & 63n)];
    return [a + b, a - b, a * b, (a - rest) / b, rest, ...bitwise, a ** (b & 3n), ~a].join(" ");
  });
  expect(printed).toEqual(expected);
});

test("integers obey their laws", () =>
  forRows(
    "a, b",
    sample(fc.tuple(integers, integers)),
    "assert int(str(a)) == int(hex(a), 0) == int(bin(a), 2) == a and hash(a + b - b) == hash(a)",
    "assert int.from_bytes(a.to_bytes(20, 'little', signed=True), 'little', signed=True) == a",
    "assert math.gcd(a, b) * math.lcm(a, b) == abs(a * b) and abs(round(a, -3) - a) <= 500",
    "assert math.isqrt(abs(a)) ** 2 <= abs(a) < (math.isqrt(abs(a)) + 1) ** 2",
    "assert not b or (pow(a, 5, b) == a**5 % b and a * b / b == float(a))",
  ));

test("a float survives being written and read", async () => {
  const values = sample(floats).filter((value) => value !== 0);
  const printed = await forRows(
    "x",
    values.map((value) => [floatLiteral(value)]),
    "top, bottom = x.as_integer_ratio()",
    "assert float(repr(x)) == float.fromhex(x.hex()) == math.ldexp(*math.frexp(x)) == top / bottom == x",
    "print(x)",
  );
  expect(printed.map(Number)).toEqual(values);
});

test("floats round as exact fractions do", () =>
  forRows(
    "x, y, n",
    sample(fc.tuple(floats, floats, fc.integer({ min: 0, max: 9 })))
      .filter(([x, y]) => [x, y].every((value) => Math.abs(value) < 1e30))
      .map(([x, y, n]) => [floatLiteral(x), floatLiteral(y), n]),
    "(a, b), (c, d) = x.as_integer_ratio(), y.as_integer_ratio()",
    "assert x + y == math.fsum([x, 1e40, y, -1e40]) == (a * d + c * b) / (b * d) and x * y == a * c / (b * d)",
    "assert x**n == a**n / b**n and (not y or x % y == a * d % (c * b) / (b * d))",
    "whole, rest = divmod(a * 10**n, b)",
    "assert round(x, n) == (whole + (2 * rest + whole % 2 > b)) / 10**n",
  ));

test("days and their texts convert both ways", async () => {
  const seconds = sample(fc.integer({ min: -3e10, max: 2.5e11 }), 200);
  const printed = await forRows(
    "seconds",
    seconds.map((count) => [count]),
    "when = datetime.datetime.utcfromtimestamp(seconds)",
    "assert when.fromisoformat(str(when)) == when.strptime(when.ctime(), '%c') == when and when.timestamp() == seconds",
    "assert when.date().fromisocalendar(*when.isocalendar()) == when.date()",
    "print(when.isoformat())",
  );
  expect(printed).toEqual(seconds.map((count) => new Date(count * 1000).toISOString().slice(0, 19)));
});

const orValueError = (...calls: string[]): string[] =>
  calls.flatMap((call) => [`try: ${call}`, "except (ValueError, OverflowError): pass"]);

test("any text gives a number or a Python error", () =>
  forRows(
    "text",
    sample(textsOf(..."019afxbope_.+- ٣\0", "0x", "inf", "nan", "9".repeat(30)), 1500).map((text) => [text]),
    ...orValueError("int(text)", "int(text, 0)", "int(text, 36)", "float(text)", "float.fromhex(text)"),
  ));

test("any text and format give a time or a Python error", () => {
  const texts = textsOf(..."019-:TWZ+., ", "2024", "0000", "12", "2024-02-29", "Mon", "pm");
  const formats = textsOf(..."%-_^9E([\\ :", ...[..."YyGmbdjauUWVHIpSfzZcs"].map((letter) => `%${letter}`));
  return forRows(
    "text, format",
    sample(fc.tuple(texts, formats), 1000),
    ...orValueError(
      ...["date", "time", "datetime"].map((type) => `datetime.${type}.fromisoformat(text)`),
      "datetime.datetime.strptime(text, format)",
      "time.strptime(datetime.datetime.max.strftime(format), format)",
    ),
  );
});

test.each([
  "str(1 << 10**8)",
  "int('9' * 10**7)",
  "pow(3, 1 << 10**5, (1 << 10**5) + 1)",
  "import math; math.factorial(10**9)",
  "import random; random.getrandbits(10**10)",
  "import time; time.strftime('%9999999999d')",
])("%s ends at a limit", async (source) => {
  expect(faultsOf(await traceOf(source, { limits: { steps: 1e6 } }))).toEqual([expect.stringMatching(/^error limit/)]);
});
